//! Bad input gets a clear error.

use crate::with_common;

fn assert_errors(cases: &'static [(&str, &str)]) {
    with_common(move |session| {
        for (form, message) in cases {
            let output = session.output(&format!("{form}\n:next"));
            assert!(output.starts_with(&format!("+++ Error: {message}")), "{form}\n{output}");
            assert_eq!(output.matches("+++ Error").count(), 1, "{form}\n{output}");
            assert!(output.ends_with("\nValue: :NEXT\n"), "{form}\n{output}");
        }
    });
}

#[test]
fn mistakes_are_explained() {
    assert_errors(&[
        ("(error \"No ~A\" 'luck)", "No LUCK\n"),
        ("(frobnicate 1)", "undefined function: FROBNICATE\n"),
        ("(frobnicate * 2)", "undefined function: FROBNICATE\nValue"),
        ("step", "unset variable: STEP\n"),
        ("(/ 1 0)", "/: division by zero"),
        ("(length 'a-b)", "LENGTH: expected a sequence, but got A-B"),
        ("(length '(1 . 2))", "LENGTH: expected a proper list, but got (1 . 2)"),
        ("(find 1 2 :key #'car)", "FIND: expected a sequence, but got 2"),
        ("(find 1 nil :tset 2)", "an unknown keyword argument for (FIND ITEM"),
        ("(dolist x 1)", "too few arguments for (DOLIST (NAME LIST"),
        ("(defun f (1) 2)", "expected a variable, but got 1"),
        ("(loop for x in '(1) gather x)", "loop: no clause starts with GATHER"),
        ("(return-from nowhere 1)", "return-from: no block round it is called NOWHERE"),
        ("(setf (char (copy-seq \"abc\") 0) 1)", "(SETF CHAR): expected a character"),
        ("(list 1 . 2 3)", "a dot belongs just before"),
        ("(list 1e999)", "1E999 is too big for a float"),
        ("(list #1#)", "a #n# must follow"),
        ("(list #1=#1#)", "a #n= labels nothing"),
        ("(list #1(a b) 1)", "the length before a vector does not fit"),
        ("(list (ext:shell 1) 2)", "EXT:SHELL cannot be read: there is no package called EXT"),
        ("(list cl-user:car 2)", "CL-USER:CAR cannot be read: CL-USER does not export it"),
        ("(list 1, 2)", "a comma belongs inside a backquote"),
        ("(in-package :game)", "there is no package called GAME"),
        ("(print ‘(a b))", "‘ is a curly quote"),
        ("(+ 1 (make-array (list (expt 10 12) 0)))", "+: expected a number, but got #2A(() ()"),
        ("(length (princ-to-string (make-string 5000000)))", "the text would be longer than"),
        ("(make-array (expt 10 12))", "out of memory"),
        ("(labels ((f () (1+ (f)))) (ignore-errors (f)))", "stack overflow"),
    ]);
}

#[test]
fn the_type_of_a_condition_comes_from_its_cause_and_not_from_its_words() {
    with_common(|session| {
        session.put("there", "");
        for (form, condition) in [
            ("(+ 1 \"division by zero\")", "TYPE-ERROR"),
            ("(svref #() 0)", "TYPE-ERROR"),
            ("(aref #2A((1)) 0)", "TYPE-ERROR"),
            ("(setq 1 2)", "TYPE-ERROR"),
            ("(mod 1 0)", "DIVISION-BY-ZERO"),
            ("(|expt| 0 -1)", "DIVISION-BY-ZERO"),
            ("(frobnicate)", "UNDEFINED-FUNCTION"),
            ("|undefined function|", "UNBOUND-VARIABLE"),
            ("(throw \"cannot read \" 1)", "CONTROL-ERROR"),
            ("(funcall (block b (lambda () (return-from b))))", "CONTROL-ERROR"),
            ("(cons 1)", "PROGRAM-ERROR"),
            ("((|lambda| (x) x))", "PROGRAM-ERROR"),
            ("(length '(1 . 2))", "TYPE-ERROR"),
            ("(find 1 2 :key #'car)", "TYPE-ERROR"),
            ("(find 1 nil :tset 2)", "PROGRAM-ERROR"),
            ("(if)", "PROGRAM-ERROR"),
            ("(open \"division by zero\")", "SIMPLE-FILE-ERROR"),
            ("(open \"there\" :direction :output)", "SIMPLE-FILE-ERROR"),
            ("(let ((s (open \"there\"))) (close s) (read s))", "FILE-ERROR"),
            ("(let ((s (open \"new\" :direction :output))) (close s) (print 1 s))", "FILE-ERROR"),
            ("(read-from-string \"(1 . 2 3)\")", "READER-ERROR"),
            ("(read-from-string \"1/0\")", "READER-ERROR"),
            ("(read-from-string \"(1\")", "END-OF-FILE"),
            ("(|error| 1 \"expected more\")", "SIMPLE-ERROR"),
        ] {
            let caught = format!("(handler-case {form} (error (c) (type-of c)))");
            assert_eq!(session.value(&caught), condition, "{form}");
        }
    });
}
