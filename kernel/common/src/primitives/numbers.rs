//! Exact division, bits, and the digits of floats.

use alloc::format;

use dashu_base::{Abs, BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use scute_lisp::number::{Ratio, compare, quotient};
use scute_lisp::primitives::Code::{One, Three, Two};
use scute_lisp::primitives::{Operation, Primitive, Topic};
use scute_lisp::{Lisp, Outcome, Value};

use crate::library::is_named;

pub const NUMBERS: Topic = Topic {
    title: "Common Lisp numbers",
    primitives: &[
        Primitive::new(
            "(NUMERATOR rational)",
            One(|lisp, x| rational(lisp, x).and_then(|x| lisp.big_integer(&x.numerator))),
            "What is above the line, in lowest terms.",
            "",
        ),
        Primitive::new(
            "(DENOMINATOR rational)",
            One(|lisp, x| rational(lisp, x).and_then(|x| lisp.big_integer(&x.denominator))),
            "What is below the line, in lowest terms.",
            "",
        ),
        Primitive::new(
            "(RATIONAL number)",
            One(|lisp, x| match x.as_float().and_then(Ratio::of_float) {
                Some(ratio) => lisp.ratio(ratio),
                None => rational(lisp, x).and(Ok(x)),
            }),
            "The integer or ratio that a number is exactly equal to.",
            "",
        ),
        Primitive::new(
            "(INTEGER-LENGTH integer)",
            One(|lisp, x| significant_bits(lisp, x).map(|bits| Value::count(bits.bit_len()))),
            "The bits that an integer needs, apart from its sign.",
            "",
        ),
        Primitive::new(
            "(LOGCOUNT integer)",
            One(|lisp, x| significant_bits(lisp, x).map(|bits| Value::count(bits.count_ones()))),
            "The ones in an integer, or the zeros in a negative one.",
            "",
        ),
        // Unlike Standard Lisp's =, it takes only numbers.
        Primitive::private(
            "(=/2 a b)",
            Two(|lisp, a, b| Ok(compare(lisp, a, b)?.is_some_and(|order| order.is_eq()).into())),
        )
        .doing(Operation::SameNumber),
        Primitive::private("(EXACT-QUOTIENT a b)", Two(exact_quotient)),
        Primitive::private("(ROUNDED-QUOTIENT a b direction)", Three(rounded_quotient)),
        Primitive::private("(FLOAT-DIGITS-TEXT number scientific)", Two(digits)),
    ],
};

/// A one for each bit that differs from the sign.
fn significant_bits(lisp: &mut Lisp, integer: Value) -> Outcome<UBig> {
    let integer = lisp.big(integer)?;
    Ok(if integer < IBig::ZERO { !integer } else { integer }.unsigned_abs())
}

fn rational(lisp: &mut Lisp, value: Value) -> Outcome<Ratio> {
    Ratio::of(value).ok_or_else(|| lisp.expected("a rational number", value))
}

fn exact_quotient(lisp: &mut Lisp, a: Value, b: Value) -> Outcome {
    // Standard Lisp's is quicker where it is exact, and knows what to say of a zero.
    let rest = a.as_fixnum().zip(b.as_fixnum()).and_then(|(a, b)| a.checked_rem(b));
    if rest == Some(0) || b == Value::ZERO {
        return quotient(lisp, a, b);
    }
    match Ratio::of(a).zip(Ratio::of(b)) {
        Some((a, b)) => a.over(lisp, b).and_then(|ratio| lisp.reduced_ratio(ratio)),
        None => quotient(lisp, a, b),
    }
}

/// The direction is `:UP`, `:DOWN`, `:NEAREST`, or anything else for towards zero.
fn rounded_quotient(lisp: &mut Lisp, a: Value, b: Value, direction: Value) -> Outcome {
    let Ratio { numerator, denominator } = match Ratio::of(a).zip(Ratio::of(b)) {
        Some((a, divisor)) if b != Value::ZERO => a.roughly_over(lisp, divisor)?,
        _ => {
            let inexact = quotient(lisp, a, b)?;
            Ratio::of_float(lisp.number(inexact)?)
                .ok_or_else(|| lisp.expected("a finite number", inexact))?
        }
    };
    let (whole, rest) = lisp.division(numerator, &denominator)?;
    let away = rest.signum();
    let goes_away = if is_named(direction, ":NEAREST") {
        let twice = rest.abs() << 1;
        twice > denominator || twice == denominator && whole.bit(0)
    } else {
        is_named(direction, if rest < IBig::ZERO { ":DOWN" } else { ":UP" })
    };
    lisp.big_integer(&if goes_away { whole + away } else { whole })
}

/// The shortest digits that read back, with an exponent unless `scientific` is nil. An integer
/// there is how many places to give.
fn digits(lisp: &mut Lisp, number: Value, scientific: Value) -> Outcome {
    let number = lisp.number(number)?;
    let text = match scientific {
        Value::NIL => format!("{number}"),
        Value::T => format!("{number:e}"),
        places => format!("{number:.*e}", lisp.within(places, 0..=1000)? as usize),
    };
    lisp.new_string(&text)
}
