//! Symbols, and the words that turn out to be numbers.

use alloc::{format, string::String};

use scute_lisp::Outcome;
use scute_lisp::dialect::{is_space, stored_name};

use super::{Reader, Token};
use crate::package::{Package, Status};
use crate::primitives::upper_case;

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
        let Word { text, has_escape, colon } = self.word()?;
        if !has_escape && text == "." {
            return Ok(Token::Dot);
        }
        if !has_escape && let Some(number) = self.number(&text, 10)? {
            return Ok(Token::Datum(number));
        }
        if self.is_library {
            return self.lisp.intern(&stored_name(&text)).map(Token::Datum);
        } else if self.is_skipping {
            return Ok(Token::Datum(scute_lisp::Value::NIL));
        }
        let (package, name) = match colon {
            None => (Package::current(self.lisp), &text[..]),
            Some(0) => (Package::keyword(self.lisp), &text[1..]),
            Some(at) => (Package::named(self.lisp, &text[..at])?, &text[at + 1..]),
        };
        let Some(package) = package else {
            let mistake = format!("{text:.60} cannot be read: there is no such package");
            return Ok(Token::Datum(self.complain(mistake)));
        };
        let name = match name.strip_prefix(':').filter(|_| colon.is_some()) {
            Some(name) => name,
            None if colon.is_none() || package.is_keyword() => name,
            None if package.find(self.lisp, name).is_some_and(|it| it.1 == Status::External) => {
                name
            }
            None => return Ok(Token::Datum(self.complain(format!("{text:.60} is not exported")))),
        };
        Ok(Token::Datum(package.intern(self.lisp, name)?.canonical()))
    }
}
