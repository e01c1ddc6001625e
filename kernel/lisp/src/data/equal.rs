//! The kinds of sameness. Two more of Common Lisp's are in `common_equal.rs`.

use scute_heap::{Kind, Value};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::data::array::string_of;
use crate::data::number::Ratio;

/// Identity. A float has none apart from its bits, since compiled code unpacks and repacks it.
#[inline]
pub fn eq(a: Value, b: Value) -> bool {
    a == b || a.is_float() && a.as_float().map(f64::to_bits) == b.as_float().map(f64::to_bits)
}

/// Identity, or numbers of one type and value.
#[inline]
pub fn eqn(a: Value, b: Value) -> bool {
    eq(a, b)
        || a.is_float() && a.as_float() == b.as_float()
        || a.is(Kind::Bignum) && a.as_bignum() == b.as_bignum()
        || a.is(Kind::Ratio) && same_ratio(a, b)
        || a.is(Kind::Complex) && same_complex(a, b, eqn)
}

/// Like [`eqn`], but tells 0.0 from -0.0.
#[inline]
pub fn eql(a: Value, b: Value) -> bool {
    eq(a, b)
        || match a.kind() {
            Some(Kind::Bignum) => a.as_bignum() == b.as_bignum(),
            Some(Kind::Ratio) => same_ratio(a, b),
            Some(Kind::Complex) => same_complex(a, b, eql),
            _ => false,
        }
}

/// Whether both are strings, of any kind, with the same characters.
#[inline(never)]
pub(super) fn same_string(a: Value, b: Value) -> bool {
    if let Some((left, right)) = a.as_str().zip(b.as_str()) {
        return left == right;
    }
    string_of(a).zip(string_of(b)).is_some_and(|(left, right)| {
        left.active_length() == right.active_length() && left.characters().eq(right.characters())
    })
}

#[inline(never)]
fn same_complex(a: Value, b: Value, same: fn(Value, Value) -> bool) -> bool {
    let parts = a.as_record(Kind::Complex).zip(b.as_record(Kind::Complex));
    parts.is_some_and(|(a, b)| same(a.get(0), b.get(0)) && same(a.get(1), b.get(1)))
}

#[inline(never)]
fn same_ratio(a: Value, b: Value) -> bool {
    let parts = |ratio| Ratio::of(ratio).map(|ratio| (ratio.numerator, ratio.denominator));
    parts(a) == parts(b)
}

impl Lisp {
    pub fn equal(&mut self, a: Value, b: Value) -> Outcome<bool> {
        self.equal_polling::<false>(a, b)
    }

    /// Other tasks may run meanwhile.
    pub(crate) fn equal_at_leisure(&mut self, a: Value, b: Value) -> Outcome<bool> {
        self.equal_polling::<true>(a, b)
    }

    fn equal_polling<const IS_SAFE: bool>(&mut self, mut a: Value, mut b: Value) -> Outcome<bool> {
        let poll = if IS_SAFE { Lisp::safe_point } else { Lisp::poll };
        while let (Some(left), Some(right)) = (a.as_pair(), b.as_pair()) {
            if a == b {
                return Ok(true);
            }
            poll(self)?;
            if left.car() != right.car()
                && !self.equal_polling::<IS_SAFE>(left.car(), right.car())?
            {
                return Ok(false);
            }
            (a, b) = (left.cdr(), right.cdr());
        }
        match (a.as_record(Kind::Vector), b.as_record(Kind::Vector)) {
            (Some(left), Some(right)) if a != b && left.len() == right.len() => {
                for index in 0..left.len() {
                    poll(self)?;
                    if !self.equal_polling::<IS_SAFE>(left.get(index), right.get(index))? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            _ => Ok(eqn(a, b)
                || matches!(a.kind(), Some(Kind::String | Kind::WideString | Kind::Instance))
                    && same_string(a, b)
                || a.is(Kind::Bytes) && a.as_bytes() == b.as_bytes()),
        }
    }
}
