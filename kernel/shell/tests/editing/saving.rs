//! Saving from the full-screen editor, and leaving it. No work may be lost unasked.

use scute_card::transfer::{Frame, GREETING, READY, Word};
use scute_tests::Card;

use crate::{DOWN, END, ESCAPE, LEAVE, RUN, SAVE, desk::Desk, editing};

/// Writes a file as `scute put` does.
fn put(desk: &mut Desk, path: &str, text: &str) {
    let requests = [(Word::Put, path), (Word::Write, text), (Word::Commit, "0"), (Word::Bye, "")];
    let lines = (requests.into_iter().zip(1..))
        .map(|((word, data), number)| Frame { number, word, data: data.into() }.encode() + "\n");
    // The replies are for `scute`, and no terminal would see them.
    let shown = desk.terminal.screen().clone();
    assert!(desk.paste(format!("{GREETING}\n{}", String::from_iter(lines))).starts_with(READY));
    *desk.terminal.screen_mut() = shown;
}

#[test]
fn every_way_out_asks_before_dropping_changes() {
    for way_out in [LEAVE, ESCAPE, "\x03"] {
        let (card, mut desk) = editing("old");
        desk.press(&format!("x{way_out}"));
        desk.expect("Save the changes to a.lsp?");
        desk.press(way_out);
        assert!(desk.is_editing() && desk.shown().starts_with("xold"));
        desk.press(way_out);
        desk.press("n");
        assert!(!desk.is_editing());
        assert_eq!(card.read_text("a.lsp"), "old");

        desk.press(&format!("(edit)\r{END}er{way_out}"));
        desk.press("y");
        assert!(!desk.is_editing());
        assert_eq!(card.read_text("a.lsp"), "older");
        card.check();
    }
}

#[test]
fn a_save_that_fails_keeps_the_text_for_another_name() {
    let card = Card::new();
    card.write("taken.lsp", "taken");
    let mut desk = Desk::with(&card);
    desk.press(&format!("(edit \"nowhere/a.lsp\")\rwork{RUN}"));
    desk.expect("Not saved: there is no such folder");
    desk.press(&format!("{LEAVE}y\x17taken.lsp\r"));
    desk.expect("taken.lsp exists. Replace it?");
    desk.press(&format!("n\x17b.lsp\r{LEAVE}"));
    assert!(!desk.is_editing());
    assert_eq!([card.read_text("b.lsp"), card.read_text("taken.lsp")], ["work", "taken"]);
}

#[test]
fn text_that_a_full_card_refuses_waits_while_room_is_made() {
    let card = Card::formatted(16, 16);
    card.write("a.lsp", "old");
    let free = Desk::with(&card).press("(freespace)\r");
    let free = free.split_once("Value: ").unwrap().1.lines().next().unwrap().parse().unwrap();
    card.write("ballast", vec![0; free]);

    let mut desk = Desk::with(&card);
    desk.press(&format!("(edit \"a.lsp\")\r{END}er{SAVE}"));
    desk.expect("Not saved: the card is full");
    desk.press(LEAVE);
    desk.expect("If not, (edit) keeps them.");
    desk.press("n");
    desk.expect("The text is not saved");
    assert_eq!(card.read_text("a.lsp"), "old");
    desk.press(&format!("(deletefile \"ballast\")\r(edit \"A.LSP\")\r{SAVE}"));
    assert_eq!(card.read_text("a.lsp"), "older");
    card.check();
}

#[test]
fn having_no_card_is_said_before_any_work_is_done() {
    let mut desk = Desk::plain().sized(24, 80);
    desk.press("(edit)\r");
    desk.expect("With no card, this cannot be saved");
}

#[test]
fn a_file_that_has_changed_on_the_card_is_not_replaced_unasked() {
    let (card, mut desk) = editing("old");
    desk.press("x");
    put(&mut desk, "a.lsp", "new");
    desk.press(SAVE);
    desk.expect("a.lsp has changed on the card. Replace it?");
    desk.press(&format!("n{LEAVE}yn"));
    assert!(desk.is_editing());
    assert_eq!(card.read_text("a.lsp"), "new");
    desk.press(&format!("{SAVE}yz{SAVE}{LEAVE}"));
    assert_eq!(card.read_text("a.lsp"), "xzold");

    desk.press("(edit \"b.lsp\")\rmine");
    put(&mut desk, "b.lsp", "theirs");
    desk.press(SAVE);
    desk.expect("b.lsp has changed on the card");
}

#[test]
fn a_file_transfer_leaves_the_text_alone() {
    let (card, mut desk) = editing("");
    desk.press("%s");
    put(&mut desk, "b.lsp", "other");
    desk.paste("%scute\n");
    desk.press(SAVE);
    assert_eq!([card.read_text("a.lsp"), card.read_text("b.lsp")], ["%s%scute\n", "other"]);
}

#[test]
fn files_from_other_computers_keep_their_text_and_any_conversion_is_announced() {
    for (bytes, saved, is_converted) in [
        (&b"\xc3\xa9\nb"[..], "é\nxb", false),
        (b"\xc3\xa9\r\nb\r\n", "é\r\nxb\r\n", false),
        (b"\xc3\xa9\r\nb\n", "é\r\nxb\r\n", true),
        (b"\xc3\xa9\rb\r", "é\r\nxb\r\n", true),
        (b"\xef\xbb\xbf\xc3\xa9\nb", "é\nxb", true),
        (b"\xc3\xa9\r\nb\x1a\r\n", "é\r\nxb", true),
        (b"\xe9\nb", "é\nxb", true),
        (b"\xff\xfe\xe9\0\r\0\n\0b\0", "é\r\nxb", true),
        (b"\xfe\xff\0\xe9\0\n\0b", "é\nxb", true),
        (b"\x1b[2J\nb", "\x1b[2J\nxb", false),
    ] {
        let (card, mut desk) = editing(bytes);
        assert_eq!(desk.shown().contains("Saving will convert"), is_converted, "{bytes:?}");
        desk.press(&format!("{DOWN}x\x1a{SAVE}"));
        assert_eq!(card.read("a.lsp"), bytes, "there was no change to save");
        desk.press(&format!("x{SAVE}"));
        assert!(["é\nxb", "?[2J\nxb"].iter().any(|text| desk.shown().starts_with(text)));
        assert_eq!(card.read_text("a.lsp"), saved);
    }
}

#[test]
fn a_file_that_saving_would_cut_short_is_refused() {
    // Files are read 4096 bytes at a time.
    let late_control_z = [&[b'x'; 4095][..], b"\x1amore"].concat();
    for bytes in [&b"ELF\0\x01"[..], b"\x89PNG\r\n\x1a\nIHDR", &late_control_z] {
        editing(bytes).1.expect("not a text file");
    }
}
