//! How each kind of atom is spelt.

use alloc::{format, string::String};

use scute_heap::Kind;
use scute_lisp::{Function, Outcome, Style, Value};

use super::Common;
use crate::array::{Array, bit_vector_of, bounded_text, is_string, string_of};
use crate::package::symbol_name;
use crate::primitives::character_name;

pub(super) fn quoted(text: &str, mark: char) -> String {
    let mut quoted = String::from(mark);
    for character in text.chars() {
        if character == mark || character == '\\' {
            quoted.push('\\');
        }
        quoted.push(character);
    }
    quoted.push(mark);
    quoted
}

impl Common<'_> {
    pub(super) fn spelling(&mut self, value: Value) -> Outcome<String> {
        let lisp = &mut *self.layout.lisp;
        Ok(if let Some(symbol) = lisp.heap.symbol(value) {
            self.symbol(symbol)?
        } else if let Some(bits) = bit_vector_of(value) {
            self.bits(bits)?
        } else if is_string(value) {
            self.string(value)?
        } else if let Some(character) = value.as_character() {
            match character_name(character) {
                _ if !self.escapes => character.into(),
                Some(name) => format!("#\\{name}"),
                None => format!("#\\{character}"),
            }
        } else if let Some(function) = Function::of(value).or(Function::of_closure(value)) {
            format!("#<FUNCTION {}>", symbol_name(lisp, function.name())?.to_uppercase())
        } else if value.is(Kind::HashTable) {
            "#<HASH-TABLE>".into()
        } else if let Some(values) = value.as_record(Kind::Cell) {
            // Only a trace can show a bundle.
            lisp.require_stack(0)?;
            format!("#<VALUES {}>", super::brief(lisp, values.get(0)))
        } else if let Some(text) = self.number(value)? {
            text
        } else {
            self.layout.lisp.text(value, Style::PLAIN)?
        })
    }

    fn bits(&mut self, bits: Array) -> Outcome<String> {
        let length = bits.active_length().min(self.layout.longest_word());
        self.layout.lisp.check_text_length(length)?;
        let mut text = String::from("#*");
        for index in 0..length {
            text.push(if bits.get(self.layout.lisp, index)? == Value::ZERO { '0' } else { '1' });
        }
        Ok(text)
    }

    fn string(&mut self, string: Value) -> Outcome<String> {
        let characters = string_of(string).into_iter().flat_map(|string| string.characters());
        let text = bounded_text(characters.take(self.layout.longest_word()));
        self.layout.lisp.check_text_length(text.len())?;
        Ok(if self.escapes { quoted(&text, '"') } else { text })
    }
}
