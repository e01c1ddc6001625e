//! Floats as text: like C's `%g`, but always with a point.

use alloc::{format, string::String};

/// With this many digits every float reads back exactly, so the shortest that does is used.
const EXACT_DIGITS: usize = 17;

pub fn float_text(number: f64, precision: usize) -> String {
    if !number.is_finite() {
        return format!("{number}").to_lowercase();
    }
    let scientific = match precision {
        EXACT_DIGITS.. => format!("{:e}", number.abs()),
        _ => format!("{:.*e}", precision - 1, number.abs()),
    };
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: isize = exponent.parse().unwrap_or(0);
    let digits = mantissa.replace('.', "");
    let with_point = |digits: &str, whole: usize| {
        let digits = format!("{digits:0<whole$}");
        let fraction = digits[whole..].trim_end_matches('0');
        format!("{}.{fraction:0<1}", &digits[..whole])
    };
    let sign = if number.is_sign_negative() { "-" } else { "" };
    match exponent {
        -4..0 => {
            format!("{sign}{}", with_point(&("0".repeat(exponent.unsigned_abs()) + &digits), 1))
        }
        0.. if exponent < precision as isize => {
            format!("{sign}{}", with_point(&digits, exponent as usize + 1))
        }
        _ => format!("{sign}{}e{exponent:+03}", with_point(&digits, 1)),
    }
}
