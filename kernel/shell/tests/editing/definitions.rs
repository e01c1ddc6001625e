//! Evaluating the form at the cursor, and going to definitions, in both dialects.

use scute_tests::Card;

use crate::{DOWN, END, LEAVE, OPEN, RIGHT, desk::Desk, editing};

const EVALUATE: &str = "\x1b[20~";
const SEEK: &str = "\x1b[24~";
const GO_BACK: &str = "\x1b,";
const SHIFT_END: &str = "\x1b[1;2F";

/// Leaves the cursor just after the next `text`.
fn past(text: &str) -> String {
    format!("\x06{text}\r")
}

#[test]
fn the_form_at_the_cursor_is_evaluated_without_saving() {
    let text = "(de twice (n) % (\n  (times 2 n))\n\n(twice 21) (print 'seen)\n(de bad ()\n  (car 5))\n(bad)";
    let (card, mut desk) = editing(text);
    desk.press(&format!(" {DOWN}{EVALUATE}"));
    desk.expect(" Value: twice\n");
    desk.press(&format!("{DOWN}{DOWN}{EVALUATE}"));
    desk.expect(" Value: 42\n");

    desk.press(&format!("{END}{EVALUATE}"));
    assert!(!desk.is_editing());
    desk.expect("seen\nValue: seen\nPress a key to go back");
    desk.press(&format!("x\x072\r{RIGHT}{RIGHT}{SHIFT_END}\x1b[1;2D{EVALUATE}"));
    desk.expect("+++ Error: unset variable: n\nIn a.lsp, line 2");
    desk.press(&format!("x\x075\r{EVALUATE}\x077\r{EVALUATE}x"));
    desk.expect("Error: car: expected a pair");
    assert_eq!(desk.cursor(), (5, 0));

    desk.press(&format!("{LEAVE}n(edit 'bad)\r"));
    desk.expect("a.lsp  line 5,");
    assert_eq!(card.read_text("a.lsp"), text);
}

#[test]
fn changes_outlive_a_form_that_is_stopped_or_that_restarts_lisp() {
    let (_card, mut desk) = editing("");
    desk.press(&format!("(readline){EVALUATE}\x03x"));
    desk.expect("Error: interrupted");
    desk.press(&format!("\r(restart!-csl nil){EVALUATE}"));
    assert!(!desk.is_editing());
    desk.press("(edit)\r");
    desk.expect("(readline)\n(restart!-csl nil)");
}

#[test]
fn a_page_with_no_name_can_be_evaluated() {
    let mut desk = Desk::plain().sized(24, 80);
    desk.press(&format!("(edit)\r{EVALUATE}"));
    desk.expect("There is no form to evaluate");
    desk.press(&format!("(expt 2 10){EVALUATE}"));
    desk.expect("Value: 1024");
}

#[test]
fn a_definition_is_found_in_this_text_in_a_loaded_file_or_at_the_prompt() {
    let card = Card::new();
    card.write("a.lsp", "(near (far limit) (typed) (cons) (absent))\n% (de near\n(DE near (x) x)");
    card.write("b.lsp", "(setq limit 5)\n\n(de far (x) x)");
    card.write("c.lsp", "\n(dm absent (form) nil)");
    let mut desk = Desk::with(&card);
    desk.press("(load \"b.lsp\") (de typed () 'here) (edit \"a.lsp\")\r");
    for (keys, shown) in [
        (String::new(), "a.lsp  line 3, column 5"),
        (past("far"), "b.lsp  line 3, column 5"),
        (past("limit"), "b.lsp  line 1, column 7"),
        (past("typed"), "(de typed ()"),
        (past("cons"), "(cons first rest) is built in."),
        (past("absent"), "absent is not defined in an open file"),
        (format!("{OPEN}c.lsp\r{OPEN}a.lsp\r"), "c.lsp  line 2, column 5"),
    ] {
        desk.press(&format!("{keys}{SEEK}"));
        desk.expect(shown);
        desk.press(GO_BACK);
        desk.press(RIGHT);
        desk.press("\x1b[D");
        desk.expect("a.lsp  line 1,");
    }
}

#[test]
fn common_lisp_is_evaluated_and_sought_in_its_package() {
    let card = Card::new();
    let library = |name: &str, value: u8| {
        format!(
            "(defpackage :{name} (:use :cl) (:export #:area #:shape))\n(in-package :{name})\n\
             (defclass shape () ())\n(defun area () {value})\n(defgeneric grow (x))\n\
             (defmethod grow ((x shape)) x)\n(defstruct (box) side)\n"
        )
    };
    card.write("flat.lisp", library("flat", 1));
    card.write("solid.lisp", library("solid", 2));
    let main = "(defun area () 0)\n(defpackage :main (:use :cl :solid))\n(in-package\n  :main)\n\
                (list (area) (flat:area) 'shape 'flat::grow 'flat::box (package-name *package*))";
    card.write("main.lisp", main);
    let mut desk = Desk::with(&card);
    desk.press("(load \"flat.lisp\") (load \"solid.lisp\") (edit \"main.lisp\" 2)\r");
    desk.press(&format!("{EVALUATE}\x075\r{EVALUATE}"));
    desk.expect("Value: (2 1 SOLID:SHAPE FLAT::GROW FLAT::BOX \"MAIN\")");
    for (name, shown) in [
        ("(area", "solid.lisp  line 4, column 8"),
        ("flat:area", "flat.lisp  line 4, column 8"),
        ("shape", "solid.lisp  line 3, column 11"),
        ("box", "flat.lisp  line 7, column 13"),
        ("grow", "flat.lisp  line 5, column 13"),
    ] {
        desk.press(&format!("{OPEN}main.lisp\r{}{SEEK}", past(name)));
        desk.expect(shown);
    }
    desk.press(SEEK);
    desk.expect("flat.lisp  line 6, column 12");
    desk.press(LEAVE);
    assert!(desk.press("(common!-lisp) (package-name *package*)\r").contains("COMMON-LISP-USER"));
}
