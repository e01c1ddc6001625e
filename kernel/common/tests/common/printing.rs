//! What the standard leaves to each Lisp's printer, and data that has no end.

use crate::with_common;

const LONG_LIST: &str = "(make-list 60 :initial-element 'word)";

#[test]
fn lines_break_only_when_a_program_asks() {
    with_common(|session| {
        let mut breaks = |form: &str| session.value(&format!("(count #\\Newline {form})"));
        assert_eq!(breaks(&format!("(prin1-to-string {LONG_LIST})")), "0");
        assert_eq!(breaks(&format!("(write-to-string {LONG_LIST} :pretty t)")), "0");
        assert_eq!(breaks(&format!("(write-to-string {LONG_LIST} :right-margin 52)")), "5");
        assert_eq!(breaks(&format!("(format nil \"~@<~S~:>\" {LONG_LIST})")), "3");
    });
}

#[test]
fn the_prompt_wraps_alike_with_labels_and_without() {
    with_common(|session| {
        let list = r#"(loop repeat 30 collect (list (copy-seq "a \" b") #\( '|c d| #\"))"#;
        let unlabelled = session.output(list);
        session.value("(setq *print-circle* t)");
        assert_eq!(session.output(list), unlabelled);
        assert_eq!(session.value("(let ((x (list 1))) (nconc x x))"), "#1=(1 . #1#)");
    });
}

#[test]
fn the_prompt_obeys_a_margin_and_a_dispatch_table() {
    with_common(|session| {
        session.value("(set-pprint-dispatch 'ratio (lambda (s x) (format s \"~,2F\" x)))");
        assert!(session.output("(set-pprint-dispatch 'rashio 'pprint-fill)").contains("RASHIO"));
        assert_eq!(session.value("(list 1/4)"), "(0.25)");
        session.value("(setq *print-right-margin* 20)");
        assert_eq!(session.output("'(one two three)"), "Value: (ONE TWO\n        THREE)\n");
    });
}

#[test]
fn a_method_is_given_the_very_stream_even_inside_a_list() {
    with_common(|session| {
        session.value("(defstruct mark)");
        session.value("(defmethod print-object ((x mark) s) (format s \"~8T|\"))");
        assert_eq!(session.value("(format nil \"ab~A\" (list (make-mark)))"), "\"ab(     |)\"");
    });
}

#[test]
fn data_that_is_too_deep_is_an_error() {
    with_common(|session| {
        session.value("(defun deep () (let ((x nil)) (dotimes (i 400000 x) (setq x (list x)))))");
        for options in ["", ":circle t", ":right-margin 80", ":readably t"] {
            let output = session.output(&format!("(length (write-to-string (deep) {options}))"));
            assert!(output.contains("stack overflow"), "{options}: {output}");
        }
        assert_eq!(session.value("(write-to-string (deep) :level 2)"), "\"((#))\"");
    });
}

#[test]
fn floats_are_rounded_from_their_exact_values() {
    with_common(|session| {
        for (form, text) in [
            (r#"(format nil "~,20F" 0.1)"#, "0.10000000000000000555"),
            (r#"(format nil "~,2F" 1.005)"#, "1.00"),
            (r#"(format nil "~,2E" 9.999)"#, "1.00e+1"),
            (r#"(format nil "~,16E" 1e23)"#, "9.9999999999999992e+22"),
            (r#"(format nil "~E" 1.27e-6)"#, "1.27e-6"),
            (r#"(format nil "~,1E" (expt 10 400))"#, "1.0e+400"),
        ] {
            assert_eq!(session.value(form), format!("{text:?}"));
        }
    });
}
