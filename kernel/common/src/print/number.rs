//! Numbers, as `*print-base*` and `*print-radix*` say.

use alloc::format;
use alloc::string::String;

use scute_heap::Kind;
use scute_lisp::number::is_number;
use scute_lisp::{Lisp, Outcome, Value};

use super::Common;
use crate::variables::value_of;

/// The shortest text that reads back as `number`.
fn float_text(number: f64) -> String {
    if !number.is_finite() {
        return format!("#<FLOAT {number}>");
    }
    let is_moderate = number == 0.0 || (1e-3..1e7).contains(&number.abs());
    let mut text = if is_moderate { format!("{number}") } else { format!("{number:e}") };
    if !text.contains('.') {
        text.insert_str(text.find('e').unwrap_or(text.len()), ".0");
    }
    text
}

pub(super) fn integer_digits(lisp: &mut Lisp, integer: Value, radix: u32) -> Outcome<String> {
    if let Some(small) = integer.as_fixnum().filter(|_| radix == 10) {
        return Ok(itoa::Buffer::new().format(small).into());
    }
    let integer = lisp.big(integer)?;
    Ok(lisp.digits(&integer, radix)?.to_ascii_uppercase())
}

fn radix_mark(base: u32) -> String {
    match base {
        2 => "#b".into(),
        8 => "#o".into(),
        16 => "#x".into(),
        _ => format!("#{base}r"),
    }
}

impl Common<'_> {
    /// A bad `*print-base*` counts as 10, so that the prompt can still be used to mend it.
    pub(super) fn base(&mut self) -> u32 {
        *self.base.get_or_insert_with(|| {
            let base = value_of(self.layout.lisp, "*PRINT-BASE*").as_count();
            base.filter(|base| (2..=36).contains(base)).unwrap_or(10) as u32
        })
    }

    fn shows_radix(&mut self) -> bool {
        *self.radix.get_or_insert_with(|| value_of(self.layout.lisp, "*PRINT-RADIX*").is_true())
    }

    /// `None` if it is not a number.
    pub(super) fn number(&mut self, value: Value) -> Outcome<Option<String>> {
        let Some(parts) = value.as_record(Kind::Complex) else { return self.real(value) };
        let real = self.real(parts.get(0))?.unwrap_or_default();
        let imaginary = self.real(parts.get(1))?.unwrap_or_default();
        Ok(Some(format!("#C({real} {imaginary})")))
    }

    fn real(&mut self, value: Value) -> Outcome<Option<String>> {
        let digits = if let Some(number) = value.as_float() {
            return Ok(Some(float_text(number)));
        } else if let Some(ratio) = value.as_record(Kind::Ratio) {
            format!("{}/{}", self.integer(ratio.get(0))?, self.integer(ratio.get(1))?)
        } else if is_number(value) {
            self.integer(value)?
        } else {
            return Ok(None);
        };
        Ok(Some(match self.shows_radix() {
            false => digits,
            true if self.base() == 10 && !value.is(Kind::Ratio) => digits + ".",
            true => radix_mark(self.base()) + &digits,
        }))
    }

    fn integer(&mut self, value: Value) -> Outcome<String> {
        if let Some(digits) = self.layout.abridged_digits(value) {
            return Ok(format!("#<INTEGER of about {digits} digits>"));
        }
        let base = self.base();
        integer_digits(self.layout.lisp, value, base)
    }
}
