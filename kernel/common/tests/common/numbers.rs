//! Where Common Lisp's arithmetic must not show that it is Standard Lisp's underneath.

use crate::with_common;

#[test]
fn an_error_names_the_function_that_the_program_wrote() {
    with_common(|session| {
        for name in ["*", "+", "-", "/", "<", ">", "<=", ">=", "=", "MOD", "REM", "MAX", "MIN"] {
            for form in [format!("({name} 11 nil)"), format!("((lambda (x) ({name} 11 x)) nil)")] {
                let output = session.output(&form);
                let message = format!("+++ Error: {name}: expected a number, but got NIL\n");
                assert!(output.starts_with(&message), "{form}\n{output}");
            }
        }
    });
}

#[test]
fn an_integer_or_a_ratio_is_compared_exactly_with_a_float() {
    with_common(|session| {
        session.output("(defun order (a b) (list (< a b) (= a b) (> a b) (equalp a b)))");
        for (operands, order) in [
            ("(1+ (expt 2 53)) (float (expt 2 53))", "(NIL NIL T NIL)"),
            ("1/3 (/ 1.0 3)", "(NIL NIL T NIL)"),
            ("1/10 0.1", "(T NIL NIL NIL)"),
            ("0.1 1/10", "(NIL NIL T NIL)"),
            ("(/ (expt 10 400)) 0.0", "(NIL NIL T NIL)"),
            ("1/2 0.5", "(NIL T NIL T)"),
        ] {
            let output = session.output(&format!("(order {operands})"));
            assert_eq!(output, format!("Value: {order}\n"), "{operands}");
        }
    });
}
