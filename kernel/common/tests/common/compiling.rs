//! Loading and compiling files, and when macros are expanded.

use crate::{with_common, with_dialects};

#[test]
fn a_compiled_file_needs_none_of_its_macros() {
    with_common(|session| {
        session.put(
            "game.lisp",
            "(defpackage :game (:use :cl)) (in-package :game)
             (eval-when (:compile-toplevel) (defmacro twice (x) `(* 2 ,x)))
             (defun (setf score) (new cell) (setf (car cell) (twice new)))
             (defun play () (let ((cell (list 0))) (ignore-errors (setf (score cell) 4)) cell))",
        );
        assert_eq!(
            session.value(r#"(cdr (multiple-value-list (compile-file "game")))"#),
            "(NIL NIL)"
        );
        assert_eq!(
            session.value("(list (fboundp 'game::play) (package-name *package*))"),
            r#"(NIL "COMMON-LISP-USER")"#
        );
        session.value(r#"(restart-csl nil) (common!-lisp) (load "game.fasl")"#);
        assert_eq!(session.value("(list (game::play) (fboundp 'game::twice))"), "((8) NIL)");
    });
}

#[test]
fn literals_keep_their_shape_in_a_compiled_file() {
    with_common(|session| {
        session.put(
            "data.lisp",
            r#"(defstruct point x)
               (eval-when (:compile-toplevel)
                 (defmethod make-load-form ((p point) &optional e)
                   (make-load-form-saving-slots p :environment e))
                 (defparameter *name* (gensym)))
               (defparameter *ring* '#1=(1 2/3 . #1#))
               (defparameter *both* '(#2=#("a" #\b) #2# #.*name* #.(make-point :x #*10) #p"a/b.c"))
               (defparameter *again* '#.*name*)
               (defun made () (load-time-value (incf *loads*)))"#,
        );
        session.value(r#"(defvar *loads* 0) (compile-file "data.lisp") (load "data.fasl")"#);
        let shared = "(list (eq *ring* (cddr *ring*)) (eq (first *both*) (second *both*))
                            (eq (third *both*) *again*) (eq *again* *name*) *loads* (made))";
        assert_eq!(session.value(shared), "(T T T NIL 1 1)");
        assert_eq!(session.value("(cdddr *both*)"), r#"(#S(POINT :X #*10) #P"a/b.c")"#);
    });
}

#[test]
fn compiling_warns_of_likely_mistakes() {
    with_common(|session| {
        session.put(
            "slips.lisp",
            "(defun early (a) (later a) (later a a) (missing) (forward 1) (cons a) lost)
             (defun later (a) (dolist a))",
        );
        let output = session.output(r#"(compile-file "slips.lisp")"#);
        for warning in [
            "In EARLY: undefined variable LOST",
            "In EARLY: undefined function MISSING",
            "In EARLY: LATER takes 1 argument, but is called with 2",
            "In EARLY: CONS takes 2 arguments, but is called with 1",
            "This form cannot be compiled: too few arguments for (DOLIST",
        ] {
            assert!(output.contains(&format!("WARNING: {warning}")), "{warning}\n{output}");
        }
        assert!(output.ends_with("Value: T\nValue: T\n"), "{output}");
    });
}

#[test]
fn the_first_lines_of_a_lsp_file_say_which_dialect_it_is_in() {
    with_common(|session| {
        session.put("common.lsp", "\n;;; A comment\n(setq half (/ 7 2))");
        session.put("standard.lsp", "(setq half (/ 7 2))\n(de three () half)");
        session.put("either.lsp", "(setq quarter (/ 7 4))");
        session.value(r#"(load "common.lsp") (load "standard.lsp") (load "either.lsp")"#);
        assert_eq!(session.value("(list half (three) |quarter|)"), "(7/2 3 1)");
    });
}

#[test]
fn a_file_that_standard_lisp_loads_keeps_its_package_to_itself() {
    with_dialects(|session| {
        session.put("own.lisp", "(defvar *from* *load-truename*) (in-package :keyword)");
        session.value(r#"(load "own.lisp") (common!-lisp)"#);
        assert_eq!(session.value("(list 'here *from*)"), r#"(HERE #P"/own.lisp")"#);
    });
}

#[test]
fn an_expansion_lasts_until_its_own_macro_changes() {
    with_common(|session| {
        session
            .value("(defvar *count* 0) (defmacro counted () (incf *count*)) (defmacro size () 1)");
        session.value("(defun both () (list (size) (counted) (late)))");
        session.value("(defmacro late () :late) (both) (defmacro size () 2)");
        assert_eq!(session.value("(both)"), "(2 1 :LATE)");
        session.value("(preserve) (restart-csl t)");
        assert_eq!(session.value("(list (both) *count*)"), "((2 1 :LATE) 1)");
    });
}

#[test]
fn the_error_of_a_macro_is_signalled_only_where_its_form_is_reached() {
    with_common(|session| {
        session.value("(defmacro faulty () (error 'end-of-file :stream nil))");
        session.value("(defun risk (on) (if on (handler-case (faulty) (end-of-file () 1)) 2))");
        assert_eq!(session.value("(ignore-errors (list (risk nil) (risk t)))"), "(2 1)");
    });
}

#[test]
fn save_names_a_function_that_needs_the_macrolet_round_it() {
    with_common(|session| {
        let output =
            session.output(r#"(macrolet ((m () 1)) (defun inside () (m))) (save "s.lisp")"#);
        assert!(output.contains("Only preserve can keep these: INSIDE"), "{output}");
    });
}

#[test]
fn the_prompt_remembers_forms_and_values() {
    with_common(|session| {
        session.output("(floor 7 2) 'b (car 1)");
        assert_eq!(session.value("(list * ** // + (car -))"), "(B 3 (3 1) 'B LIST)");
    });
}
