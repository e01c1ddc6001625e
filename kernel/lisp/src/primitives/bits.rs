//! Integers as strings of bits, in two's complement of any length.

use dashu_int::IBig;
use scute_heap::Value;

use super::Code::{Fold, One, Three, Two};
use super::{Operation, Primitive, Shortcut, Topic};
use crate::Lisp;
use crate::base::error::Outcome;
use crate::data::number::{bitwise, shift};

pub const BITS: Topic = Topic {
    title: "Bits",
    primitives: &[
        Primitive::private("(masked_product a b mask)", Three(masked_product))
            .taking(Shortcut::MaskedProduct),
        Primitive::new(
            "(logand integer...)",
            Fold(|lisp, a, b| combine(lisp, a, b, |a, b| a & b, |a, b| a & b), Some(-1)),
            "The bits that are set in all.",
            "(logand 12 10) => 8",
        )
        .doing(Operation::And)
        .also("ilogand"),
        Primitive::new(
            "(logor integer...)",
            Fold(|lisp, a, b| combine(lisp, a, b, |a, b| a | b, |a, b| a | b), Some(0)),
            "The bits that are set in any.",
            "(logor 12 10) => 14",
        )
        .doing(Operation::Or)
        .also("ilogor"),
        Primitive::new(
            "(logxor integer...)",
            Fold(exclusive_or, Some(0)),
            "The bits that are set in an odd number.",
            "(logxor 12 10) => 6",
        )
        .doing(Operation::Xor)
        .also("ilogxor"),
        Primitive::new(
            "(lognot integer)",
            One(|lisp, integer| exclusive_or(lisp, integer, (-1).into())),
            "Flips every bit.",
            "(lognot 5) => -6",
        )
        .doing(Operation::Not)
        .also("ilognot"),
        Primitive::new(
            "(leftshift integer bits)",
            Two(|lisp, integer, bits| shift_by(lisp, integer, bits, 1)),
            "Multiplies by a power of two.",
            "(leftshift 3 4) => 48",
        )
        .doing(Operation::ShiftLeft)
        .also("ileftshift"),
        Primitive::new(
            "(rightshift integer bits)",
            Two(|lisp, integer, bits| shift_by(lisp, integer, bits, -1)),
            "Divides by a power of two, rounding down.",
            "(rightshift -5 1) => -3",
        )
        .doing(Operation::ShiftRight)
        .also("irightshift"),
    ],
};

#[inline(always)]
fn combine(
    lisp: &mut Lisp,
    a: Value,
    b: Value,
    small: fn(i64, i64) -> i64,
    big: fn(IBig, IBig) -> IBig,
) -> Outcome {
    if let (Some(a), Some(b)) = (a.as_fixnum(), b.as_fixnum()) {
        return lisp.integer(small(a, b));
    }
    if let Some(result) = bitwise(lisp, a, b, small) {
        return result;
    }
    let result = big(lisp.big(a)?, lisp.big(b)?);
    lisp.big_integer(&result)
}

fn exclusive_or(lisp: &mut Lisp, a: Value, b: Value) -> Outcome {
    combine(lisp, a, b, |a, b| a ^ b, |a, b| a ^ b)
}

fn shift_by(lisp: &mut Lisp, integer: Value, bits: Value, direction: i64) -> Outcome {
    // Any further would lose every bit, or make too many.
    let furthest = bits
        .as_bignum()
        .map(|(is_negative, _)| Value::MAX_FIXNUM * if is_negative { -1 } else { 1 });
    let distance =
        bits.as_fixnum().or(furthest).ok_or_else(|| lisp.expected("an integer", bits))?;
    shift(lisp, integer, direction * distance)
}

/// For compiled code. It runs the two that it stands for, so that an error names the right one.
fn masked_product(lisp: &mut Lisp, a: Value, b: Value, mask: Value) -> Outcome {
    let mut run = |name: &str, arguments: [Value; 2]| {
        lisp.scoped(|lisp| {
            let base = lisp.heap.stack.len();
            arguments.into_iter().try_for_each(|argument| lisp.heap.stack.push(argument))?;
            lisp.run_primitive(lisp.primitive_named(name), lisp.heap.stack.window(base))
        })
    };
    let product = run("times", [a, b])?;
    run("logand", [product, mask])
}
