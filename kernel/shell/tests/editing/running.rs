//! Running files and defining functions from the full-screen editor.

use scute_tests::Card;

use crate::{DOWN, END, LEAVE, LEFT, RUN, SAVE, desk::Desk, editing};

#[test]
fn a_first_visit_without_a_name_asks_for_one() {
    let card = Card::new();
    let mut desk = Desk::with(&card);
    desk.press(&format!("(edit)\r(print (times 6 7)){RUN}first.lsp\r"));
    desk.expect("42");
    assert_eq!(card.read_text("first.lsp"), "(print (times 6 7))");
}

#[test]
fn after_an_error_the_editor_opens_at_its_line() {
    let (_card, mut desk) =
        editing(format!("{}(print (plus 40 tow))\n(setq done 1)\n", "%\n".repeat(50)));
    desk.press(RUN);
    desk.expect("a.lsp, line 51");
    desk.press("(edit)\r");
    let (row, _) = desk.cursor();
    assert_eq!(desk.shown().lines().nth(row.into()), Some("(print (plus 40 tow))"));
    assert!(desk.shown().lines().nth(22).unwrap().contains("tow"), "{}", desk.shown());

    desk.press(&format!("{END}{LEFT}{LEFT}\x7f\x7f\x7f2{DOWN}{RUN}"));
    desk.expect("42");
    desk.press("(edit)\r");
    desk.expect("a.lsp  line 52,");
}

#[test]
fn a_function_is_edited_and_defined_again() {
    let mut desk = Desk::plain().sized(24, 80);
    desk.press("(de twice (n) (times 3 n))\r(edit 'twice)\r");
    desk.expect("(de twice (n)");
    desk.press(&format!("\x063\r(2{SAVE}"));
    desk.expect("This is never closed");
    desk.press(&format!("\x06(2\r2{SAVE}"));
    assert!(desk.press("(twice 21)\r").contains("Value: 42"));

    desk.press(&format!("(edit 'fresh)\r7{SAVE}"));
    assert!(desk.press("(fresh)\r").contains("Value: 7"));
}

#[test]
fn a_definition_keeps_its_exact_numbers_its_kind_and_its_way_of_binding() {
    let mut desk = Desk::plain().sized(24, 80);
    desk.paste(
        "(de peek () x) (setq x 'outer !*lexical t) (de f (x) (peek)) (setq !*lexical nil)
         (dm m (form) (list 'list 0.1 3.141592653589793 10)) (radix 8)\n",
    );
    desk.press("(edit 'm)\r");
    desk.expect("(dm m (form)\n  (list 'list 0.1 3.141592653589793 10))");
    desk.press(&format!("{SAVE}(edit 'f)\r{SAVE}"));
    assert!(desk.press("(list (f 'inner) (caddr (m)))\r").contains("Value: (outer 12)"));
}

#[test]
fn a_definition_that_lisp_refuses_is_not_lost() {
    let mut desk = Desk::plain().sized(24, 80);
    desk.press(&format!("(edit 'f)\r(much . . work){SAVE}"));
    desk.expect("+++ Error");
    desk.press("(edit)\r");
    assert!(desk.is_editing());
    desk.expect("(much . . work)");

    desk.press(&format!("{SAVE}(edit 'g)\r(more . . work){SAVE}(edit 'f)\r"));
    desk.expect("(much . . work)");
    desk.expect("the text that was not saved");
    desk.press(&format!("{LEAVE}n(edit 'f)\r"));
    assert!(!desk.shown().contains("much"));
    desk.press(&format!("{LEAVE}(edit 'g)\r"));
    desk.expect("(more . . work)");
}

#[test]
fn what_cannot_be_edited_is_an_error() {
    let mut desk = Desk::plain();
    for (form, reason) in
        [("(edit \"a.lsp\")", "no card"), ("(edit 'car)", "built in"), ("(edit 5)", "5")]
    {
        let output = desk.paste(format!("{form}\n"));
        assert!(output.split_once("+++ Error").unwrap().1.contains(reason), "{output}");
    }
}

#[test]
fn a_file_can_be_opened_at_a_line() {
    let (_card, mut desk) = editing("one\ntwo\nthree");
    for (line, status) in [(2, "line 2, column 1"), (99, "line 3, column 1"), (1, "line 1,")] {
        desk.press(&format!("{LEAVE}(edit \"a.lsp\" {line})\r"));
        desk.expect(status);
    }
    assert!(desk.press(&format!("{LEAVE}(edit \"a.lsp\" 0)\r")).contains("+++ Error"));
}
