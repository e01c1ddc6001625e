//! Roots, logarithms and trigonometry, over real and complex numbers.

use core::f64::consts::{FRAC_PI_2, LN_2};

use dashu_base::{BitTest, UnsignedAbs};
use num_complex::Complex64;
use scute_heap::Kind;
use scute_lisp::number::{Parts, Ratio};
use scute_lisp::primitives::Code::{One, Two};
use scute_lisp::primitives::{Operation, Primitive, Topic};
use scute_lisp::{Cause, Lisp, Outcome, Value};

/// Declares a function by how it is done for a real number, and for a complex one.
macro_rules! function {
    ($usage:literal, $real:expr, $complex:expr, $help:literal) => {
        Primitive::new($usage, One(|lisp, z| apply(lisp, z, $real, $complex)), $help, "")
            .doing(Operation::GiveFloat)
    };
}

pub const IRRATIONAL: Topic = Topic {
    title: "Common Lisp numbers",
    primitives: &[
        Primitive::new(
            "(SQRT number)",
            One(|lisp, z| apply(lisp, z, libm::sqrt, Complex64::sqrt)),
            "The square root, as a float, or as a complex number if it must be.",
            "",
        )
        .doing(Operation::SquareRoot),
        function!("(EXP number)", exp, Complex64::exp, "Raises e to a power."),
        function!("(SIN radians)", libm::sin, Complex64::sin, "The sine."),
        function!("(COS radians)", libm::cos, Complex64::cos, "The cosine."),
        function!("(TAN radians)", libm::tan, tangent, "The tangent."),
        function!("(ASIN number)", libm::asin, arc_sine, "The angle that has this sine."),
        function!("(ACOS number)", libm::acos, arc_cosine, "The angle that has this cosine."),
        function!("(SINH number)", libm::sinh, Complex64::sinh, "The hyperbolic sine."),
        function!("(COSH number)", libm::cosh, Complex64::cosh, "The hyperbolic cosine."),
        function!("(TANH number)", libm::tanh, hyperbolic_tangent, "The hyperbolic tangent."),
        function!("(ASINH number)", libm::asinh, area_sine, "The opposite of sinh."),
        function!("(ACOSH number)", libm::acosh, Complex64::acosh, "The opposite of cosh."),
        function!("(ATANH number)", libm::atanh, Complex64::atanh, "The opposite of tanh."),
        Primitive::private(
            "(ATAN/1 number)",
            One(|lisp, z| apply(lisp, z, libm::atan, Complex64::atan)),
        )
        .doing(Operation::GiveFloat),
        Primitive::private("(LOG/1 number)", One(logarithm)).doing(Operation::GiveFloat),
        Primitive::private("(FLOAT-POWER base power)", Two(power)),
    ],
};

fn complex(lisp: &mut Lisp, number: Value) -> Outcome<Complex64> {
    let Parts(real, imaginary) = Parts::of(lisp, number)?;
    Ok(Complex64::new(lisp.number(real)?, lisp.number(imaginary)?))
}

fn store(lisp: &mut Lisp, number: Complex64) -> Outcome {
    Parts(lisp.float(number.re)?, lisp.float(number.im)?).joined(lisp)
}

/// A real number for which the function is not real is taken as complex.
#[inline(always)]
fn apply(
    lisp: &mut Lisp,
    argument: Value,
    of_real: fn(f64) -> f64,
    of_complex: fn(Complex64) -> Complex64,
) -> Outcome {
    if !argument.is(Kind::Complex) {
        let x = lisp.number(argument)?;
        let y = of_real(x);
        if !y.is_nan() || x.is_nan() {
            return lisp.float(y);
        }
    }
    complex(lisp, argument).and_then(|z| store(lisp, of_complex(z)))
}

fn logarithm(lisp: &mut Lisp, argument: Value) -> Outcome {
    let z = complex(lisp, argument)?;
    let size = match z.norm() {
        size if size.is_normal() || argument.is_float() => libm::log(size),
        size => Ratio::of(argument).map_or(libm::log(size), logarithm_of_size),
    };
    if size == f64::NEG_INFINITY {
        return Err(lisp.refusal_of(Cause::DivisionByZero, "zero has no logarithm"));
    }
    if argument.is(Kind::Complex) || z.re.is_sign_negative() {
        return store(lisp, Complex64::new(size, z.arg()));
    }
    lisp.float(size)
}

/// A rational number may be too big or too small for a float, though its logarithm is not.
fn logarithm_of_size(ratio: Ratio) -> f64 {
    let [above, below] = [ratio.numerator, ratio.denominator].map(|part| {
        let part = part.unsigned_abs();
        let shift = part.bit_len().saturating_sub(64);
        libm::log((part >> shift).to_f64().value()) + shift as f64 * LN_2
    });
    above - below
}

/// The base is not zero.
fn power(lisp: &mut Lisp, base: Value, exponent: Value) -> Outcome {
    let (z, w) = (complex(lisp, base)?, complex(lisp, exponent)?);
    let are_real = !base.is(Kind::Complex) && !exponent.is(Kind::Complex);
    match libm::pow(z.re, w.re) {
        real if are_real && !real.is_nan() => lisp.float(real),
        _ => store(lisp, (z.ln() * w).exp()),
    }
}

/// Far from the imaginary axis the usual formula divides one infinity by another.
fn hyperbolic_tangent(z: Complex64) -> Complex64 {
    if z.re.abs() > 300.0 { Complex64::new(z.re.signum(), 0.0) } else { z.tanh() }
}

/// Multiplies by i.
fn turned(z: Complex64) -> Complex64 {
    Complex64::new(-z.im, z.re)
}

fn tangent(z: Complex64) -> Complex64 {
    -turned(hyperbolic_tangent(turned(z)))
}

/// The function is odd, and on the right its formula subtracts nothing.
fn area_sine(z: Complex64) -> Complex64 {
    if z.re < 0.0 { -(-z).asinh() } else { z.asinh() }
}

fn arc_sine(z: Complex64) -> Complex64 {
    -turned(area_sine(turned(z)))
}

fn arc_cosine(z: Complex64) -> Complex64 {
    FRAC_PI_2 - arc_sine(z)
}

/// The library's answer for 1 is out in its last place, and programs get e that way.
fn exp(x: f64) -> f64 {
    if x == 1.0 { core::f64::consts::E } else { libm::exp(x) }
}
