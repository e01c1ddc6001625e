//! Big integers where they lie in the heap. Unless they are long, copying them out for a library
//! would cost more than the arithmetic. `schoolbook.rs` multiplies and divides them.

use core::cmp::Ordering;

use scute_heap::Value;

use crate::Lisp;
use crate::base::error::Outcome;

/// An integer as a sign and 64-bit limbs, lowest first, of which the highest is not zero.
#[derive(Clone, Copy)]
pub struct Limbs<'a> {
    pub is_negative: bool,
    pub limbs: &'a [u64],
}

impl<'a> Limbs<'a> {
    /// `spare` is where a fixnum's one limb is put.
    #[inline]
    pub fn of(value: Value, spare: &'a mut u64) -> Option<Self> {
        let Some(number) = value.as_fixnum() else {
            return value.as_bignum().map(|(is_negative, limbs)| Limbs { is_negative, limbs });
        };
        *spare = number.unsigned_abs();
        Some(Limbs {
            is_negative: number < 0,
            limbs: &core::slice::from_ref(spare)[..usize::from(number != 0)],
        })
    }

    pub fn negated(self) -> Self {
        Limbs { is_negative: !self.is_negative, ..self }
    }

    fn compare_size(self, other: Limbs) -> Ordering {
        let by_limbs = || self.limbs.iter().rev().cmp(other.limbs.iter().rev());
        self.limbs.len().cmp(&other.limbs.len()).then_with(by_limbs)
    }

    pub fn compare(self, other: Limbs) -> Ordering {
        match (self.is_negative, other.is_negative) {
            (false, false) => self.compare_size(other),
            (true, true) => other.compare_size(self),
            _ => other.is_negative.cmp(&self.is_negative),
        }
    }
}

/// `fill` must write every one of `length` limbs.
#[inline(always)]
pub fn build(
    lisp: &mut Lisp,
    is_negative: bool,
    length: usize,
    fill: impl FnOnce(&mut [u64]),
) -> Outcome {
    let number = lisp.heap.bignum_by(is_negative, length, fill)?;
    match number.as_bignum() {
        Some((_, limbs @ ([] | [_]))) => lisp.integer_of_words(is_negative, limbs),
        Some((_, limbs)) => lisp.check_integer_size(64 * limbs.len()).and(Ok(number)),
        None => Ok(number),
    }
}

/// Adds or subtracts limb by limb, and returns the last carry.
#[inline(always)]
fn ripple(
    result: &mut [u64],
    long: &[u64],
    short: &[u64],
    step: fn(u64, u64, bool) -> (u64, bool),
) -> bool {
    let mut carry = false;
    for (limb, (&a, &b)) in result.iter_mut().zip(long.iter().zip(short)) {
        (*limb, carry) = step(a, b, carry);
    }
    for (limb, &a) in result[short.len()..].iter_mut().zip(&long[short.len()..]) {
        (*limb, carry) = step(a, 0, carry);
    }
    carry
}

pub fn add(lisp: &mut Lisp, a: Limbs, b: Limbs) -> Outcome {
    let (long, short) = if a.compare_size(b).is_lt() { (b, a) } else { (a, b) };
    let length = long.limbs.len();
    build(lisp, long.is_negative, length + 1, |result| {
        result[length] = u64::from(match a.is_negative == b.is_negative {
            true => ripple(result, long.limbs, short.limbs, u64::carrying_add),
            false => ripple(result, long.limbs, short.limbs, u64::borrowing_sub),
        });
    })
}

/// Combines two integers bit by bit. `None` unless both are integers and neither is negative.
#[inline]
pub fn bitwise(
    lisp: &mut Lisp,
    a: Value,
    b: Value,
    combine: impl Fn(i64, i64) -> i64,
) -> Option<Outcome> {
    let (mut spare_a, mut spare_b) = (0, 0);
    let a = Limbs::of(a, &mut spare_a).filter(|a| !a.is_negative)?.limbs;
    let b = Limbs::of(b, &mut spare_b).filter(|b| !b.is_negative)?.limbs;
    let limb_of = |limbs: &[u64], index: usize| limbs.get(index).map_or(0, |&limb| limb as i64);
    Some(build(lisp, false, a.len().max(b.len()), |result| {
        for (index, limb) in result.iter_mut().enumerate() {
            *limb = combine(limb_of(a, index), limb_of(b, index)) as u64;
        }
    }))
}
