//! Both editors follow the syntax of Common Lisp where that is what is being typed.

use scute_tests::Card;

use crate::{Desk, RUN, SAVE};

const AWKWARD: &str = r#"(list 'win! #\( "\")" '|)| #| ) |# '100%) ; ("#;
const VALUE: &str = r#"Value: (WIN! #\( "\")" |)| 100%)"#;

#[test]
fn enter_ends_a_form_whose_real_brackets_match() {
    let mut desk = Desk::plain();
    desk.press("(common!-lisp)\r");
    assert!(desk.press(&format!("{AWKWARD}\r")).contains(VALUE));
}

#[test]
fn a_file_is_checked_and_run_in_the_dialect_of_its_name() {
    let card = Card::new();
    card.write("a.lisp", format!("(defparameter *x* {AWKWARD}\n)"));
    let mut desk = Desk::with(&card);
    desk.press(&format!("(edit \"a.lisp\")\r{RUN}"));
    assert!(desk.press("(common!-lisp)\r*x*\r").contains(VALUE));
}

#[test]
fn a_function_is_edited_as_its_defun() {
    let mut desk = Desk::plain().sized(24, 80);
    desk.press("(common!-lisp)\r(defun scale (n &key (by 3)) (/ n by))\r(edit 'scale)\r");
    desk.expect("(defun scale (n &key (by 3))\n  (/ n by))");
    desk.press(&format!("\x06/ n\r/ n 2{SAVE}"));
    assert!(desk.press("(scale 1)\r").contains("Value: 1/6"), "{}", desk.shown());

    desk.press(&format!("(edit 'brand-new)\r:new{SAVE}"));
    assert!(desk.press("(brand-new)\r").contains("Value: :NEW"));
    assert!(desk.press("(defstruct box size) (edit 'box-size)\r").contains("so edit its file"));
}
