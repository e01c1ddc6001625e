//! The maths library. Angles are in radians.

use dashu_base::Sign;
use scute_heap::Value;

use super::Code::{One, Two, Zero};
use super::{Operation, Primitive, Topic};
use crate::Lisp;
use crate::base::error::Outcome;

pub const MATHS: Topic = Topic {
    title: "Maths",
    primitives: &[
        Primitive::new(
            "(sqrt x)",
            One(|lisp, x| apply(lisp, x, libm::sqrt)),
            "The square root, as a float.",
            "(sqrt 16) => 4.0",
        )
        .doing(Operation::SquareRoot),
        Primitive::new(
            "(cbrt x)",
            One(|lisp, x| apply(lisp, x, libm::cbrt)),
            "The cube root.",
            "(cbrt 27) => 3.0",
        ),
        Primitive::new(
            "(exp x)",
            One(|lisp, x| apply(lisp, x, libm::exp)),
            "Raises e to a power.",
            "(exp 1) => 2.718281828459",
        )
        .doing(Operation::GiveFloat),
        Primitive::new(
            "(log x)",
            One(|lisp, x| logarithm(lisp, x, libm::log)),
            "The natural logarithm.",
            "(log 1) => 0.0",
        )
        .doing(Operation::GiveFloat),
        Primitive::new(
            "(log10 x)",
            One(|lisp, x| logarithm(lisp, x, libm::log10)),
            "The logarithm to base 10.",
            "(log10 1000) => 3.0",
        ),
        Primitive::new(
            "(log2 x)",
            One(|lisp, x| logarithm(lisp, x, libm::log2)),
            "The logarithm to base 2.",
            "(log2 (expt 2 5000)) => 5000.0",
        ),
        Primitive::new(
            "(sin x)",
            One(|lisp, x| apply(lisp, x, libm::sin)),
            "The sine of an angle in radians.",
            "(sin (quotient (pi) 2)) => 1.0",
        )
        .doing(Operation::GiveFloat),
        Primitive::new(
            "(cos x)",
            One(|lisp, x| apply(lisp, x, libm::cos)),
            "The cosine of an angle in radians.",
            "(cos 0) => 1.0",
        )
        .doing(Operation::GiveFloat),
        Primitive::new(
            "(tan x)",
            One(|lisp, x| apply(lisp, x, libm::tan)),
            "The tangent of an angle in radians.",
            "(tan (quotient (pi) 4)) => 1.0",
        )
        .doing(Operation::GiveFloat),
        Primitive::new(
            "(asin x)",
            One(|lisp, x| apply(lisp, x, libm::asin)),
            "The angle whose sine is x.",
            "(asin 1) => 1.5707963267949",
        ),
        Primitive::new(
            "(acos x)",
            One(|lisp, x| apply(lisp, x, libm::acos)),
            "The angle whose cosine is x.",
            "(acos 1) => 0.0",
        ),
        Primitive::new(
            "(atan x)",
            One(|lisp, x| apply(lisp, x, libm::atan)),
            "The angle whose tangent is x.",
            "(times 4 (atan 1)) => 3.1415926535898",
        )
        .doing(Operation::GiveFloat),
        Primitive::new(
            "(sinh x)",
            One(|lisp, x| apply(lisp, x, libm::sinh)),
            "The hyperbolic sine.",
            "(sinh 1) => 1.1752011936438",
        ),
        Primitive::new(
            "(cosh x)",
            One(|lisp, x| apply(lisp, x, libm::cosh)),
            "The hyperbolic cosine.",
            "(cosh 0) => 1.0",
        ),
        Primitive::new(
            "(tanh x)",
            One(|lisp, x| apply(lisp, x, libm::tanh)),
            "The hyperbolic tangent.",
            "(tanh 100) => 1.0",
        ),
        Primitive::new(
            "(asinh x)",
            One(|lisp, x| apply(lisp, x, libm::asinh)),
            "The inverse of sinh.",
            "(asinh (sinh 2)) => 2.0",
        ),
        Primitive::new(
            "(acosh x)",
            One(|lisp, x| apply(lisp, x, libm::acosh)),
            "The inverse of cosh.",
            "(acosh 1) => 0.0",
        ),
        Primitive::new(
            "(atanh x)",
            One(|lisp, x| apply(lisp, x, libm::atanh)),
            "The inverse of tanh.",
            "(atanh (tanh 0.5)) => 0.5",
        ),
        Primitive::new(
            "(atan2 y x)",
            Two(|lisp, y, x| apply_two(lisp, y, x, libm::atan2)),
            "The direction of the point (x, y), from minus pi to pi.",
            "(atan2 0 -1) => 3.1415926535898",
        )
        .doing(Operation::GiveFloat),
        Primitive::new(
            "(hypot x y)",
            Two(|lisp, x, y| apply_two(lisp, x, y, libm::hypot)),
            "The distance of the point (x, y) from the origin.",
            "(hypot 3 4) => 5.0",
        )
        .doing(Operation::GiveFloat),
        Primitive::new(
            "(pi)",
            Zero(|lisp| lisp.float(core::f64::consts::PI)),
            "Half a turn, in radians.",
            "(pi) => 3.1415926535898",
        )
        .doing(Operation::GiveFloat),
        Primitive::new(
            "(isqrt integer)",
            One(integer_root),
            "The square root, rounded down to an integer.",
            "(isqrt 99) => 9",
        ),
    ],
};

fn apply(lisp: &mut Lisp, argument: Value, function: fn(f64) -> f64) -> Outcome {
    let x = lisp.number(argument)?;
    match function(x) {
        y if y.is_nan() && !x.is_nan() => {
            Err(lisp.expected("a number for which it is real", argument))
        }
        y => lisp.float(y),
    }
}

fn apply_two(lisp: &mut Lisp, a: Value, b: Value, function: fn(f64, f64) -> f64) -> Outcome {
    let result = function(lisp.number(a)?, lisp.number(b)?);
    lisp.float(result)
}

fn logarithm(lisp: &mut Lisp, argument: Value, log: fn(f64) -> f64) -> Outcome {
    match (lisp.number(argument)?, argument.as_bignum()) {
        (..=0.0, _) => Err(lisp.expected("a positive number", argument)),
        // An integer may be too big for a float, though its logarithm is not.
        (f64::INFINITY, Some((_, [lower @ .., next, top]))) => {
            let leading = (u128::from(*top) << 64 | u128::from(*next)) as f64;
            lisp.float(log(leading) + log(2.0) * (64 * lower.len()) as f64)
        }
        (x, _) => lisp.float(log(x)),
    }
}

fn integer_root(lisp: &mut Lisp, argument: Value) -> Outcome {
    match lisp.big(argument)?.into_parts() {
        (Sign::Positive, magnitude) => {
            lisp.square_root(&magnitude).and_then(|root| lisp.big_integer(&root.into()))
        }
        (Sign::Negative, _) => Err(lisp.expected("an integer that is not negative", argument)),
    }
}
