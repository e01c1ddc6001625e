//! Several files, open at once in the full-screen editor.

use scute_tests::Card;

use crate::{END, ESCAPE, LEAVE, OPEN, RUN, SAVE, UNDO, desk::Desk, editing};

const NEXT: &str = "\x0e";
const PREVIOUS: &str = "\x10";
const CLOSE: &str = "\x15";

fn editing_first_of(files: &[(&str, &str)]) -> (Card, Desk) {
    let card = Card::new();
    files.iter().for_each(|(name, text)| card.write(name, text));
    let mut desk = Desk::with(&card);
    desk.paste(format!("(edit {:?})\n", files[0].0));
    (card, desk)
}

#[track_caller]
fn expect_top(desk: &Desk, names: &str, in_view: &str, first_line: &str) {
    assert!(desk.shown().starts_with(&format!("{names}\n{first_line}\n")), "{}", desk.shown());
    assert!(desk.cells(vt100::Cell::inverse).starts_with(&format!(" {in_view}")));
}

#[test]
fn each_keeps_its_cursor_and_its_undoing_and_they_share_what_is_cut() {
    let (card, mut desk) = editing_first_of(&[("a.lsp", "one\n"), ("lib/second.lsp", "two\n")]);
    desk.press(&format!("{END}!{OPEN}li\ts\t\r"));
    expect_top(&desk, " a.lsp*  second.lsp", "second.lsp", "two");
    desk.press(&format!("\x0b{OPEN}c.lsp\r"));
    desk.expect("c.lsp is a new file");
    desk.press(&format!("\x16{SAVE}{NEXT}?"));
    expect_top(&desk, " a.lsp*  second.lsp*  c.lsp", "a.lsp", "one!?");
    desk.press(&format!("{PREVIOUS}{PREVIOUS}{UNDO}{OPEN}C.LSP\r{CLOSE}"));
    expect_top(&desk, " a.lsp*  second.lsp", "second.lsp", "two");
    assert_eq!(card.read_text("c.lsp"), "two\n");

    desk.press(&format!("{OPEN}lib\r"));
    desk.expect("Not opened: ");
    (1..=7).for_each(|number| _ = desk.press(&format!("{OPEN}{number}\r")));
    desk.expect("8 files or 2 MB are open already");
}

#[test]
fn leaving_asks_about_each_that_has_changed() {
    let (card, mut desk) = editing_first_of(&[("a.lsp", "a"), ("b.lsp", "b"), ("c.lsp", "c")]);
    desk.press(&format!("1{OPEN}b.lsp\r2{OPEN}c.lsp\r{LEAVE}"));
    desk.expect("Save the changes to a.lsp?");
    desk.press("n");
    desk.expect("Save the changes to b.lsp?");
    desk.press(ESCAPE);
    expect_top(&desk, " a.lsp*  b.lsp*  c.lsp", "b.lsp", "2b");
    desk.press(&format!("{LEAVE}yn"));
    assert!(!desk.is_editing());
    assert_eq!(["a.lsp", "b.lsp"].map(|name| card.read_text(name)), ["a", "2b"]);

    desk.press("(edit \"a.lsp\")\r");
    expect_top(&desk, " a.lsp  b.lsp  c.lsp", "a.lsp", "a");
    desk.press(&format!("{LEAVE}(edit \"other.lsp\")\r"));
    assert!(!desk.shown().contains("b.lsp"));
}

#[test]
fn running_saves_them_all_and_an_error_leads_back_among_them() {
    let (card, mut desk) = editing("(load \"b.lsp\")\n");
    desk.press(&format!("{OPEN}b.lsp\r% b\r(car 5){NEXT}{RUN}"));
    desk.expect("In b.lsp, line 2");
    assert_eq!(card.read_text("b.lsp"), "% b\n(car 5)");
    desk.press("(edit)\r");
    expect_top(&desk, " a.lsp  b.lsp", "b.lsp", "% b");
    assert_eq!(desk.cursor(), (2, 0));
}

#[test]
fn a_file_that_cannot_be_saved_stops_the_run_and_is_kept() {
    let (card, mut desk) = editing("(print 'ran)\n");
    desk.press(&format!("{OPEN}nowhere/b.lsp\rwork{NEXT} {RUN}"));
    desk.expect("Not saved: there is no such folder");
    desk.press(&format!("{LEAVE}n"));
    desk.expect("The text is not saved");
    desk.press(&format!("(makefolder \"nowhere\")\r(edit)\r{RUN}"));
    assert_eq!(card.read_text("nowhere/b.lsp"), "work");
    assert_eq!(card.read_text("a.lsp"), " (print 'ran)\n");
}
