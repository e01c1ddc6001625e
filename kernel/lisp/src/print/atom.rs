//! How each kind of atom is spelt.

use alloc::borrow::Cow;
use alloc::{
    format,
    string::{String, ToString},
};

use scute_heap::{Kind, Symbol, Value};

use super::float::float_text;
use super::{Printer, Purpose};
use crate::number::big_of;
use crate::read::{folded, is_name_character, reads_as_number};
use crate::stream::{Input, Output, stream_of};
use crate::{Function, Outcome};

/// A message is not worth the time that a longer integer takes to convert.
const BRIEF_WORDS: usize = 16;

/// A name, with the escapes that make it read back.
pub fn escaped(name: &str) -> String {
    let mut text = String::new();
    for (index, character) in name.char_indices() {
        if !is_name_character(character)
            || folded(character) != character
            || index == 0 && character.is_ascii_digit()
        {
            text.push('!');
        }
        text.push(character);
    }
    text
}

impl Printer<'_> {
    pub(super) fn atom(&mut self, value: Value, closers: usize) -> Outcome<()> {
        let text: Cow<str> = if let Some(symbol) = self.lisp.heap.symbol(value) {
            self.symbol(symbol)?
        } else if let Some(text) = value.as_str() {
            if self.style.escapes {
                format!("\"{}\"", text.replace('"', "\"\"")).into()
            } else {
                text.into()
            }
        } else if let Some(number) = value.as_float() {
            float_text(number, self.lisp.settings.float_digits).into()
        } else if let Some(text) = self.integer(value) {
            text.into()
        } else if let Some(ratio) = value.as_record(Kind::Ratio) {
            let part = |index| self.integer(ratio.get(index)).unwrap_or_default();
            format!("{}/{}", part(0), part(1)).into()
        } else if let Some(character) = value.as_character() {
            format!("{}{character}", if self.style.escapes { "#\\" } else { "" }).into()
        } else {
            format!("#<{}>", opaque(value)).into()
        };
        self.word(&text, closers)
    }

    fn symbol<'heap>(&mut self, symbol: Symbol) -> Outcome<Cow<'heap, str>> {
        if symbol.name().is_none() {
            self.lisp.name_gensym(symbol)?;
        }
        let name = symbol.name().unwrap_or_default();
        Ok(match self.style.escapes {
            false => name.into(),
            true => match escaped(name) {
                text if reads_as_number(self.lisp, &text, self.lisp.settings.radix) => {
                    format!("!{text}").into()
                }
                text => text.into(),
            },
        })
    }

    fn integer(&self, value: Value) -> Option<String> {
        let radix = self.lisp.settings.radix;
        match (value.as_fixnum(), value.as_bignum()) {
            (Some(number), _) if radix == 10 => return Some(number.to_string()),
            (_, Some((_, words)))
                if words.len() > BRIEF_WORDS && self.purpose == Purpose::Brief =>
            {
                return Some(format!("#<integer of about {} digits>", words.len() * 1927 / 100));
            }
            _ => {}
        }
        let digits = big_of(value)?.in_radix(radix as u8).to_string();
        let is_word = digits.starts_with(|c: char| c.is_ascii_alphabetic());
        Some(if is_word && !reads_as_number(self.lisp, &digits, radix) {
            format!("0{digits}")
        } else {
            digits
        })
    }
}

/// Describes what cannot be read back.
fn opaque(value: Value) -> String {
    if let Some(function) = Function::of(value).or(Function::of_closure(value)) {
        let name = function.name().as_symbol().and_then(Symbol::name).unwrap_or("lambda");
        return if name == "lambda" {
            "closure".into()
        } else {
            format!("function {}", escaped(name))
        };
    }
    if let Some(input) = stream_of::<Input>(value) {
        return format!("input {}", input.borrow().name);
    }
    if let Some(output) = stream_of::<Output>(value) {
        return format!("output {}", output.borrow().name);
    }
    match value.kind() {
        Some(Kind::HashTable) => "hash table".into(),
        Some(_) => "object".into(),
        None => "end of file".into(),
    }
}

impl crate::Lisp {
    pub(crate) fn name_gensym(&mut self, symbol: Symbol) -> Outcome<()> {
        self.settings.gensyms_named += 1;
        Ok(self.heap.name_symbol(symbol, &format!("g{:03}", self.settings.gensyms_named))?)
    }
}
