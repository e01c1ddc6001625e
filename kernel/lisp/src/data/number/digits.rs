//! Integers to and from their digits. A long one is halved until the library can take the pieces.

use alloc::string::{String, ToString};
use alloc::{vec, vec::Vec};
use core::iter::repeat_n;

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::huge::PIECE;
use crate::Lisp;
use crate::base::error::Outcome;

/// The digits in one piece.
const RUN: usize = PIECE / 8;

impl Lisp {
    /// Letters are in lower case.
    pub fn digits(&mut self, number: &IBig, radix: u32) -> Outcome<String> {
        let magnitude = number.unsigned_abs();
        if magnitude.bit_len() <= PIECE || radix.is_power_of_two() {
            return Ok(number.in_radix(radix as u8).to_string());
        }
        let most_digits = 1 + (magnitude.bit_len() as f64 / libm::log2(radix.into())) as usize;
        let weights = self.weights(radix, most_digits + 1)?;
        let mut text = String::from(if number.sign() == Sign::Negative { "-" } else { "" });
        self.write_digits(&mut text, magnitude, radix, &weights, 0)?;
        Ok(text)
    }

    /// Zeroes in front make up `width`.
    fn write_digits(
        &mut self,
        text: &mut String,
        number: UBig,
        radix: u32,
        weights: &[UBig],
        width: usize,
    ) -> Outcome<()> {
        self.safe_point()?;
        let Some((weight, smaller)) = weights.split_last() else {
            let digits = number.in_radix(radix as u8).to_string();
            text.extend(repeat_n('0', width.saturating_sub(digits.len())));
            text.push_str(&digits);
            return Ok(());
        };
        if number < *weight {
            return self.write_digits(text, number, radix, smaller, width);
        }
        let low_width = RUN << smaller.len();
        let (high, low) = self.divide(number, weight)?;
        self.write_digits(text, high, radix, smaller, width.saturating_sub(low_width))?;
        self.write_digits(text, low, radix, smaller, low_width)
    }

    /// `None` unless the text is digits, perhaps after a sign.
    pub fn integer_of_digits(&mut self, text: &str, radix: u32) -> Outcome<Option<IBig>> {
        if text.len() <= RUN || radix.is_power_of_two() {
            return Ok(IBig::from_str_radix(text, radix).ok());
        }
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        if !digits.chars().all(|c| c.is_digit(radix)) {
            return Ok(None);
        }
        let weights = self.weights(radix, digits.len())?;
        let sign = if text.starts_with('-') { Sign::Negative } else { Sign::Positive };
        Ok(Some(IBig::from_parts(sign, self.read_digits(digits, radix, &weights)?)))
    }

    fn read_digits(&mut self, digits: &str, radix: u32, weights: &[UBig]) -> Outcome<UBig> {
        let Some((weight, smaller)) = weights.split_last() else {
            return Ok(UBig::from_str_radix(digits, radix).unwrap_or_default());
        };
        let (high, low) = digits.split_at(digits.len().saturating_sub(RUN << smaller.len()));
        let high = self.read_digits(high, radix, smaller)?;
        Ok(self.multiply(&high, weight)? + self.read_digits(low, radix, smaller)?)
    }

    /// What a digit is worth one run from the end, then two, four and so on, within `length`.
    fn weights(&mut self, radix: u32, length: usize) -> Outcome<Vec<UBig>> {
        let mut weights = vec![UBig::from(radix).pow(RUN)];
        while RUN << weights.len() < length {
            let last = &weights[weights.len() - 1];
            weights.push(self.multiply(last, last)?);
        }
        Ok(weights)
    }
}
