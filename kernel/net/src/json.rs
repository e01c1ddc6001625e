//! JSON (RFC 8259). The reader gives a piece at a time, so that its user can build any sort of data.

use alloc::{borrow::Cow, string::String};
use core::fmt::{self, Write};

#[derive(Clone, Debug, PartialEq)]
pub enum Start<'a> {
    Null,
    Boolean(bool),
    /// Its digits, of which there may be any number, perhaps after a minus sign.
    Integer(&'a str),
    Float(f64),
    Text(Cow<'a, str>),
    /// [`Reader::has_item`] comes before each value in it, and at its end.
    Array,
    /// Likewise [`Reader::next_key`].
    Object,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mistake {
    expected: &'static str,
    /// Counts from 1.
    character: usize,
}

impl fmt::Display for Mistake {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "the JSON needs {} at character {}", self.expected, self.character)
    }
}

pub struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    /// Whether an array or an object has just begun, so that no comma is due.
    is_at_first: bool,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text.trim_start_matches('\u{feff}'), is_at_first: false }
    }

    fn needs(&self, expected: &'static str) -> Mistake {
        let character = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        Mistake { expected, character }
    }

    fn take(&mut self, word: &str) -> bool {
        self.rest.strip_prefix(word).map(|rest| self.rest = rest).is_some()
    }

    fn take_token(&mut self, word: &str) -> bool {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\r', '\n']);
        self.take(word)
    }

    pub fn value(&mut self) -> Result<Start<'a>, Mistake> {
        let words = [
            ("[", Start::Array),
            ("{", Start::Object),
            ("null", Start::Null),
            ("true", Start::Boolean(true)),
            ("false", Start::Boolean(false)),
        ];
        if self.take_token("\"") {
            return self.rest_of_text().map(Start::Text);
        }
        let Some((_, start)) = words.into_iter().find(|(word, _)| self.take(word)) else {
            return self.number();
        };
        self.is_at_first = matches!(start, Start::Array | Start::Object);
        Ok(start)
    }

    fn has_more(&mut self, closer: &str, expected: &'static str) -> Result<bool, Mistake> {
        let is_at_first = core::mem::take(&mut self.is_at_first);
        if self.take_token(closer) {
            return Ok(false);
        }
        if is_at_first || self.take(",") { Ok(true) } else { Err(self.needs(expected)) }
    }

    pub fn has_item(&mut self) -> Result<bool, Mistake> {
        self.has_more("]", "a comma or ]")
    }

    pub fn next_key(&mut self) -> Result<Option<Cow<'a, str>>, Mistake> {
        if !self.has_more("}", "a comma or }")? {
            return Ok(None);
        } else if !self.take_token("\"") {
            return Err(self.needs("a name in double quotes"));
        }
        let key = self.rest_of_text()?;
        if self.take_token(":") { Ok(Some(key)) } else { Err(self.needs("a colon")) }
    }

    /// Comes after the one value that a text holds.
    pub fn finish(mut self) -> Result<(), Mistake> {
        self.take_token("");
        if self.rest.is_empty() { Ok(()) } else { Err(self.needs("to end")) }
    }

    fn digits(&mut self, expected: &'static str) -> Result<(), Mistake> {
        let rest = self.rest.trim_start_matches(|it: char| it.is_ascii_digit());
        let has_some = core::mem::replace(&mut self.rest, rest).len() > rest.len();
        if has_some { Ok(()) } else { Err(self.needs(expected)) }
    }

    fn number(&mut self) -> Result<Start<'a>, Mistake> {
        let start = self.rest;
        self.take("-");
        if !self.take("0") {
            self.digits("a value")?;
        }
        let after_integer = self.rest.len();
        if self.take(".") {
            self.digits("a digit")?;
        }
        if self.take("e") || self.take("E") {
            let _ = self.take("+") || self.take("-");
            self.digits("a digit")?;
        }
        let written = &start[..start.len() - self.rest.len()];
        if self.rest.len() == after_integer {
            return Ok(Start::Integer(written));
        }
        let float = fast_float2::parse(written).ok().filter(|float: &f64| float.is_finite());
        float.map(Start::Float).ok_or_else(|| self.needs("a smaller number"))
    }

    fn rest_of_text(&mut self) -> Result<Cow<'a, str>, Mistake> {
        let mut text = Cow::Borrowed("");
        loop {
            let end = self.rest.bytes().position(|byte| matches!(byte, b'"' | b'\\' | ..b' '));
            let (plain, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
            self.rest = rest;
            text += plain;
            if self.take("\"") {
                return Ok(text);
            } else if !self.take("\\") {
                return Err(self.needs("a closing double quote"));
            }
            let escaped = self.escape().ok_or_else(|| self.needs("a proper escape"))?;
            text.to_mut().push(escaped);
        }
    }

    /// Half of a surrogate pair, by itself, becomes the replacement character.
    fn escape(&mut self) -> Option<char> {
        if let Some(&(_, character)) = ESCAPES.iter().find(|(letter, _)| self.take(letter)) {
            return Some(character);
        }
        let unit = |text: &str| {
            let digits = text.strip_prefix('u')?.get(..4).filter(|it| !it.starts_with('+'))?;
            u16::from_str_radix(digits, 16).ok()
        };
        let first = unit(self.rest)?;
        self.rest = &self.rest["u0000".len()..];
        let second = self.rest.strip_prefix('\\').and_then(unit);
        let character = char::decode_utf16([first].into_iter().chain(second)).next()?;
        let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
        if character.len_utf16() == 2 {
            self.rest = &self.rest["\\u0000".len()..];
        }
        Some(character)
    }
}

const ESCAPES: [(&str, char); 8] = [
    ("\"", '"'),
    ("\\", '\\'),
    ("/", '/'),
    ("b", '\x08'),
    ("f", '\x0c'),
    ("n", '\n'),
    ("r", '\r'),
    ("t", '\t'),
];

/// Adds a string in its quotes. `<` is escaped too, so that JSON put in a page cannot end a script.
pub fn write_text(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => *out += "\\n",
            '\t' => *out += "\\t",
            ..' ' | '<' => _ = write!(out, "\\u{:04x}", u32::from(character)),
            _ => out.push(character),
        }
    }
    out.push('"');
}
