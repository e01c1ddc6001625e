//! Integers, ratios and floats. Every float is a double, whatever its exponent marker says.

use alloc::format;

use scute_lisp::limits::INTEGER_BITS;
use scute_lisp::number::Ratio;
use scute_lisp::{Outcome, Value};

use super::Reader;

const EXPONENT_MARKERS: [char; 10] = ['E', 'D', 'F', 'S', 'L', 'e', 'd', 'f', 's', 'l'];

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_digit(radix))
}

/// The digits above and below the line, and their base. A point at the end makes that ten.
fn rational_parts(text: &str, radix: u32) -> Option<(&str, &str, u32)> {
    let (above, below, radix) = match (text.strip_suffix('.'), text.split_once('/')) {
        (Some(whole), _) => (whole, "1", 10),
        (None, Some((above, below))) => (above, below, radix),
        (None, None) => (text, "1", radix),
    };
    (is_digits(unsigned(above), radix) && is_digits(below, radix)).then_some((above, below, radix))
}

fn float_of(text: &str) -> Option<f64> {
    let (mantissa, exponent) =
        text.split_once(EXPONENT_MARKERS).or(text.contains('.').then_some((text, "0")))?;
    let is_plain = unsigned(mantissa).chars().all(|c| c.is_ascii_digit() || c == '.');
    is_plain.then(|| fast_float2::parse(format!("{mantissa}e{exponent}")).ok())?
}

/// Most names fail this.
fn starts_like_number(text: &str, radix: u32) -> bool {
    unsigned(text).starts_with(|c: char| c == '.' || c.is_digit(radix.max(10)))
}

/// Whether reading `text` in that base, from 2 to 36, would give a number.
pub fn is_number_in(text: &str, radix: u32) -> bool {
    starts_like_number(text, radix)
        && (rational_parts(text, radix).is_some() || float_of(text).is_some())
}

impl Reader<'_> {
    /// `None` if `text` is not a number.
    pub(super) fn number(&mut self, text: &str, radix: u32) -> Outcome<Option<Value>> {
        if !starts_like_number(text, radix) {
            return Ok(None);
        } else if let Some(rational) = self.rational(text, radix)? {
            return Ok(Some(rational));
        }
        Ok(Some(match float_of(text) {
            None => return Ok(None),
            Some(number) if number.is_finite() => self.lisp.float(number)?,
            Some(_) => self.complain(format!("{text:.60} is too big for a float")),
        }))
    }

    pub(super) fn rational(&mut self, text: &str, radix: u32) -> Outcome<Option<Value>> {
        if let Some(small) = i64::from_str_radix(text, radix).ok().and_then(Value::fixnum) {
            return Ok(Some(small));
        }
        let Some((above, below, radix)) = rational_parts(text, radix) else { return Ok(None) };
        if above.len().max(below.len()) * radix.ilog2() as usize > INTEGER_BITS + radix as usize {
            return Ok(Some(self.complain("a number has too many digits")));
        }
        let numerator = self.lisp.integer_of_digits(above, radix)?.unwrap_or_default();
        let denominator = self.lisp.integer_of_digits(below, radix)?.unwrap_or_default();
        if denominator.is_zero() {
            return Ok(Some(self.complain(format!("division by zero in {text:.60}"))));
        }
        self.lisp.ratio(Ratio { numerator, denominator }).map(Some)
    }
}
