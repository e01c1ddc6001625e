//! The four operations and comparison, each tried on fixnums, then in place, then in general.

use core::cmp::Ordering;

use dashu_int::IBig;
use scute_heap::{Kind, Value};

use super::complex::{self, Parts};
use super::fraction::Fraction;
use super::limbs::{self, Limbs};
use super::schoolbook;
use super::{EXACT_BITS, Ratio, big_of};
use crate::Lisp;
use crate::base::error::Outcome;

enum Operands {
    Integers(IBig, IBig),
    Ratios(Ratio, Ratio),
    Floats(f64, f64),
}

fn operands(lisp: &mut Lisp, a: Value, b: Value) -> Outcome<Operands> {
    if !a.is_float() && !b.is_float() {
        if let (Some(a), Some(b)) = (big_of(a), big_of(b)) {
            return Ok(Operands::Integers(a, b));
        }
        if let (Some(a), Some(b)) = (Ratio::of(a), Ratio::of(b)) {
            return Ok(Operands::Ratios(a, b));
        }
    }
    Ok(Operands::Floats(lisp.number(a)?, lisp.number(b)?))
}

type OnParts = fn(Parts, &mut Lisp, Parts) -> Outcome<Parts>;

/// How one operation is done on each kind of number.
struct Methods {
    integers: fn(&mut Lisp, IBig, IBig) -> Outcome<IBig>,
    ratios: fn(Ratio, &mut Lisp, Ratio) -> Outcome<Ratio>,
    floats: fn(f64, f64) -> f64,
    parts: Option<OnParts>,
}

const PLUS: Methods = Methods {
    integers: |_, a, b| Ok(a + b),
    ratios: Ratio::plus,
    floats: |a, b| a + b,
    parts: Some(Parts::plus),
};
const DIFFERENCE: Methods = Methods {
    integers: |_, a, b| Ok(a - b),
    ratios: Ratio::minus,
    floats: |a, b| a - b,
    parts: Some(Parts::minus),
};
const TIMES: Methods = Methods {
    integers: |lisp, a, b| lisp.product(&a, &b),
    ratios: Ratio::times,
    floats: |a, b| a * b,
    parts: Some(Parts::times),
};
const QUOTIENT: Methods = Methods {
    integers: |lisp, a, b| lisp.whole_quotient(a, &b),
    ratios: Ratio::over,
    floats: |a, b| a / b,
    parts: Some(Parts::over),
};
const REMAINDER: Methods = Methods {
    integers: |lisp, a, b| Ok(lisp.division(a, &b)?.1),
    ratios: Ratio::remainder,
    floats: libm::fmod,
    parts: None,
};

#[inline(never)]
fn general(lisp: &mut Lisp, a: Value, b: Value, methods: &Methods) -> Outcome {
    if let (Some(a), Some(b)) = (a.as_float(), b.as_float()) {
        return lisp.float((methods.floats)(a, b));
    }
    if let Some(parts) = methods.parts.filter(|_| a.is(Kind::Complex) || b.is(Kind::Complex)) {
        return complex::combine(lisp, a, b, parts);
    }
    match operands(lisp, a, b)? {
        Operands::Integers(a, b) => {
            (methods.integers)(lisp, a, b).and_then(|n| lisp.big_integer(&n))
        }
        Operands::Ratios(a, b) => {
            (methods.ratios)(a, lisp, b).and_then(|it| lisp.reduced_ratio(it))
        }
        Operands::Floats(a, b) => lisp.float((methods.floats)(a, b)),
    }
}

#[inline(always)]
fn small(a: Value, b: Value, operation: impl Fn(i64, i64) -> Option<i64>) -> Option<Outcome> {
    Value::fixnum(operation(a.as_fixnum()?, b.as_fixnum()?)?).map(Ok)
}

#[inline(never)]
fn in_place<T>(
    lisp: &mut Lisp,
    a: Value,
    b: Value,
    operation: impl Fn(&mut Lisp, Limbs, Limbs) -> Option<T>,
) -> Option<T> {
    operation(lisp, Limbs::of(a, &mut 0)?, Limbs::of(b, &mut 0)?)
}

pub fn plus(lisp: &mut Lisp, a: Value, b: Value) -> Outcome {
    small(a, b, |a, b| Some(a + b))
        .or_else(|| in_place(lisp, a, b, |lisp, a, b| Some(limbs::add(lisp, a, b))))
        .or_else(|| Fraction::combine(lisp, a, b, Fraction::plus))
        .unwrap_or_else(|| general(lisp, a, b, &PLUS))
}

pub fn difference(lisp: &mut Lisp, a: Value, b: Value) -> Outcome {
    small(a, b, |a, b| Some(a - b))
        .or_else(|| in_place(lisp, a, b, |lisp, a, b| Some(limbs::add(lisp, a, b.negated()))))
        .or_else(|| Fraction::combine(lisp, a, b, Fraction::minus))
        .unwrap_or_else(|| general(lisp, a, b, &DIFFERENCE))
}

pub fn times(lisp: &mut Lisp, a: Value, b: Value) -> Outcome {
    small(a, b, i64::checked_mul)
        .or_else(|| in_place(lisp, a, b, schoolbook::multiply))
        .or_else(|| Fraction::combine(lisp, a, b, Fraction::times))
        .unwrap_or_else(|| general_product(lisp, a, b))
}

/// Refuses a product that is sure to be too big before working it out.
fn general_product(lisp: &mut Lisp, a: Value, b: Value) -> Outcome {
    if let (Some((_, a)), Some((_, b))) = (a.as_bignum(), b.as_bignum()) {
        lisp.check_integer_size(64 * (a.len() + b.len() - 1))?;
    }
    general(lisp, a, b, &TIMES)
}

fn check_divisor(lisp: &mut Lisp, dividend: Value, divisor: Value) -> Outcome<()> {
    if divisor == Value::ZERO || divisor.as_float() == Some(0.0) {
        Parts::of(lisp, dividend)?;
        return Err(lisp.division_by_zero([dividend, divisor]));
    }
    Ok(())
}

/// Truncates towards zero.
pub fn quotient(lisp: &mut Lisp, a: Value, b: Value) -> Outcome {
    check_divisor(lisp, a, b)?;
    small(a, b, i64::checked_div)
        .or_else(|| in_place(lisp, a, b, schoolbook::quotient))
        .unwrap_or_else(|| general(lisp, a, b, &QUOTIENT))
}

/// Gives a ratio where [`quotient`] would truncate.
pub fn exact_quotient(lisp: &mut Lisp, a: Value, b: Value) -> Outcome {
    let rest = a.as_fixnum().zip(b.as_fixnum()).and_then(|(a, b)| a.checked_rem(b));
    if rest == Some(0) || b == Value::ZERO {
        return quotient(lisp, a, b);
    }
    if let Some(ratio) = Fraction::combine(lisp, a, b, Fraction::over) {
        return ratio;
    }
    match Ratio::of(a).zip(Ratio::of(b)) {
        Some((a, b)) => a.over(lisp, b).and_then(|ratio| lisp.reduced_ratio(ratio)),
        None => quotient(lisp, a, b),
    }
}

/// Unlike a difference from zero, it turns the sign of 0.0.
pub fn negative(lisp: &mut Lisp, number: Value) -> Outcome {
    match number.as_float() {
        Some(number) => lisp.float(-number),
        None if number.is(Kind::Complex) => Parts::of(lisp, number)?.negated(lisp)?.joined(lisp),
        None => difference(lisp, Value::ZERO, number),
    }
}

/// Has the sign of the dividend.
pub fn remainder(lisp: &mut Lisp, a: Value, b: Value) -> Outcome {
    check_divisor(lisp, a, b)?;
    small(a, b, i64::checked_rem)
        .or_else(|| in_place(lisp, a, b, schoolbook::remainder))
        .unwrap_or_else(|| general(lisp, a, b, &REMAINDER))
}

/// `None` if either is not-a-number.
#[inline(always)]
pub fn compare(lisp: &mut Lisp, a: Value, b: Value) -> Outcome<Option<Ordering>> {
    match (a.as_fixnum(), b.as_fixnum()) {
        (Some(a), Some(b)) => Ok(Some(a.cmp(&b))),
        _ => compare_general(lisp, a, b),
    }
}

#[inline(never)]
fn compare_general(lisp: &mut Lisp, a: Value, b: Value) -> Outcome<Option<Ordering>> {
    if let Some(order) = in_place(lisp, a, b, |_, a, b| Some(a.compare(b))) {
        return Ok(Some(order));
    }
    Ok(match operands(lisp, a, b)? {
        Operands::Integers(a, b) => Some(a.cmp(&b)),
        Operands::Ratios(a, b) => Some(a.compare(lisp, b)?),
        // Rounding to a float can make two numbers equal, but never puts them out of order.
        Operands::Floats(x, y) if x != y || is_a_float_exactly(a) && is_a_float_exactly(b) => {
            x.partial_cmp(&y)
        }
        Operands::Floats(x, _) => match (Ratio::exactly(a), Ratio::exactly(b)) {
            (Some(a), Some(b)) => Some(a.compare(lisp, b)?),
            // One is an infinity, which is further from zero than the other.
            (None, _) => x.partial_cmp(&0.0),
            (_, None) => 0.0.partial_cmp(&x),
        },
    })
}

fn is_a_float_exactly(number: Value) -> bool {
    number.is_float() || number.as_fixnum().is_some_and(|small| small.abs() >> EXACT_BITS == 0)
}
