//! `eql`, `equal`, `equalp` and `sxhash`.

use scute_lisp::primitives::Code::{One, Two};
use scute_lisp::primitives::{Operation, Primitive, Topic};
use scute_lisp::{Value, eql, lasting_hash};

pub const EQUALITY: Topic = Topic {
    title: "Common Lisp symbols and types",
    primitives: &[
        Primitive::new(
            "(EQL a b)",
            Two(|_, a, b| Ok(eql(a, b).into())),
            "Like eq, but also true of numbers with the same type, sign and value.",
            "",
        )
        .doing(Operation::Equal),
        Primitive::new(
            "(EQUAL a b)",
            Two(|lisp, a, b| lisp.common_equal(a, b).map(Value::from)),
            "Like eql, but also true of lists, strings, bit vectors and pathnames with the same \
             contents.",
            "",
        )
        .doing(Operation::Alike),
        Primitive::new(
            "(EQUALP a b)",
            Two(|lisp, a, b| lisp.equalp(a, b).map(Value::from)),
            "Like equal, but looks inside arrays, structures and tables, and ignores case and \
             the types of numbers.",
            "",
        ),
        Primitive::new(
            "(SXHASH x)",
            One(|lisp, x| {
                // A gensym is only named when it must be.
                if x.is_symbol() {
                    lisp.string(x)?;
                }
                Ok(Value::count(lasting_hash(x) as usize >> 4))
            }),
            "A small integer that is the same for any two things that are equal.",
            "",
        ),
    ],
};
