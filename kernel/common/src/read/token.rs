//! Symbols, and the words that turn out to be numbers.

use alloc::{format, string::String};

use scute_lisp::Outcome;
use scute_lisp::dialect::{is_space, stored_name};

use super::{Reader, Token};
use crate::primitives::upper_case;

/// The prefixes that mean something although there are no packages.
const PACKAGES: [(&str, &str); 5] =
    [("CL", ""), ("CL-USER", ""), ("COMMON-LISP", ""), ("COMMON-LISP-USER", ""), ("KEYWORD", ":")];

pub fn ends_token(character: char) -> bool {
    is_space(character) || matches!(character, '(' | ')' | '"' | '\'' | '`' | ',' | ';')
}

#[derive(Default)]
pub struct Word {
    pub text: String,
    has_escape: bool,
    /// Where the first colon that was not escaped is.
    colon: Option<usize>,
}

impl Reader<'_> {
    pub(super) fn word(&mut self) -> Outcome<Word> {
        let mut word = Word::default();
        while let Some(character) = self.lisp.next_if(|c| !ends_token(c))? {
            word.has_escape |= matches!(character, '\\' | '|');
            word.colon = word.colon.or((character == ':').then_some(word.text.len()));
            match character {
                '\\' => word.text.extend(self.lisp.next_char()?),
                '|' => self.quoted('|', &mut word.text)?,
                _ => word.text.push(upper_case(character)),
            }
            self.lisp.check_text_length(word.text.len())?;
        }
        Ok(word)
    }

    pub(super) fn atom(&mut self) -> Outcome<Token> {
        let Word { mut text, has_escape, colon } = self.word()?;
        if !has_escape && text == "." {
            return Ok(Token::Dot);
        }
        if !has_escape && let Some(number) = self.number(&text, 10)? {
            return Ok(Token::Datum(number));
        }
        if let Some((package, name)) = colon.filter(|&at| at > 0).map(|at| text.split_at(at)) {
            match PACKAGES.iter().find(|(known, _)| *known == package) {
                Some((_, prefix)) => text = format!("{prefix}{}", name.trim_start_matches(':')),
                None => {
                    _ = self.complain(format!("{text:.60} cannot be read: packages are left out"))
                }
            }
        }
        self.lisp.intern(&stored_name(&text)).map(Token::Datum)
    }
}
