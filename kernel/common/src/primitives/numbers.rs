//! The parts of numbers, exact division, bits and random states.

use dashu_base::{Abs, BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use scute_heap::Kind;
use scute_lisp::number::{Parts, Ratio, exact_quotient, quotient, same_number};
use scute_lisp::primitives::Code::{One, Three, Two, Zero};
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
        Primitive::new(
            "(COMPLEXP x)",
            One(|_, x| Ok(x.is(Kind::Complex).into())),
            "Whether x is a complex number.",
            "",
        ),
        Primitive::new(
            "(REALPART number)",
            One(|lisp, number| Parts::of(lisp, number).map(|Parts(real, _)| real)),
            "The real part of a number.",
            "",
        ),
        Primitive::new(
            "(IMAGPART number)",
            One(|lisp, number| match number.as_float() {
                Some(real) => lisp.float(0.0 * real),
                None => Parts::of(lisp, number).map(|Parts(_, imaginary)| imaginary),
            }),
            "The imaginary part of a number, which for a real one is zero.",
            "",
        ),
        Primitive::private(
            "(COMPLEX/2 real imaginary)",
            Two(|lisp, x, y| Parts(x, y).joined(lisp)),
        ),
        Primitive::private(
            "(FLOAT-EXPONENT float)",
            One(|lisp, x| Ok(libm::frexp(lisp.number(x)?).1.into())),
        ),
        Primitive::private("(TIMES-POWER-OF-TWO float power)", Two(scaled)),
        Primitive::private(
            "(COPY-SIGN size sign)",
            Two(|lisp, size, sign| {
                let signed = libm::copysign(lisp.number(size)?, lisp.number(sign)?);
                lisp.float(signed)
            }),
        ),
        Primitive::private("(MACHINE-SEED)", Zero(|lisp| seed_value(lisp, lisp.random_state()))),
        Primitive::private("(RANDOM-FROM-SEED limit cell)", Two(random_from_seed)),
        // Unlike Standard Lisp's =, it takes only numbers.
        Primitive::private("(=/2 a b)", Two(|lisp, a, b| same_number(lisp, a, b).map(Value::from)))
            .doing(Operation::SameNumber),
        Primitive::private("(EXACT-QUOTIENT a b)", Two(exact_quotient)),
        Primitive::private("(ROUNDED-QUOTIENT a b direction)", Three(rounded_quotient)),
    ],
};

fn scaled(lisp: &mut Lisp, float: Value, power: Value) -> Outcome {
    let power = lisp.number(power)? as i32;
    let scaled = libm::ldexp(lisp.number(float)?, power);
    lisp.float(scaled)
}

fn seed_value(lisp: &mut Lisp, seed: u64) -> Outcome {
    lisp.big_integer(&seed.into())
}

/// The seed is in the car of the cell, and moves on.
fn random_from_seed(lisp: &mut Lisp, limit: Value, cell: Value) -> Outcome {
    let cell = lisp.pair(cell)?;
    let mut seed = u64::try_from(lisp.big(cell.car())?).unwrap_or_default();
    let number = lisp.random_below(limit, &mut seed)?;
    cell.set_car(seed_value(lisp, seed)?);
    Ok(number)
}

/// A one for each bit that differs from the sign.
fn significant_bits(lisp: &mut Lisp, integer: Value) -> Outcome<UBig> {
    let integer = lisp.big(integer)?;
    Ok(if integer < IBig::ZERO { !integer } else { integer }.unsigned_abs())
}

fn rational(lisp: &mut Lisp, value: Value) -> Outcome<Ratio> {
    Ratio::of(value).ok_or_else(|| lisp.expected("a rational number", value))
}

/// The direction is `:UP`, `:DOWN`, `:NEAREST`, or anything else for towards zero.
fn rounded_quotient(lisp: &mut Lisp, a: Value, b: Value, direction: Value) -> Outcome {
    let Ratio { numerator, denominator } = match Ratio::of(a).zip(Ratio::of(b)) {
        Some((a, divisor)) if b != Value::ZERO => a.roughly_over(lisp, divisor)?,
        _ => {
            [a, b].into_iter().try_for_each(|real| lisp.number(real).map(drop))?;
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
