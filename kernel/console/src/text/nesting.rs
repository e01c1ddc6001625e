//! How far in each line belongs. A body goes two columns past its form's bracket, and any other
//! argument goes under the first.

use alloc::vec::Vec;

use super::{
    column,
    keywords::has_body,
    line_start,
    tokens::{Kind, Syntax, Token},
};
use crate::terminal::width::column_after;

const BODY_INDENT: usize = 2;
/// Deeper than this, indentation stops helping, and would only fill memory.
const DEEPEST: usize = 120;

/// Reads tokens in order, and knows the indentation that each open bracket calls for.
pub struct Nesting<'a> {
    text: &'a str,
    syntax: Syntax,
    place: usize,
    /// The one in which `place` will be, once its line has been indented.
    column: usize,
    /// Zero once the first line of the text is past.
    lead: isize,
    /// Outermost first.
    indentations: Vec<u8>,
    awaited: Awaited,
}

/// What may yet come on the line of the innermost bracket, and change its indentation.
#[derive(Clone, Copy)]
enum Awaited {
    Nothing,
    Operator { bracket_column: usize },
    FirstArgument,
}

impl<'a> Nesting<'a> {
    /// `place` is outside all brackets. `lead` is as for [`super::indent::break_line`].
    pub fn at(text: &'a str, place: usize, lead: isize, syntax: Syntax) -> Self {
        let lead = if line_start(text, place) == 0 { lead } else { 0 };
        let column = column(text, place);
        let indentations = Vec::new();
        Self { text, syntax, place, column, lead, indentations, awaited: Awaited::Nothing }
    }

    pub fn indentation(&self) -> usize {
        self.indentations.last().map_or(0, |&width| width.into())
    }

    /// Takes the line whose text starts at `place` to be rightly indented, and says how far.
    pub fn start_line(&mut self, place: usize) -> usize {
        self.advance_to(place);
        self.column = self.indentation();
        self.column
    }

    pub fn read(&mut self, Token { kind, range }: &Token) {
        self.advance_to(range.start);
        self.awaited = match (self.awaited, kind) {
            (awaited, Kind::Comment) => awaited,
            (Awaited::Operator { bracket_column }, Kind::Word) => {
                self.indent_to(bracket_column + BODY_INDENT);
                let is_call = !has_body(&self.text[range.clone()], self.syntax);
                if is_call { Awaited::FirstArgument } else { Awaited::Nothing }
            }
            (Awaited::FirstArgument, _) => {
                self.indent_to(self.column);
                Awaited::Nothing
            }
            _ => Awaited::Nothing,
        };
        if *kind == Kind::Open {
            self.indentations.push(0);
            self.indent_to(self.column + 1);
            let (before, from_bracket) = self.text.split_at(range.start);
            if !before.ends_with('\'') && !from_bracket.starts_with('[') {
                self.awaited = Awaited::Operator { bracket_column: self.column };
            }
        } else if *kind == Kind::Close {
            self.indentations.pop();
        }
    }

    fn indent_to(&mut self, column: usize) {
        if let Some(innermost) = self.indentations.last_mut() {
            *innermost = column.saturating_add_signed(-self.lead).min(DEEPEST) as u8;
        }
    }

    fn advance_to(&mut self, place: usize) {
        for character in self.text[self.place..place].chars() {
            self.column = column_after(self.column, character);
            if character == '\n' {
                self.column = 0;
                self.lead = 0;
                self.awaited = Awaited::Nothing;
            }
        }
        self.place = place;
    }
}
