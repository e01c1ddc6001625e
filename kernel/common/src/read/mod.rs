//! The reader: from characters to lists.
//!
//! A mistake inside a form is reported only when the form has ended, so that the rest of it is
//! not then run as forms of its own. Backquotes leave the same markers as in Standard Lisp.

mod number;
mod sharp;
mod token;

use alloc::{format, string::String};

use scute_lisp::dialect::Placed;
use scute_lisp::{Cause, Lisp, ListBuilder, Outcome, Value};

pub use number::looks_like_number;
pub use token::ends_token;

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
    /// The `(number . datum)` of each `#1=` so far.
    labels: Value,
    /// Whether the text is only being passed over.
    is_skipping: bool,
    mistake: Option<(Cause, String)>,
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
    loop {
        skip_space(lisp)?;
        let (place, mut mistake) = (lisp.input_place(), None);
        if lisp.peek()?.is_none() {
            return Ok((Value::EOF, place));
        }
        let token = lisp.inside_form(|lisp| {
            let mut reader = Reader { lisp, labels: Value::NIL, is_skipping: false, mistake: None };
            reader.token_or_nothing().inspect(|_| mistake = reader.mistake)
        })?;
        let (cause, mistake) = match (token, mistake) {
            (_, Some(mistake)) => mistake,
            (Token::Datum(form), _) => return Ok((form, place)),
            (Token::Dot, _) => {
                (Cause::Syntax, "a dot belongs just before the last item of a list".into())
            }
            // At the prompt a few too many are a habit. In a file, they end a form too soon.
            (Token::Close, _) if place.is_some() && lisp.is_loading() => {
                (Cause::Syntax, "this ) closes nothing: the form before it has one too many".into())
            }
            (Token::Close | Token::Nothing | Token::End, _) => continue,
        };
        return Err(lisp.reader_error(cause, mistake, place));
    }
}

fn skip_space(lisp: &mut Lisp) -> Outcome<()> {
    while let Some(character) =
        lisp.next_if(|c| c.is_whitespace() || c == ';' || c == '\u{feff}')?
    {
        if character == ';' {
            while lisp.next_if(|c| c != '\n' && c != '\r')?.is_some() {}
        }
    }
    Ok(())
}

impl Reader<'_> {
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
        let Some(character) = self.lisp.next_if(|c| ends_token(c) || c == '#')? else {
            return if self.lisp.peek()?.is_some() { self.atom() } else { Ok(Token::End) };
        };
        Ok(Token::Datum(match character {
            ')' => return Ok(Token::Close),
            '#' => return self.sharp(),
            '(' => self.list()?,
            '"' => self.string()?,
            '\'' => self.prefixed("QUOTE")?,
            '`' => self.prefixed("`")?,
            _ => match self.lisp.next_if(|c| c == '@' || c == '.')? {
                Some(_) => self.prefixed(",@")?,
                None => self.prefixed(",")?,
            },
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
                _ => _ = self.complain("a dot belongs just before the last item of a list"),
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
        loop {
            let character = match self.lisp.next_char()? {
                Some('\\') => self.lisp.next_char()?,
                Some(character) if character == closer => return Ok(()),
                other => other,
            };
            let Some(character) = character else {
                self.ends_too_soon(&format!("a {closer}"));
                return Ok(());
            };
            text.push(character);
            self.lisp.check_text_length(text.len())?;
        }
    }
}
