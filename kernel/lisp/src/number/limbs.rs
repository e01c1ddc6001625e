//! The operations on big integers that are so quick that copying the operands out of the heap
//! would cost more than the work. They read the operands in place, and write the result in place.

use core::cmp::Ordering;

use scute_heap::Value;

use crate::{Lisp, Outcome};

/// With both factors longer than this, cleverer multiplication is worth the copying.
const LONGEST_SCHOOLBOOK: usize = 24;

/// An integer as a sign and 64-bit limbs, lowest first, of which the highest is not zero.
#[derive(Clone, Copy)]
pub struct Limbs<'a> {
    pub is_negative: bool,
    limbs: &'a [u64],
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
fn build(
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

/// `None` if both are long.
pub fn multiply(lisp: &mut Lisp, a: Limbs, b: Limbs) -> Option<Outcome> {
    let (long, short) =
        if a.limbs.len() < b.limbs.len() { (b.limbs, a.limbs) } else { (a.limbs, b.limbs) };
    let Some((&first, others)) = short.split_first() else { return Some(Ok(Value::ZERO)) };
    (short.len() <= LONGEST_SCHOOLBOOK).then(|| {
        build(lisp, a.is_negative != b.is_negative, long.len() + short.len(), |mut result| {
            let mut carry = 0;
            for (limb, &factor) in result.iter_mut().zip(long) {
                (*limb, carry) = factor.carrying_mul(first, carry);
            }
            for &digit in others {
                result[long.len()] = core::mem::take(&mut carry);
                result = &mut result[1..];
                for (limb, &factor) in result.iter_mut().zip(long) {
                    (*limb, carry) = factor.carrying_mul_add(digit, carry, *limb);
                }
            }
            result[long.len()] = carry;
        })
    })
}

/// Divides a limb, with what is left from the one above, by a number of at most 32 bits.
#[inline(always)]
fn divide_halves(left_over: u64, limb: u64, divisor: u64) -> (u64, u64) {
    let high = left_over << 32 | limb >> 32;
    let low = (high % divisor) << 32 | limb & 0xffff_ffff;
    ((high / divisor) << 32 | (low / divisor), low % divisor)
}

/// `None` unless the divisor is small.
pub fn quotient(lisp: &mut Lisp, a: Limbs, b: Limbs) -> Option<Outcome> {
    let &[divisor @ 1..=0xffff_ffff] = b.limbs else { return None };
    Some(build(lisp, a.is_negative != b.is_negative, a.limbs.len(), |result| {
        let mut left_over = 0;
        for (digit, &limb) in result.iter_mut().zip(a.limbs).rev() {
            (*digit, left_over) = divide_halves(left_over, limb, divisor);
        }
    }))
}

/// `None` unless the divisor is small, or both are of no more than two limbs.
pub fn remainder(lisp: &mut Lisp, a: Limbs, b: Limbs) -> Option<Outcome> {
    let rest = match (a.limbs, b.limbs) {
        (_, &[divisor @ 1..=0xffff_ffff]) => {
            a.limbs.iter().rfold(0, |left_over, &limb| divide_halves(left_over, limb, divisor).1)
        }
        (&[low, high], &[divisor @ 1..=u64::MAX]) => {
            ((u128::from(high) << 64 | u128::from(low)) % u128::from(divisor)) as u64
        }
        _ => return None,
    };
    Some(lisp.integer_of_words(a.is_negative, &[rest]))
}
