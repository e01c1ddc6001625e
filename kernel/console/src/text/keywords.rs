//! The operators that the editors treat specially. Case does not matter.

use super::Syntax;

#[rustfmt::skip]
const WITH_A_BODY: &[&str] = &[
    "case", "catch", "de", "df", "dm", "do", "do!*", "dolist", "dotimes", "flambda", "for",
    "forever", "lambda", "let", "let!*", "mlambda", "outputstring", "prog", "prog1", "progn",
    "repeat", "unless", "unwind!-protect", "when", "while", "withlock", "withturtle",
];
#[rustfmt::skip]
const WITH_A_BODY_IN_COMMON_LISP: &[&str] = &[
    "block", "define-condition", "defgeneric", "defmacro", "defmethod", "defparameter",
    "defstruct", "defun", "defvar", "destructuring-bind", "do*", "ecase", "etypecase", "flet",
    "handler-bind", "handler-case", "labels", "let*", "macrolet", "multiple-value-bind", "typecase",
    "unwind-protect", "with-input-from-string", "with-open-file", "with-output-to-string",
];
#[rustfmt::skip]
const WITHOUT_A_BODY: &[&str] = &[
    "and", "cond", "fluid", "function", "global", "go", "if", "or", "quote", "return", "setq",
    "throw",
];

/// Whether the form is indented as a body, and not as a call.
pub fn has_body(operator: &str, syntax: Syntax) -> bool {
    is_among(operator, WITH_A_BODY)
        || (syntax == Syntax::Common && is_among(operator, WITH_A_BODY_IN_COMMON_LISP))
}

pub fn is_keyword(operator: &str, syntax: Syntax) -> bool {
    has_body(operator, syntax) || is_among(operator, WITHOUT_A_BODY)
}

fn is_among(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}
