//! Comparing numbers.

use core::cmp::Ordering::{self, Equal, Greater, Less};

use scute_heap::Value;

use super::Code::{Chain, Fold, One};
use super::{Operation, Primitive, Topic};
use crate::Lisp;
use crate::base::error::Outcome;
use crate::data::number::{compare, is_number};

pub const COMPARISON: Topic = Topic {
    title: "Numbers",
    primitives: &[
        Primitive::new(
            "(lessp a b more...)",
            Chain(|lisp, a, b| holds(lisp, a, b, Ordering::is_lt)),
            "Whether a is less than b, and so on along the row.",
            "(lessp 0 5 10) => t",
        )
        .doing(Operation::Less)
        .also("< ilessp"),
        Primitive::new(
            "(greaterp a b more...)",
            Chain(|lisp, a, b| holds(lisp, a, b, Ordering::is_gt)),
            "Whether a is greater than b, and so on along the row.",
            "(greaterp 1 2) => nil",
        )
        .doing(Operation::Greater)
        .also("> igreaterp"),
        Primitive::new(
            "(leq a b more...)",
            Chain(|lisp, a, b| holds(lisp, a, b, Ordering::is_le)),
            "Whether a is less than or equal to b, and so on along the row.",
            "(leq 2 2) => t",
        )
        .doing(Operation::LessOrEqual)
        .also("<= ileq"),
        Primitive::new(
            "(geq a b more...)",
            Chain(|lisp, a, b| holds(lisp, a, b, Ordering::is_ge)),
            "Whether a is greater than or equal to b, and so on along the row.",
            "(geq 1 2) => nil",
        )
        .doing(Operation::GreaterOrEqual)
        .also(">= igeq"),
        Primitive::new(
            "(= a b more...)",
            Chain(same_value),
            "Like equal, but an integer can equal a float, and there may be more than two.",
            "(= 2 2.0) => t",
        )
        .doing(Operation::SameNumber),
        Primitive::new(
            "(zerop x)",
            One(|lisp, x| stands(lisp, x, 0, Ordering::is_eq)),
            "Whether x is 0 or 0.0.",
            "(zerop 0.0) => t",
        )
        .doing(Operation::IsZero),
        Primitive::new(
            "(onep x)",
            One(|lisp, x| stands(lisp, x, 1, Ordering::is_eq)),
            "Whether x is 1 or 1.0.",
            "(onep 'a) => nil",
        )
        .doing(Operation::IsOne),
        Primitive::new(
            "(minusp x)",
            One(|lisp, x| stands(lisp, x, 0, Ordering::is_lt)),
            "Whether x is a negative number.",
            "(minusp -1) => t",
        )
        .doing(Operation::IsNegative)
        .also("iminusp"),
        Primitive::new(
            "(plusp x)",
            One(|lisp, x| stands(lisp, x, 0, Ordering::is_ge)),
            "Whether x is a number that is not negative. Zero counts.",
            "(plusp 0) => t",
        )
        .doing(Operation::IsNotNegative),
        Primitive::new(
            "(evenp integer)",
            One(|lisp, integer| is_odd(lisp, integer).map(|is_odd| (!is_odd).into())),
            "Whether an integer is even.",
            "(evenp 4) => t",
        )
        .doing(Operation::IsEven),
        Primitive::new(
            "(oddp integer)",
            One(|lisp, integer| is_odd(lisp, integer).map(Value::from)),
            "Whether an integer is odd.",
            "(oddp 4) => nil",
        )
        .doing(Operation::IsOdd),
        Primitive::new(
            "(max first number...)",
            Fold(|lisp, a, b| Ok(if compare(lisp, a, b)? == Some(Less) { b } else { a }), None),
            "The greatest of some numbers.",
            "(max 1 5 3) => 5",
        )
        .doing(Operation::Maximum)
        .also("max2"),
        Primitive::new(
            "(min first number...)",
            Fold(|lisp, a, b| Ok(if compare(lisp, a, b)? == Some(Greater) { b } else { a }), None),
            "The least of some numbers.",
            "(min 4 2 3) => 2",
        )
        .doing(Operation::Minimum)
        .also("min2"),
    ],
};

#[inline(always)]
fn holds(lisp: &mut Lisp, a: Value, b: Value, test: fn(Ordering) -> bool) -> Outcome {
    Ok(compare(lisp, a, b)?.is_some_and(test).into())
}

/// Anything but a number simply fails the test.
#[inline(always)]
fn stands(lisp: &mut Lisp, x: Value, mark: i32, test: fn(Ordering) -> bool) -> Outcome {
    if is_number(x) { holds(lisp, x, mark.into(), test) } else { Ok(Value::NIL) }
}

fn same_value(lisp: &mut Lisp, a: Value, b: Value) -> Outcome {
    match is_number(a) && is_number(b) {
        true => Ok((compare(lisp, a, b)? == Some(Equal)).into()),
        false => lisp.equal(a, b).map(Value::from),
    }
}

fn is_odd(lisp: &mut Lisp, integer: Value) -> Outcome<bool> {
    let lowest =
        integer.as_fixnum().map(|number| number as u64).or_else(|| Some(integer.as_bignum()?.1[0]));
    lowest.map(|word| word & 1 == 1).ok_or_else(|| lisp.expected("an integer", integer))
}
