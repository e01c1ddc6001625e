//! Integers, ratios and floats. Every float is a double, whatever its exponent marker says.

use alloc::format;

use scute_lisp::limits::INTEGER_BITS;
use scute_lisp::number::Ratio;
use scute_lisp::{Outcome, Value};

use super::Reader;

const EXPONENT_MARKERS: [char; 5] = ['E', 'D', 'F', 'S', 'L'];

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_digit(radix))
}

/// The digits above and below the line.
fn rational_parts(text: &str, radix: u32) -> Option<(&str, &str)> {
    let whole = text.strip_suffix('.').filter(|_| radix == 10).map(|whole| (whole, "1"));
    let (above, below) = whole.or(text.split_once('/')).unwrap_or((text, "1"));
    (is_digits(unsigned(above), radix) && is_digits(below, radix)).then_some((above, below))
}

fn float_of(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once(EXPONENT_MARKERS).unwrap_or((text, "0"));
    let is_plain = unsigned(mantissa).chars().all(|c| c.is_ascii_digit() || c == '.');
    is_plain.then(|| fast_float2::parse(format!("{mantissa}e{exponent}")).ok())?
}

pub fn looks_like_number(text: &str) -> bool {
    rational_parts(text, 10).is_some() || float_of(text).is_some()
}

impl Reader<'_> {
    /// `None` if `text`, which is in upper case, is not a number.
    pub(super) fn number(&mut self, text: &str, radix: u32) -> Outcome<Option<Value>> {
        if let Some(small) = i64::from_str_radix(text, radix).ok().and_then(Value::fixnum) {
            return Ok(Some(small));
        }
        if let Some((above, below)) = rational_parts(text, radix) {
            if above.len().max(below.len()) * radix.ilog2() as usize > INTEGER_BITS + radix as usize
            {
                return Ok(Some(self.complain("a number has too many digits")));
            }
            let numerator = self.lisp.integer_of_digits(above, radix)?.unwrap_or_default();
            let denominator = self.lisp.integer_of_digits(below, radix)?.unwrap_or_default();
            if denominator.is_zero() {
                return Ok(Some(self.complain(format!("division by zero in {text:.60}"))));
            }
            return self.lisp.ratio(Ratio { numerator, denominator }).map(Some);
        }
        match float_of(text).filter(|_| radix == 10) {
            Some(number) if number.is_finite() => self.lisp.float(number).map(Some),
            Some(_) => Ok(Some(self.complain(format!("{text:.60} is too big for a float")))),
            None => Ok(None),
        }
    }
}
