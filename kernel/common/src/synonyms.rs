//! What Standard Lisp already does as Common Lisp would. `+`, `-` and `*` have no case, and so
//! are the very same symbols. A name such as `</2` is used for calls with that many arguments.

#[rustfmt::skip]
pub const SYNONYMS: &[(&str, &str)] = &[
    // Control.
    ("QUOTE", "quote"), ("PROGN", "progn"), ("SETQ", "setq"),
    ("COND", "cond"), ("AND", "and"), ("OR", "or"),
    ("PROG2", "prog2"), ("GO", "go"), ("RETURN", "return"),
    ("FUNCALL", "funcall"), ("APPLY/2", "apply"),
    // Conses and tests.
    ("CONS", "cons"), ("LIST", "list"), ("LIST*", "list*"), ("VECTOR", "vector"),
    ("RPLACA", "rplaca"), ("RPLACD", "rplacd"),
    ("NULL", "null"), ("NOT", "null"), ("ATOM", "atom"), ("CONSP", "pairp"),
    ("EQ", "eq"), ("SYMBOLP", "symbolp"), ("FUNCTIONP", "codep"),
    ("REALP", "numberp"), ("INTEGERP", "fixp"), ("FLOATP", "floatp"),
    ("SIMPLE-VECTOR-P", "vectorp"), ("SVREF", "getv"),
    // Numbers.
    ("1+", "add1"), ("1-", "sub1"),
    ("</2", "lessp"), (">/2", "greaterp"), ("<=/2", "leq"), (">=/2", "geq"),
    ("ABS", "abs"), ("MAX", "max"), ("MIN", "min"), ("MOD", "mod"), ("REM", "remainder"),
    ("EVENP", "evenp"), ("ODDP", "oddp"), ("ISQRT", "isqrt"),
    ("LOGAND", "logand"), ("LOGIOR", "logor"), ("LOGXOR", "logxor"), ("LOGNOT", "lognot"),
    ("ASH", "leftshift"), ("FLOAT/1", "float"), ("ATAN/2", "atan2"),
    // The system.
    ("SET", "set"),
    ("BREAK", "break"),
    // For the library alone.
    ("TEMPORARY", "temporary"), ("EXPECTED", "expected"), ("MALFORMED", "malformed"),
    ("FIXNUMP", "fixnump"),
];
