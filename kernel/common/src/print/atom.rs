//! How each kind of atom is spelt.

use alloc::format;
use alloc::string::{String, ToString};

use scute_heap::{Flag, Kind, Symbol};
use scute_lisp::dialect::{is_keyword, spelling};
use scute_lisp::number::big_of;
use scute_lisp::{Function, Lisp, Outcome, Style, Value};

use super::{Printer, Purpose};
use crate::array::text_of;
use crate::primitives::{character_name, upper_case};
use crate::read::{ends_token, looks_like_number};
use crate::variables::value_of;

/// A message is not worth the time that a longer integer takes to convert.
const BRIEF_WORDS: usize = 16;

/// Without any colon of a keyword.
pub fn symbol_name<'heap>(lisp: &mut Lisp, symbol: Value) -> Outcome<&'heap str> {
    lisp.symbol(symbol)?;
    let name = spelling(lisp.string(symbol)?);
    Ok(if is_keyword(symbol) { &name[1..] } else { name })
}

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
    format!("{mark}{}{mark}", text.replace('\\', "\\\\").replace(mark, &format!("\\{mark}")))
}

fn needs_bars(name: &str) -> bool {
    name.chars().all(|c| c == '.')
        || name.chars().any(|c| ends_token(c) || "|\\:#".contains(c) || upper_case(c) != c)
        || looks_like_number(name)
}

impl Printer<'_> {
    pub(super) fn atom(&mut self, value: Value) -> Outcome<String> {
        Ok(if let Some(symbol) = self.lisp.heap.symbol(value) {
            self.symbol(symbol)?
        } else if let Some(text) = text_of(value) {
            if self.escapes { quoted(&text, '"') } else { text.into() }
        } else if let Some(character) = value.as_character() {
            match character_name(character) {
                _ if !self.escapes => character.into(),
                Some(name) => format!("#\\{name}"),
                None => format!("#\\{character}"),
            }
        } else if let Some(number) = value.as_float() {
            float_text(number)
        } else if let Some(ratio) = value.as_record(Kind::Ratio) {
            let part = |index| self.integer(ratio.get(index)).unwrap_or_default();
            format!("{}/{}", part(0), part(1))
        } else if let Some(text) = self.integer(value) {
            text
        } else if let Some(function) = Function::of(value).or(Function::of_closure(value)) {
            format!("#<FUNCTION {}>", symbol_name(self.lisp, function.name())?.to_uppercase())
        } else if value.is(Kind::HashTable) {
            "#<HASH-TABLE>".into()
        } else if let Some(values) = value.as_record(Kind::Cell) {
            // Only a trace can show a bundle.
            format!("#<VALUES {}>", super::brief(self.lisp, values.get(0)))
        } else {
            self.lisp.text(value, Style::PLAIN)?
        })
    }

    fn symbol(&mut self, symbol: Symbol) -> Outcome<String> {
        let name = symbol_name(self.lisp, symbol.canonical())?;
        // These come from the library's macros, which spell them in lower case.
        if symbol.has(Flag::Alias) {
            return Ok(name.to_uppercase());
        } else if symbol.has(Flag::Temporary) {
            return Ok(format!("#:{}", name.to_uppercase()));
        }
        let prefix = match symbol.has(Flag::Interned) {
            _ if !self.escapes => "",
            true if is_keyword(symbol.into()) => ":",
            true => "",
            false => "#:",
        };
        Ok(if self.escapes && needs_bars(name) {
            format!("{prefix}{}", quoted(name, '|'))
        } else if self.setting_is("*PRINT-CASE*", ":DOWNCASE") {
            format!("{prefix}{}", name.to_lowercase())
        } else {
            format!("{prefix}{name}")
        })
    }

    fn integer(&self, value: Value) -> Option<String> {
        let base = value_of(self.lisp, "*PRINT-BASE*").as_count();
        let base = base.filter(|base| (2..=36).contains(base)).unwrap_or(10);
        match (value.as_fixnum(), value.as_bignum()) {
            (Some(number), _) if base == 10 => Some(number.to_string()),
            (_, Some((_, words)))
                if words.len() > BRIEF_WORDS && self.purpose == Purpose::Brief =>
            {
                Some(format!("#<INTEGER of about {} digits>", words.len() * 1927 / 100))
            }
            _ => Some(big_of(value)?.in_radix(base as u8).to_string().to_uppercase()),
        }
    }
}
