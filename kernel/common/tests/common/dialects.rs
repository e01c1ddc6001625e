//! How the two dialects live together.

use crate::{with_common, with_dialects};

#[test]
fn nothing_is_declared_until_it_is_used() {
    with_dialects(|session| {
        assert!(session.lisp.declarations().iter().all(|declaration| !declaration.is_common()));
        assert!(session.output("(format nil 1)").contains("undefined function: format"));
    });
}

#[test]
fn the_prompt_switches_and_each_dialect_keeps_its_own_meanings() {
    with_common(|session| {
        assert_eq!(session.value("(list (/ 7 2) (car nil) 'a-b)"), "(7/2 NIL A-B)");
        assert_eq!(session.value("(standard-lisp) (list (/ 7 2) 'a!-b)"), "(3 a!-b)");
        assert!(session.output("(car nil)").starts_with("+++ Error: car: expected a pair"));
    });
}

#[test]
fn a_switch_without_its_escape_gets_a_hint_that_names_it() {
    with_dialects(|session| {
        let output = session.output("(common-lisp)");
        assert!(output.ends_with(" so write common!-lisp\n"), "{output}");
    });
}

#[test]
fn each_value_has_a_line() {
    with_common(|session| {
        assert_eq!(session.output("(floor 7 2) (values) :k"), "Value: 3\nValue: 1\nValue: :K\n");
    });
}

#[test]
fn long_values_wrap_between_atoms_and_circular_ones_stop() {
    with_common(|session| {
        let output = session.output("(make-list 40 :initial-element \"two words\")");
        assert!(output.lines().all(|line| line.len() <= 80 && line.matches('"').count() % 2 == 0));
        assert!(session.value("'#1=(a b . #1#)").ends_with(" ...)"));
        assert!(session.value("'#1=(#1#)").contains("..."));
    });
}

#[test]
fn a_name_without_a_definition_finds_that_of_the_other_dialect() {
    with_dialects(|session| {
        session.value("(de twice (n) (times 2 n)) (common!-lisp)");
        assert_eq!(
            session.value("(list (twice 1/3) (mapcar #'add1 '(1)) (funcall 'twice 2))"),
            "(2/3 (2) 4)"
        );
        assert_eq!(session.value("(let ((n 0)) (while t (when (> (incf n) 2) (return n))))"), "3");
        session
            .value("(defun late () (helper)) (defun split (n) (floor n 2)) (ignore-errors (late))");
        assert_eq!(
            session.value("(standard-lisp) (de helper () 5) (list (late) (split 9))"),
            "(5 4)"
        );
        assert_eq!(session.value("(common!-lisp) (defun twice (n) :own) (twice 1)"), ":OWN");
        assert_eq!(session.value("(standard-lisp) (twice 1)"), "2");
    });
}

#[test]
fn the_name_of_a_file_says_which_dialect_it_is_in() {
    with_dialects(|session| {
        session.put(
            "outer.LISP",
            "(load \"inner.lsp\") ; a comment\n(defun third-of (n) (/ n (three)))",
        );
        session.put("inner.lsp", "% a comment\n(de three () (/ 7 2))");
        assert_eq!(session.value("(load \"outer.LISP\") (third!-of 2)"), "2/3");
        session.put("init.lsp", "(common!-lisp) (setq after 'lower)");
        assert_eq!(session.value("(load \"init.lsp\") |after|"), "|lower|");
        session.put("bad.lisp", "(defun fine ())\n\n(fine 'too-many)");
        let output = session.output("(load \"bad\")");
        assert!(
            output.contains("FINE takes 0 arguments, but got 1\nIn bad.lisp, line 3"),
            "{output}"
        );
    });
}

#[test]
fn a_program_reads_the_lines_after_the_form_that_started_it() {
    with_common(|session| {
        assert_eq!(
            session.value("(list (read-line) (read) (read-line))\ngo west\n12\nend"),
            r#"("go west" 12 "end")"#
        );
    });
}

#[test]
fn a_file_changes_only_if_all_of_it_was_written() {
    with_common(|session| {
        session.value(r#"(with-open-file (s "f" :direction :output) (print '(1 "a") s))"#);
        let again = r#"(with-open-file (s "f" :direction :output"#;
        assert!(session.output(&format!("{again}) 1)")).contains("cannot write f: it exists"));
        session.output(&format!("{again} :if-exists :supersede) (print 2 s) (car 1))"));
        session.value(&format!("{again} :if-exists :append) (print 3 s))"));
        let read = r#"(with-open-file (s "f") (list (read s) (read s) (read s nil :end)))"#;
        assert_eq!(session.value(read), r#"((1 "a") 3 :END)"#);
    });
}

#[test]
fn no_redefinition_breaks_the_library() {
    with_common(|session| {
        session.value("(defun car (x) 0) (defun append (a b) 0) (defun elements (x) 0)");
        session.value("(defmacro dolist (&rest forms) 0) (defun fail (x) 0)");
        let forms = r#"(flet ((cons (a b) 0)) (let (l) (push (loop for x in '(1 2) append (list x)) l) l))"#;
        assert_eq!(session.value(&format!(r#"(format nil "~{{~A~}}" {forms})"#)), r#""(1 2)""#);
    });
}

#[test]
fn a_closure_keeps_its_local_names_when_it_is_analysed_again() {
    with_common(|session| {
        session.value("(defmacro size () 1)");
        session.value(
            "(let ((n 10)) (flet ((get-n () n)) (macrolet ((inner () '(size)))
               (defun both () (block out (return-from out (values (get-n) (inner))))))))",
        );
        assert_eq!(session.value("(defmacro size () 2) (multiple-value-list (both))"), "(10 2)");
    });
}

#[test]
fn help_and_trace_speak_common_lisp() {
    with_common(|session| {
        assert!(session.output("(help 'find)").starts_with("(find item sequence &key key test"));
        assert!(session.output("(help 'gcdn)").starts_with("(gcdn a b)"));
        assert!(session.output("(help \"sequences\")").contains(" remove-if-not"));
        session.value("(defun halve (n) \"Halves n.\" (floor n 2))");
        assert!(session.output("(help 'halve)").starts_with("(HALVE N)\n  Halves n.\n"));
        let output = session.output("(trace halve) (list (halve 1/2))");
        assert!(output.contains("Calling: HALVE\nArg1: 1/2\nHALVE = 0\n"), "{output}");
        assert_eq!(
            session.output("(untrace) (values) (halve 3)"),
            "Value: T\nValue: 1\nValue: 1\n"
        );
    });
}

#[test]
fn pprint_indents() {
    with_common(|session| {
        let output = session.output("(pprint '(defun f () (list #'car '(a b))))");
        assert_eq!(output, "\n(DEFUN F ()\n  (LIST #'CAR '(A B)))\n");
        let output = session.output(
            "(pprint '`(loop for element in ,elements when (interesting-p element) do (f) (g) (h)))",
        );
        let lines =
            ["", "`(LOOP FOR ELEMENT IN ,ELEMENTS", "WHEN (INTERESTING-P ELEMENT)", "DO (F)"];
        assert!(output.lines().map(str::trim).take(4).eq(lines), "{output}");
    });
}
