//! All that starts with `#`.

use alloc::format;

use scute_lisp::dialect::is_curly_quote;
use scute_lisp::{Items, Lisp, Outcome, Value};

use super::{Reader, Token, ends_token};
use crate::library::call;
use crate::primitives::character_named;
use crate::variables::value_of;

impl Reader<'_> {
    pub(super) fn sharp(&mut self) -> Outcome<Token> {
        let mut number = None;
        while let Some(digit) = self.lisp.next_if(|c| c.is_ascii_digit())? {
            let digit = digit as u32 - '0' as u32;
            number = Some(number.unwrap_or(0u32).saturating_mul(10).saturating_add(digit));
        }
        let Some(letter) = self.lisp.next_if(|c| c != ')' && !c.is_whitespace())? else {
            return Ok(Token::Datum(self.complain("nothing follows a #")));
        };
        Ok(Token::Datum(match (letter.to_ascii_uppercase(), number) {
            ('|', None) => return self.comment(),
            ('+' | '-', None) => return self.conditional(letter == '+'),
            ('\'', None) => self.prefixed("FUNCTION")?,
            ('\\', None) => self.character()?,
            ('(', None) => match Items::of(self.list()?) {
                Some(items) => self.lisp.vector_of(items)?,
                None => self.complain("a vector cannot have a dot in it"),
            },
            (':', None) => {
                let name = self.word()?.text;
                self.lisp.heap.new_symbol(Some(&name))?.into()
            }
            ('B', None) => self.in_radix(2)?,
            ('O', None) => self.in_radix(8)?,
            ('X', None) => self.in_radix(16)?,
            ('R', Some(radix @ 2..=36)) => self.in_radix(radix)?,
            ('.', None) if value_of(self.lisp, "*READ-EVAL*").is_true() => {
                self.made_by(|lisp, form| call(lisp, "EVAL-ONE", [form]))?
            }
            ('S', None) => self.made_by(|lisp, list| call(lisp, "READ-STRUCTURE", [list]))?,
            ('A', Some(rank @ 0..128)) => {
                let rank = Value::count(rank as usize);
                self.made_by(|lisp, rows| call(lisp, "READ-ARRAY", [rows, rank]))?
            }
            ('=', Some(label)) => self.labelled(Value::count(label as usize))?,
            ('#', Some(label)) => self.reference(Value::count(label as usize))?,
            (other, _) if is_curly_quote(other) => self.curly_quote(other)?,
            (other, _) => self.unreadable(other)?,
        }))
    }

    fn unreadable(&mut self, letter: char) -> Outcome {
        self.complain(match letter {
            'C' => "#C cannot be read: complex numbers are left out".into(),
            'P' => "#P cannot be read: pathnames are left out, so write a string".into(),
            '*' => "#* cannot be read: bit vectors are left out".into(),
            '.' => "#. cannot be read while *READ-EVAL* is off".into(),
            '(' => "a length before a vector cannot be read: write all its elements".into(),
            _ => format!("#{letter} cannot be read"),
        });
        match letter {
            'C' | 'P' | '.' => self.datum(),
            '(' => self.list(),
            _ => self.word().and(Ok(Value::NIL)),
        }
    }

    fn comment(&mut self) -> Outcome<Token> {
        let (mut depth, line) = (1usize, self.lisp.input_line());
        while depth > 0 {
            match self.lisp.next_char()? {
                Some('|') if self.lisp.next_if(|c| c == '#')?.is_some() => depth -= 1,
                Some('#') if self.lisp.next_if(|c| c == '|')?.is_some() => depth += 1,
                Some(_) => {}
                None => {
                    self.is_unclosed("a comment", "|#", line);
                    break;
                }
            }
        }
        Ok(Token::Nothing)
    }

    fn conditional(&mut self, wanted: bool) -> Outcome<Token> {
        let feature = self.datum()?;
        if self.mistake.is_none() && call(self.lisp, "HAS-FEATURE", [feature])?.is_true() == wanted
        {
            return self.datum().map(Token::Datum);
        }
        let was_skipping = core::mem::replace(&mut self.is_skipping, true);
        self.datum()?;
        self.is_skipping = was_skipping;
        Ok(Token::Nothing)
    }

    fn character(&mut self) -> Outcome {
        let Some(first) = self.lisp.next_char()? else {
            return Ok(self.ends_too_soon("a character"));
        };
        if ends_token(first) || self.lisp.peek()?.is_none_or(ends_token) {
            return Ok(Value::character(first));
        }
        let name = format!("{first}{}", self.word()?.text);
        Ok(match character_named(&name) {
            Some(character) => Value::character(character),
            None => self.complain(format!("no character is called {name:.60}")),
        })
    }

    fn in_radix(&mut self, radix: u32) -> Outcome {
        let text = self.word()?.text;
        let number = self.number(&text, radix)?;
        Ok(number.unwrap_or_else(|| self.complain(format!("{text:.60} is not in base {radix}"))))
    }

    /// What `maker` makes of the next datum, unless that is not going to be used.
    fn made_by(&mut self, maker: impl FnOnce(&mut Lisp, Value) -> Outcome) -> Outcome {
        let datum = self.datum()?;
        match self.is_skipping || self.mistake.is_some() {
            true => Ok(Value::NIL),
            false => maker(self.lisp, datum),
        }
    }
}
