//! Exact fractions. Only Common Lisp makes them, but the arithmetic of both dialects takes them.
//!
//! In the heap a ratio is two integers in lowest terms, the second of them above one.

use core::cmp::Ordering;

use dashu_base::{BitTest, DivRem, Gcd, Sign, UnsignedAbs};
use dashu_int::IBig;
use scute_heap::{Kind, Placement, Value};

use super::big_of;
use crate::{Lisp, Outcome};

/// Not always in lowest terms. The denominator is positive.
pub struct Ratio {
    pub numerator: IBig,
    pub denominator: IBig,
}

impl Ratio {
    /// Any ratio or integer, copied out of the heap.
    pub fn of(value: Value) -> Option<Ratio> {
        let (numerator, denominator) = match value.as_record(Kind::Ratio) {
            Some(parts) => (big_of(parts.get(0))?, big_of(parts.get(1))?),
            None => (big_of(value)?, IBig::ONE),
        };
        (denominator > IBig::ZERO).then_some(Ratio { numerator, denominator })
    }

    pub fn plus(self, other: Ratio) -> Ratio {
        Ratio {
            numerator: self.numerator * &other.denominator + other.numerator * &self.denominator,
            denominator: self.denominator * other.denominator,
        }
    }

    pub fn minus(self, other: Ratio) -> Ratio {
        self.plus(Ratio { numerator: -other.numerator, ..other })
    }

    pub fn times(self, other: Ratio) -> Ratio {
        Ratio {
            numerator: self.numerator * other.numerator,
            denominator: self.denominator * other.denominator,
        }
    }

    /// `other` is not zero.
    pub fn over(self, other: Ratio) -> Ratio {
        let sign = other.numerator.sign();
        self.times(Ratio {
            numerator: other.denominator * sign,
            denominator: other.numerator * sign,
        })
    }

    /// Has the sign of `self`. `other` is not zero.
    pub fn remainder(self, other: Ratio) -> Ratio {
        Ratio {
            numerator: (self.numerator * &other.denominator)
                % (other.numerator * &self.denominator),
            denominator: self.denominator * other.denominator,
        }
    }

    pub fn compare(self, other: Ratio) -> Ordering {
        self.minus(other).numerator.cmp(&IBig::ZERO)
    }

    /// Either part may be far too big for a float.
    pub fn nearest_float(self) -> f64 {
        let sign = if self.numerator.sign() == Sign::Negative { -1.0 } else { 1.0 };
        let (above, below) = (self.numerator.unsigned_abs(), self.denominator.unsigned_abs());
        // Leaves a quotient with some bits to spare, the last of which says if any were lost.
        let (raise, lower) = (below.bit_len() + 64, above.bit_len());
        let (quotient, rest) = (above << raise).div_rem(below << lower);
        let quotient = quotient | u8::from(!rest.is_zero());
        sign * libm::ldexp(quotient.to_f64().value(), lower as i32 - raise as i32)
    }
}

impl Lisp {
    /// An integer if it comes to one.
    pub fn ratio(&mut self, Ratio { numerator, denominator }: Ratio) -> Outcome {
        let divisor = IBig::from((&numerator).gcd(&denominator));
        let numerator = self.big_integer(&(numerator / &divisor))?;
        if denominator == divisor {
            return Ok(numerator);
        }
        let denominator = self.big_integer(&(denominator / divisor))?;
        let ratio = self.heap.record(Kind::Ratio, 2, numerator, Placement::Movable)?;
        ratio.set(1, denominator);
        Ok(ratio.into())
    }
}
