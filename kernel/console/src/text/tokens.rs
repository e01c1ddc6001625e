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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    #[default]
    Standard,
    Common,
}

impl Syntax {
    pub fn new(is_common: bool) -> Self {
        if is_common { Self::Common } else { Self::Standard }
    }

    /// What makes the next character a part of a name.
    pub fn escape(self) -> char {
        if self == Self::Common { '\\' } else { '!' }
    }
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
pub fn tokens(text: &str, mut start: usize, syntax: Syntax) -> impl Iterator<Item = Token> {
    core::iter::from_fn(move || {
        let rest = text.as_bytes()[start..].trim_ascii_start();
        start = text.len() - rest.len();
        let length_to = |end: u8| rest[1..].iter().position(|&byte| byte == end);
        let (kind, length) = match rest {
            [] => return None,
            _ if syntax == Syntax::Common => common_token(rest),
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

/// `bytes` is not empty.
fn common_token(bytes: &[u8]) -> (Kind, usize) {
    match bytes {
        [b'(', ..] => (Kind::Open, 1),
        [b')', ..] => (Kind::Close, 1),
        [b',', b'@', ..] | [b'#', b'\'', ..] => (Kind::Prefix, 2),
        [b'\'' | b'`' | b',', ..] | [b'#', b'(', ..] => (Kind::Prefix, 1),
        [b';', ..] => (Kind::Comment, bytes.iter().take_while(|&&byte| byte != b'\n').count()),
        [b'#', b'|', ..] => (Kind::Comment, block_comment_length(bytes)),
        [b'"', ..] => match quoted_length(bytes) {
            Some(length) => (Kind::String, length),
            None => (Kind::UnclosedString, bytes.len()),
        },
        _ => (Kind::Word, common_word_length(bytes)),
    }
}

/// Up to the next of the mark that `bytes` starts with.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut length = 1;
    while *bytes.get(length)? != bytes[0] {
        length += if bytes[length] == b'\\' { 2 } else { 1 };
    }
    Some(length + 1)
}

fn block_comment_length(bytes: &[u8]) -> usize {
    let mut length = 2;
    let mut depth = 1;
    while depth > 0 && length < bytes.len() {
        (length, depth) = match bytes[length..] {
            [b'#', b'|', ..] => (length + 2, depth + 1),
            [b'|', b'#', ..] => (length + 2, depth - 1),
            _ => (length + 1, depth),
        };
    }
    length
}

fn common_word_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += match bytes[length..] {
            [b'\\', _, ..] => 2,
            [b'|', ..] => quoted_length(&bytes[length..]).unwrap_or(bytes.len() - length),
            [byte, ..] if !byte.is_ascii_whitespace() && !b"()'`,\";".contains(&byte) => 1,
            _ => return length,
        };
    }
}
