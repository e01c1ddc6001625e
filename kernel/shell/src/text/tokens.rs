//! Splits source as the reader would, but accepts anything: text that is being typed is seldom
//! well formed.

use core::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Open,
    Close,
    /// A quote, backquote or comma, which belongs to the form after it.
    Prefix,
    /// A symbol or a number.
    Word,
    String,
    UnclosedString,
    Comment,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
}

pub fn is_in_word(character: char) -> bool {
    !character.is_ascii_whitespace()
        && !matches!(character, '(' | ')' | '[' | ']' | '\'' | '`' | ',' | '"' | '%')
}

/// The tokens from `start` on. White space makes none.
pub fn tokens(text: &str, mut start: usize) -> impl Iterator<Item = Token> {
    core::iter::from_fn(move || {
        let rest = text.as_bytes()[start..].trim_ascii_start();
        start = text.len() - rest.len();
        let length_to = |end: u8| rest[1..].iter().position(|&byte| byte == end);
        let (kind, length) = match rest {
            [] => return None,
            [b'(' | b'[', ..] => (Kind::Open, 1),
            [b')' | b']', ..] => (Kind::Close, 1),
            [b',', b'@', ..] => (Kind::Prefix, 2),
            [b'\'' | b'`' | b',', ..] => (Kind::Prefix, 1),
            [b'%', ..] => (Kind::Comment, length_to(b'\n').map_or(rest.len(), |more| more + 1)),
            [b'"', ..] => string(rest),
            _ => (Kind::Word, word_length(rest)),
        };
        start += length;
        Some(Token { kind, range: start - length..start })
    })
}

/// Within a string, two quotes stand for one.
fn string(bytes: &[u8]) -> (Kind, usize) {
    let mut length = 1;
    loop {
        length += match bytes[length..] {
            [] => return (Kind::UnclosedString, length),
            [b'"', b'"', ..] => 2,
            [b'"', ..] => return (Kind::String, length + 1),
            _ => 1,
        };
    }
}

/// `!` makes any character after it a part of the word.
fn word_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += match bytes[length..] {
            [b'!', _, ..] => 2,
            [byte, ..] if is_in_word(byte.into()) => 1,
            _ => return length,
        };
    }
}
