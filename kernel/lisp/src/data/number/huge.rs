//! Arithmetic on integers so long that one operation would keep the machine for seconds.
//!
//! The library cannot be interrupted, so each operation is cut into pieces that it does in about a
//! million instructions. Between the pieces, Ctrl-C is heard and other tasks run.

use core::mem::swap;

use dashu_base::{BitTest, DivRem, Gcd, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::euclid::{euclid, two_words};
use crate::Lisp;
use crate::base::error::Outcome;

/// The bits in the operands of one piece.
pub(super) const PIECE: usize = 1 << 15;
/// The leading bits from which one round of a greatest common divisor is worked out.
const LEADING: usize = 1 << 11;

/// Whether long multiplication of numbers with so many bits is no more than a piece.
fn is_quick(a_bits: usize, b_bits: usize) -> bool {
    a_bits * b_bits <= PIECE * PIECE
}

/// Whether any one operation on the two is. Nearly all are, and these must not be copied.
#[inline]
fn are_short(a: &IBig, b: &IBig) -> bool {
    64 * a.as_sign_words().1.len().max(b.as_sign_words().1.len()) <= PIECE / 2
}

impl Lisp {
    #[inline]
    pub fn product(&mut self, a: &IBig, b: &IBig) -> Outcome<IBig> {
        if are_short(a, b) { Ok(a * b) } else { self.long_product(a, b) }
    }

    #[cold]
    fn long_product(&mut self, a: &IBig, b: &IBig) -> Outcome<IBig> {
        let magnitude = self.multiply(&a.unsigned_abs(), &b.unsigned_abs())?;
        Ok(IBig::from_parts(a.sign() * b.sign(), magnitude))
    }

    /// Karatsuba's method.
    pub(super) fn multiply(&mut self, a: &UBig, b: &UBig) -> Outcome<UBig> {
        self.safe_point()?;
        let (long, short) = if a.bit_len() < b.bit_len() { (b, a) } else { (a, b) };
        // A square takes two thirds of the work.
        let work = if a == b { short.bit_len() * 2 / 3 } else { short.bit_len() };
        if is_quick(long.bit_len(), work) {
            return Ok(long * short);
        }
        let half = long.bit_len() / 128 * 64;
        let (long_low, long_high) = long.clone().split_bits(half);
        if short.bit_len() <= half {
            let high = self.multiply(&long_high, short)?;
            return Ok((high << half) + self.multiply(&long_low, short)?);
        }
        let (short_low, short_high) = short.clone().split_bits(half);
        let low = self.multiply(&long_low, &short_low)?;
        let high = self.multiply(&long_high, &short_high)?;
        let both = self.multiply(&(long_low + long_high), &(short_low + short_high))?;
        let middle = both - &low - &high;
        Ok((((high << half) + middle) << half) + low)
    }

    /// Truncates towards zero. `b` is not zero.
    #[inline]
    pub fn whole_quotient(&mut self, a: IBig, b: &IBig) -> Outcome<IBig> {
        if are_short(&a, b) { Ok(a / b) } else { Ok(self.division(a, b)?.0) }
    }

    /// That and the remainder.
    pub fn division(&mut self, a: IBig, b: &IBig) -> Outcome<(IBig, IBig)> {
        if are_short(&a, b) {
            return Ok(a.div_rem(b));
        }
        let (sign, magnitude) = a.into_parts();
        let (quotient, rest) = self.divide(magnitude, &b.unsigned_abs())?;
        Ok((IBig::from_parts(sign * b.sign(), quotient), IBig::from_parts(sign, rest)))
    }

    pub(super) fn divide(&mut self, a: UBig, b: &UBig) -> Outcome<(UBig, UBig)> {
        let quotient_bits = a.bit_len().saturating_sub(b.bit_len());
        if is_quick(quotient_bits, b.bit_len()) {
            return Ok(a.div_rem(b));
        }
        self.safe_point()?;
        let spare_bits = b.bit_len().saturating_sub(quotient_bits + 64);
        if spare_bits == 0 {
            // Long division, with two digits.
            let half = quotient_bits / 2;
            let (low, high) = a.split_bits(half);
            let (upper, rest) = self.divide(high, b)?;
            let (lower, rest) = self.divide((rest << half) | low, b)?;
            return Ok(((upper << half) | lower, rest));
        }
        // Without the divisor's low bits, the quotient is at most one too big.
        let (quotient, _) = self.divide(&a >> spare_bits, &(b >> spare_bits))?;
        let product = self.multiply(&quotient, b)?;
        Ok(if product > a { (quotient - 1u8, a + b - product) } else { (quotient, a - product) })
    }

    pub fn power(&mut self, base: &IBig, exponent: usize) -> Outcome<IBig> {
        if base.unsigned_abs().bit_len().saturating_mul(exponent) <= 2 * PIECE || exponent == 1 {
            return Ok(base.pow(exponent));
        }
        // Factors of two cost only a shift.
        let twos = base.trailing_zeros().unwrap_or(0);
        let odd = base >> twos;
        let root = self.power(&odd, exponent / 2)?;
        let square = self.product(&root, &root)?;
        let power = if exponent % 2 == 1 { self.product(&square, &odd)? } else { square };
        Ok(power << (twos * exponent))
    }

    /// Rounds down. One step of Newton's method doubles the good bits of the upper half's root.
    pub(crate) fn square_root(&mut self, number: &UBig) -> Outcome<UBig> {
        if number.bit_len() <= 2 * PIECE {
            return Ok(number.sqrt());
        }
        let shift = number.bit_len() / 4 - 2;
        let guess = (self.square_root(&(number >> (2 * shift)))? + 1u8) << shift;
        let (quotient, _) = self.divide(number.clone(), &guess)?;
        let mut root = (guess + quotient) >> 1;
        while self.multiply(&root, &root)? > *number {
            root -= 1u8;
        }
        Ok(root)
    }

    /// Lehmer's method. The two are not both zero.
    pub fn greatest_common_divisor(&mut self, a: &IBig, b: &IBig) -> Outcome<IBig> {
        if let (Some(a), Some(b)) = (two_words(a), two_words(b)) {
            return Ok(euclid(a, b).into());
        }
        if are_short(a, b) {
            return Ok(a.gcd(b).into());
        }
        let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
        loop {
            if a < b {
                swap(&mut a, &mut b);
            }
            if a.bit_len() <= PIECE / 2 || b.is_zero() {
                return Ok(a.gcd(b).into());
            }
            self.safe_point()?;
            (a, b) = match euclid_on_leading_bits(&a, &b) {
                Some([first, second]) => (self.mix(&first, &a, &b)?, self.mix(&second, &a, &b)?),
                None => (self.divide(a, &b)?.1, b),
            };
        }
    }

    /// The distance between two multiples.
    fn mix(&mut self, [of_a, of_b]: &[UBig; 2], a: &UBig, b: &UBig) -> Outcome<UBig> {
        let (a, b) = (self.multiply(of_a, a)?, self.multiply(of_b, b)?);
        Ok(if a < b { b - a } else { a - b })
    }
}

/// The multiples of `a` and `b` whose differences are two later remainders in Euclid's algorithm,
/// or close to them. They have the same divisors either way. `None` if no step can be foreseen.
fn euclid_on_leading_bits(a: &UBig, b: &UBig) -> Option<[[UBig; 2]; 2]> {
    let shift = a.bit_len() - LEADING;
    let (mut a, mut b) = (a >> shift, b >> shift);
    let (mut earlier, mut later) = ([UBig::ONE, UBig::ZERO], [UBig::ZERO, UBig::ONE]);
    while b.bit_len() > LEADING / 2 + 2 {
        let (quotient, rest) = a.div_rem(&b);
        earlier.iter_mut().zip(&later).for_each(|(earlier, later)| *earlier += &quotient * later);
        swap(&mut earlier, &mut later);
        (a, b) = (b, rest);
    }
    (!earlier[1].is_zero()).then_some([earlier, later])
}
