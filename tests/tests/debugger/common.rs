//! Handlers and the debugger in Common Lisp.

use crate::{card, check, in_both_ways};

#[test]
fn a_handler_runs_where_a_built_in_fails() {
    in_both_ways(&card(), |pi| {
        pi.value(
            "(common!-lisp) (defvar *where* 'outside) (defvar *log* nil)
             (defun fail (x) (let ((*where* 'inside)) (unwind-protect (car x) (push 'cleanup *log*))))
             (defun note (c) (push (list *where* (type-error-datum c) (type-error-expected-type c)) *log*))",
        );
        pi.value("(ignore-errors (handler-bind ((type-error #'note)) (fail 1)))");
        assert_eq!(pi.value("(reverse *log*)"), "((INSIDE 1 LIST) CLEANUP)");
        let name = "(handler-case (nowhere) (undefined-function (c) (cell-error-name c)))";
        assert_eq!(pi.value(name), "NOWHERE");
        let datum = "(handler-case (+ 1 'a) (type-error (c) (type-error-datum c)))";
        assert_eq!(pi.value(datum), "A");
    });
}

#[test]
fn a_handler_shares_a_special_variable_that_is_kept_for_the_debugger() {
    in_both_ways(&card(), |pi| {
        pi.value(
            "(setq !*break t) (common!-lisp) (defvar *count* 0)
             (defun fail (*count*)
               (ignore-errors (handler-bind ((error (lambda (c) (incf *count* 10)))) (incf *count*) (car 0)))
               *count*)",
        );
        assert_eq!(pi.value("(fail 100)"), "111");
    });
}

#[test]
fn a_function_that_was_passed_on_takes_the_blame() {
    in_both_ways(&card(), |pi| {
        let error = pi.error("(common!-lisp) (mapcar #'1+ '(a))");
        assert!(error.contains("1+: expected a number"), "{error}");
    });
}

#[test]
fn lexical_variables_are_read_and_set() {
    check(
        r#"(common!-lisp) (defun pair (x) (let ((y (* x 2))) (break "y is ~a" y) (values x y)))"#,
        "
> (pair 2)
Break: y is 4
*0: (PAIR 2)
ADVICE
1> (setq y (+ y 3) x 1)
Value: 1
1> (continue)
Value: 1
Value: 7
",
    );
}

#[test]
fn an_unhandled_error_opens_the_debugger() {
    check(
        r#"(common!-lisp) (setq |*break| t) (defun half (n) (if (oddp n) (error "~a is odd" n)) (/ n 2))"#,
        "
> (handler-case (half 3) (error () 'handled))
Value: HANDLED
> (list (half 3))
+++ Error: 3 is odd
*0: (HALF 3)
ADVICE
1> (incf n)
Value: 4
1> (retry)
Value: (2)
",
    );
}
