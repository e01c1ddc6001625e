//! Ratios whose parts are fixnums, as most are. Their cross products fit in two words.

use scute_heap::{Kind, Value};

use super::euclid::euclid;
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
        let divisor = euclid(self.above.unsigned_abs(), self.below.unsigned_abs()) as i128;
        let mut reduce = |part: i128| {
            let part = part * self.below.signum() / divisor;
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
