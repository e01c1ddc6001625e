//! How each kind of atom is spelt.

use alloc::format;
use alloc::string::{String, ToString};

use scute_heap::{Flag, Kind, Symbol};
use scute_lisp::dialect::is_curly_quote;
use scute_lisp::number::big_of;
use scute_lisp::{Function, Outcome, Style, Value};

use super::Common;
use crate::array::{bounded_text, is_string, string_of};
use crate::library::is_named;
use crate::package::{Prefix, prefix_of, symbol_name};
use crate::primitives::{character_name, lower_case, upper_case};
use crate::read::{ends_token, looks_like_number};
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

fn quoted(text: &str, mark: char) -> String {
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

fn needs_bars(name: &str) -> bool {
    name.chars().all(|c| c == '.')
        || name.starts_with(is_curly_quote)
        || name.chars().any(|c| ends_token(c) || "|\\:#".contains(c) || upper_case(c) != c)
        || looks_like_number(name)
}

/// Leaves alone a letter that the reader would not turn back.
fn reversibly_lower(letter: char) -> char {
    Some(lower_case(letter)).filter(|&lower| upper_case(lower) == letter).unwrap_or(letter)
}

impl Common<'_> {
    pub(super) fn spelling(&mut self, value: Value) -> Outcome<String> {
        let lisp = &mut *self.layout.lisp;
        Ok(if let Some(symbol) = lisp.heap.symbol(value) {
            self.symbol(symbol)?
        } else if is_string(value) {
            self.string(value)?
        } else if let Some(character) = value.as_character() {
            match character_name(character) {
                _ if !self.escapes => character.into(),
                Some(name) => format!("#\\{name}"),
                None => format!("#\\{character}"),
            }
        } else if let Some(number) = value.as_float() {
            float_text(number)
        } else if let Some(ratio) = value.as_record(Kind::Ratio) {
            let mut part = |index| self.integer(ratio.get(index)).map(Option::unwrap_or_default);
            format!("{}/{}", part(0)?, part(1)?)
        } else if let Some(function) = Function::of(value).or(Function::of_closure(value)) {
            format!("#<FUNCTION {}>", symbol_name(lisp, function.name())?.to_uppercase())
        } else if value.is(Kind::HashTable) {
            "#<HASH-TABLE>".into()
        } else if let Some(values) = value.as_record(Kind::Cell) {
            // Only a trace can show a bundle.
            lisp.require_stack(0)?;
            format!("#<VALUES {}>", super::brief(lisp, values.get(0)))
        } else if let Some(text) = self.integer(value)? {
            text
        } else {
            self.layout.lisp.text(value, Style::PLAIN)?
        })
    }

    fn string(&mut self, string: Value) -> Outcome<String> {
        let characters = string_of(string).into_iter().flat_map(|string| string.characters());
        let text = bounded_text(characters.take(self.layout.longest_word()));
        self.layout.lisp.check_text_length(text.len())?;
        Ok(if self.escapes { quoted(&text, '"') } else { text })
    }

    fn symbol(&mut self, symbol: Symbol) -> Outcome<String> {
        let name = symbol_name(self.layout.lisp, symbol.canonical())?;
        // These come from the library's macros, which spell them in lower case.
        if symbol.has(Flag::Alias) {
            return Ok(name.to_uppercase());
        } else if symbol.has(Flag::Temporary) {
            return Ok(format!("#:{}", name.to_uppercase()));
        }
        let prefix = if self.escapes { prefix_of(self.layout.lisp, symbol)? } else { Prefix::None };
        let prefix = prefix.text(|package| self.written_name(package));
        Ok(format!("{prefix}{}", self.written_name(name)))
    }

    pub(super) fn written_name(&self, name: &str) -> String {
        if self.escapes && needs_bars(name) {
            quoted(name, '|')
        } else if is_named(value_of(self.layout.lisp, "*PRINT-CASE*"), ":DOWNCASE") {
            name.chars().map(reversibly_lower).collect()
        } else {
            name.into()
        }
    }

    fn integer(&mut self, value: Value) -> Outcome<Option<String>> {
        let base = value_of(self.layout.lisp, "*PRINT-BASE*").as_count();
        let base = base.filter(|base| (2..=36).contains(base)).unwrap_or(10);
        if let Some(number) = value.as_fixnum().filter(|_| base == 10) {
            return Ok(Some(number.to_string()));
        }
        if let Some(digits) = self.layout.abridged_digits(value) {
            return Ok(Some(format!("#<INTEGER of about {digits} digits>")));
        }
        let Some(number) = big_of(value) else { return Ok(None) };
        Ok(Some(self.layout.lisp.digits(&number, base as u32)?.to_uppercase()))
    }
}
