//! The greatest common divisor of integers of up to two words, as the parts of most ratios are.
//! The library works a bit at a time, for processors that are slow to divide.

use dashu_int::IBig;

/// The magnitude, if it fits.
#[inline]
pub fn two_words(number: &IBig) -> Option<u128> {
    match *number.as_sign_words().1 {
        [] => Some(0),
        [low] => Some(low.into()),
        [low, high] => Some(u128::from(high) << 64 | u128::from(low)),
        _ => None,
    }
}

pub fn euclid(a: u128, b: u128) -> u128 {
    let (mut larger, mut smaller) = (a.max(b), a.min(b));
    while smaller >> 64 != 0 {
        // The leading words give a quotient that is never too big, and nearly always right.
        let shift = 64 - larger.leading_zeros();
        let quotient = (larger >> shift) as u64 / ((smaller >> shift) as u64).saturating_add(1);
        let rest = larger - smaller * u128::from(quotient.max(1));
        (larger, smaller) = (rest.max(smaller), rest.min(smaller));
    }
    if smaller == 0 {
        return larger;
    }
    let rest = match u64::try_from(larger) {
        Ok(larger) => larger % smaller as u64,
        Err(_) => (larger % smaller) as u64,
    };
    euclid_of_words(smaller as u64, rest).into()
}

#[inline]
pub fn euclid_of_words(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        a %= b;
        if a == 0 {
            return b;
        }
        b %= a;
    }
    a
}
