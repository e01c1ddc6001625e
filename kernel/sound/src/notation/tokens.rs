//! Splits a tune's text into words, numbers and marks.

use alloc::{format, string::String};
use core::{fmt, ops::RangeInclusive};

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'a> {
    Word(&'a str),
    Number(f64),
    Mark(char),
    End,
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Token::Word(word) => write!(out, "{word:.40}"),
            Token::Number(number) => write!(out, "{number}"),
            Token::Mark(mark) => write!(out, "{}", mark.escape_debug()),
            Token::End => write!(out, "nothing"),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Tokens<'a>(pub &'a str);

impl<'a> Tokens<'a> {
    pub fn take(&mut self) -> Token<'a> {
        // Bar lines and commas are only for the eye.
        self.0 = self.0.trim_start_matches(|it: char| it.is_whitespace() || "|,".contains(it));
        let Some(first) = self.0.chars().next() else { return Token::End };
        if first.is_alphabetic() {
            Token::Word(self.take_while(char::is_alphanumeric))
        } else if first.is_ascii_digit() {
            let digits = self.take_while(|it| it.is_ascii_digit() || it == '.');
            fast_float2::parse(digits).map_or(Token::Word(digits), Token::Number)
        } else {
            self.0 = &self.0[first.len_utf8()..];
            Token::Mark(first)
        }
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.0.split_at(self.0.find(|it| !belongs(it)).unwrap_or(self.0.len()));
        self.0 = rest;
        taken
    }

    pub fn peek(mut self) -> Token<'a> {
        self.take()
    }

    /// Takes the next token only if it is this mark.
    pub fn take_mark(&mut self, mark: char) -> bool {
        let is_next = self.peek() == Token::Mark(mark);
        if is_next {
            self.take();
        }
        is_next
    }

    /// Takes a number, which is `what` to the user.
    pub fn number(&mut self, what: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
        let token = match (self.take_mark('-'), self.take()) {
            (true, Token::Number(number)) => Token::Number(-number),
            (_, token) => token,
        };
        match token {
            Token::Number(number) if range.contains(&number) => Ok(number),
            _ => Err(format!(
                "expected {what} from {} to {}, but got {token}",
                range.start(),
                range.end()
            )),
        }
    }
}
