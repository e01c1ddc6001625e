//! Numbers. Integers follow `radix`, or are hexadecimal after `0x`. Floats are always decimal.

use alloc::{format, string::String};

use scute_heap::{Flag, Value};

use super::Reader;
use crate::Lisp;
use crate::base::error::Outcome;
use crate::base::limits::INTEGER_BITS;

/// Above radix 10, a word may be all digits. It is a number unless it names a function or is
/// `nil` or `t`, since otherwise there would be no way to type `(radix 0xa)`.
pub fn reads_as_number(lisp: &Lisp, word: &str, radix: u32) -> bool {
    radix > 10
        && !word.is_empty()
        && word.chars().all(|c| c.is_digit(radix))
        && !lisp.heap.find_symbol(word).is_some_and(|name| {
            name.function().is_true() || name.has(Flag::Constant) || name == lisp.world.names.lambda
        })
}

impl Reader<'_> {
    fn is_digit_at(&mut self, distance: usize, radix: u32) -> Outcome<bool> {
        Ok(self.lisp.peek_ahead(distance)?.is_some_and(|c| c.is_digit(radix)))
    }

    pub(super) fn starts_number(&mut self) -> Outcome<bool> {
        let signs = usize::from(matches!(self.lisp.peek()?, Some('+' | '-')));
        match self.lisp.peek_ahead(signs)? {
            Some('.') => self.is_digit_at(signs + 1, 10),
            _ => self.is_digit_at(signs, if signs == 0 { 10 } else { self.radix.max(10) }),
        }
    }

    fn take_digits(&mut self, text: &mut String, radix: u32) -> Outcome<()> {
        while let Some(digit) = self.lisp.next_if(|c| c.is_digit(radix))? {
            self.add(text, digit);
        }
        Ok(())
    }

    pub(super) fn number(&mut self) -> Outcome {
        let mut text = String::new();
        text.extend(self.lisp.next_if(|c| c == '+' || c == '-')?);
        if self.lisp.peek()? == Some('0')
            && matches!(self.lisp.peek_ahead(1)?, Some('x' | 'X'))
            && self.is_digit_at(2, 16)?
        {
            self.lisp.next_char()?;
            self.lisp.next_char()?;
            self.take_digits(&mut text, 16)?;
            return self.integer(&text, 16);
        }
        self.take_digits(&mut text, self.radix.max(10))?;
        let whole = text.len();
        if self.lisp.next_if(|c| c == '.')?.is_some() {
            text.push('.');
            self.take_digits(&mut text, 10)?;
        }
        self.take_exponent(&mut text)?;
        if text.len() == whole {
            return self.integer(&text, self.radix);
        }
        match fast_float2::parse::<f64, _>(&text) {
            Ok(number) if number.is_finite() => return Ok(self.lisp.heap.float(number)?),
            Ok(_) => self.complain(format!("{text:.40} is too big for a float")),
            Err(_) => self.complain(format!("{text:.40} is not a decimal float")),
        }
        Ok(Value::NIL)
    }

    fn take_exponent(&mut self, text: &mut String) -> Outcome<()> {
        if matches!(self.lisp.peek()?, Some('e' | 'E')) {
            let signs = usize::from(matches!(self.lisp.peek_ahead(1)?, Some('+' | '-')));
            if self.is_digit_at(1 + signs, 10)? {
                for _ in 0..=signs {
                    text.extend(self.lisp.next_char()?);
                }
                self.take_digits(text, 10)?;
            }
        }
        Ok(())
    }

    pub(super) fn integer(&mut self, text: &str, radix: u32) -> Outcome {
        if let Ok(number) = i64::from_str_radix(text, radix) {
            return self.lisp.integer(number);
        }
        if text.len() * radix.ilog2() as usize > INTEGER_BITS {
            self.complain(format!("an integer has more than {INTEGER_BITS} bits"));
        } else if let Some(number) = self.lisp.integer_of_digits(text, radix)? {
            return self.lisp.big_integer(&number);
        } else {
            self.complain(format!("{text:.40} is not a number in radix {radix} (decimal)"));
        }
        Ok(Value::NIL)
    }
}
