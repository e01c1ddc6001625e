//! Ratios whose parts are fixnums, as most are. Their cross products fit in two words.

use scute_heap::{Kind, Value};

use super::euclid::{euclid, euclid_of_words};
use crate::Lisp;
use crate::base::error::Outcome;

/// Not always in lowest terms, and either part may have the sign.
#[derive(Clone, Copy)]
pub struct Fraction {
    above: i128,
    below: i128,
}

impl Fraction {
    #[inline]
    fn of(value: Value) -> Option<Fraction> {
        let (above, below) = match value.as_record(Kind::Ratio) {
            Some(parts) => (parts.get(0).as_fixnum()?, parts.get(1).as_fixnum()?),
            None => (value.as_fixnum()?, 1),
        };
        Some(Fraction { above: above.into(), below: below.into() })
    }

    /// `None` unless both are such ratios or fixnums, and the result is defined.
    #[inline]
    pub fn combine(
        lisp: &mut Lisp,
        a: Value,
        b: Value,
        operation: impl Fn(Fraction, Fraction) -> Fraction,
    ) -> Option<Outcome> {
        let result = operation(Fraction::of(a)?, Fraction::of(b)?);
        (result.below != 0).then(|| result.store(lisp))
    }

    pub fn plus(self, other: Fraction) -> Fraction {
        let above = self.above * other.below + other.above * self.below;
        Fraction { above, below: self.below * other.below }
    }

    pub fn minus(self, other: Fraction) -> Fraction {
        self.plus(Fraction { above: -other.above, ..other })
    }

    pub fn times(self, other: Fraction) -> Fraction {
        Fraction { above: self.above * other.above, below: self.below * other.below }
    }

    pub fn over(self, other: Fraction) -> Fraction {
        self.times(Fraction { above: other.below, below: other.above })
    }

    fn store(self, lisp: &mut Lisp) -> Outcome {
        if let (Ok(above), Ok(below)) = (i64::try_from(self.above), i64::try_from(self.below))
            && let Some((above, below)) = lowest_terms(above, below)
        {
            return lisp.ratio_of_parts(above, below);
        }
        let divisor = euclid(self.above.unsigned_abs(), self.below.unsigned_abs()) as i128;
        let mut reduce = |part: i128| {
            let part = exact_quotient(part * self.below.signum(), divisor);
            match i64::try_from(part) {
                Ok(part) => lisp.integer(part),
                Err(_) => lisp.big_integer(&part.into()),
            }
        };
        let numerator = reduce(self.above)?;
        let denominator = reduce(self.below)?;
        lisp.ratio_of_parts(numerator, denominator)
    }
}

/// `None` unless both parts are then fixnums.
#[inline]
fn lowest_terms(above: i64, below: i64) -> Option<(Value, Value)> {
    let divisor =
        i64::try_from(euclid_of_words(above.unsigned_abs(), below.unsigned_abs())).ok()?;
    let reduce = |part: i64| Value::fixnum(part.checked_div(divisor * below.signum())?);
    Some((reduce(above)?, reduce(below)?))
}

/// The divisor is positive and leaves no remainder. So a quotient that fits a word is the product
/// of the low word and the divisor's inverse, which costs less than a division of two words.
fn exact_quotient(dividend: i128, divisor: i128) -> i128 {
    let magnitude = dividend.unsigned_abs();
    if magnitude >> 64 >= divisor as u128 {
        return dividend / divisor;
    }
    let twos = divisor.trailing_zeros();
    let odd = (divisor >> twos) as u64;
    // Each step doubles the number of bits that are right, from five.
    let improve =
        |inverse: u64, _| inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
    let inverse = (0..4).fold(odd.wrapping_mul(3) ^ 2, improve);
    i128::from(((magnitude >> twos) as u64).wrapping_mul(inverse)) * dividend.signum()
}
