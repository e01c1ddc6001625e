//! The reader: from characters to lists.
//!
//! A mistake inside a form is reported only when the form has ended, so that the rest of it is
//! not then run as forms of its own. Backquotes leave the same markers as in Standard Lisp.

mod labels;
mod number;
mod sharp;
mod token;

use alloc::{format, string::String};

use scute_lisp::dialect::{Placed, is_curly_quote, is_space};
use scute_lisp::{Cause, Lisp, ListBuilder, Outcome, Value};

use labels::Labels;
pub use number::looks_like_number;
pub use token::ends_token;

const MISPLACED_DOT: &str = "a dot belongs just before the last item of a list";

enum Token {
    Datum(Value),
    Dot,
    Close,
    End,
    /// A comment, or a form that `#+` has passed over.
    Nothing,
}

struct Reader<'a> {
    lisp: &'a mut Lisp,
    /// `None` until there has been a `#1=`.
    labels: Option<Labels>,
    /// Whether the text is only being passed over.
    is_skipping: bool,
    mistake: Option<(Cause, String)>,
    is_library: bool,
}

/// Takes the rest of the line too if it is blank, so that a program does not read that.
pub fn read_to_evaluate(lisp: &mut Lisp) -> Outcome<Placed> {
    let placed = read(lisp)?;
    if placed.0 != Value::EOF {
        while lisp.next_if(|c| c == ' ' || c == '\t')?.is_some() {}
        lisp.next_if(|c| c == '\n')?;
    }
    Ok(placed)
}

/// Reads one form from the selected stream, or [`Value::EOF`].
pub fn read(lisp: &mut Lisp) -> Outcome<Placed> {
    read_as(lisp, false)
}

pub fn read_library(lisp: &mut Lisp) -> Outcome<Placed> {
    read_as(lisp, true)
}

fn read_as(lisp: &mut Lisp, is_library: bool) -> Outcome<Placed> {
    loop {
        skip_space(lisp)?;
        let place = lisp.input_place();
        if lisp.peek()?.is_none() {
            return Ok((Value::EOF, place));
        }
        let token = lisp.inside_form(&place, |lisp| {
            Reader { lisp, labels: None, is_skipping: false, mistake: None, is_library }.whole()
        })?;
        match token {
            Token::Datum(form) => {
                lisp.note_form(place.clone());
                return Ok((form, place));
            }
            // At the prompt a few too many are a habit. In a file, they end a form too soon.
            Token::Close if place.is_some() && lisp.is_loading() => {
                return Err(lisp.extra_bracket());
            }
            _ => {}
        }
    }
}

fn skip_space(lisp: &mut Lisp) -> Outcome<()> {
    while let Some(character) = lisp.next_if(|c| is_space(c) || c == ';')? {
        if character == ';' {
            while lisp.next_if(|c| c != '\n' && c != '\r')?.is_some() {}
        }
    }
    Ok(())
}

impl Reader<'_> {
    fn whole(mut self) -> Outcome<Token> {
        let token = self.token_or_nothing().inspect_err(|_| self.lisp.abandon_form())?;
        match token {
            Token::Datum(form) => self.fill_in_labels(form)?,
            Token::Dot => _ = self.complain(MISPLACED_DOT),
            _ => {}
        }
        match self.mistake {
            Some((cause, mistake)) => Err(self.lisp.error_of(cause, mistake)),
            None => Ok(token),
        }
    }

    /// Gives something to stand in for the datum.
    fn complain(&mut self, mistake: impl Into<String>) -> Value {
        if !self.is_skipping {
            self.mistake.get_or_insert((Cause::Syntax, mistake.into()));
        }
        Value::NIL
    }

    fn ends_too_soon(&mut self, missing: &str) -> Value {
        let mistake = format!("the text ends inside a form: {missing} is missing");
        self.mistake.get_or_insert((Cause::EndOfText, mistake));
        Value::NIL
    }

    /// The quotes were probably out of step before this, so it adds to any mistake that they made.
    fn is_unclosed(&mut self, what: &str, closer: &str, line: usize) {
        let earlier =
            self.mistake.take().map(|(_, mistake)| mistake + ", and ").unwrap_or_default();
        let mistake =
            format!("{earlier}{what} has no closing {closer}: the last one opens on line {line}");
        self.mistake = Some((Cause::EndOfText, mistake));
    }

    /// Also passes over what it was meant to quote, so that that is not run.
    fn curly_quote(&mut self, mark: char) -> Outcome {
        self.complain(format!("{mark} is a curly quote: Lisp needs the straight ones, ' and \""));
        self.datum()
    }

    fn token(&mut self) -> Outcome<Token> {
        loop {
            match self.token_or_nothing()? {
                Token::Nothing => {}
                token => return Ok(token),
            }
        }
    }

    fn token_or_nothing(&mut self) -> Outcome<Token> {
        self.lisp.poll()?;
        skip_space(self.lisp)?;
        let is_mark = |c| ends_token(c) || c == '#' || is_curly_quote(c);
        let Some(character) = self.lisp.next_if(is_mark)? else {
            return if self.lisp.peek()?.is_some() { self.atom() } else { Ok(Token::End) };
        };
        Ok(Token::Datum(match character {
            ')' => return Ok(Token::Close),
            '#' => return self.sharp(),
            '(' => self.list()?,
            '"' => self.string()?,
            '\'' => self.prefixed("QUOTE")?,
            '`' => self.prefixed("`")?,
            ',' => match self.lisp.next_if(|c| c == '@' || c == '.')? {
                Some(_) => self.prefixed(",@")?,
                None => self.prefixed(",")?,
            },
            _ => self.curly_quote(character)?,
        }))
    }

    /// The datum that must follow a mark.
    fn datum(&mut self) -> Outcome {
        skip_space(self.lisp)?;
        let token = if self.lisp.peek()? == Some(')') { Token::Close } else { self.token()? };
        Ok(match token {
            Token::Datum(datum) => datum,
            Token::End => self.ends_too_soon("what should follow a mark"),
            _ => self.complain("nothing follows a quote mark, a comma or a #"),
        })
    }

    fn prefixed(&mut self, marker: &str) -> Outcome {
        let items = [self.lisp.intern(marker)?, self.datum()?];
        self.lisp.list(items)
    }

    fn list(&mut self) -> Outcome {
        let opening = self.lisp.open_list();
        let list = self.items()?;
        self.lisp.close_list(opening, list)
    }

    fn items(&mut self) -> Outcome {
        let (mut items, mut tail, mut follows_dot) = (ListBuilder::default(), None, false);
        loop {
            match self.token()? {
                Token::Datum(item) if !follows_dot => items.push(self.lisp, item)?,
                Token::Datum(item) if tail.is_none() => tail = Some(item),
                Token::Dot if !follows_dot && !items.is_empty() => follows_dot = true,
                Token::Close if follows_dot && tail.is_none() => {
                    return Ok(self.complain("nothing follows a dot"));
                }
                Token::Close => return Ok(items.finish_with(tail.unwrap_or(Value::NIL))),
                Token::End => return Ok(self.ends_too_soon("a )")),
                _ => _ = self.complain(MISPLACED_DOT),
            }
        }
    }

    fn string(&mut self) -> Outcome {
        let mut text = String::new();
        self.quoted('"', &mut text)?;
        self.lisp.new_string(&text)
    }

    /// Adds the characters up to `closer`, of which a backslash can escape any.
    fn quoted(&mut self, closer: char, text: &mut String) -> Outcome<()> {
        let line = self.lisp.input_line();
        loop {
            let character = match self.lisp.next_char()? {
                Some('\\') => self.lisp.next_char()?,
                Some(character) if character == closer => return Ok(()),
                other => other,
            };
            let Some(character) = character else {
                let what = if closer == '"' { "a string" } else { "a name" };
                self.is_unclosed(what, closer.encode_utf8(&mut [0; 4]), line);
                return Ok(());
            };
            text.push(character);
            self.lisp.check_text_length(text.len())?;
        }
    }
}
