//! How the line that is being edited gives way to other text.

use alloc::{format, string::String};

/// What the line editor has put on one terminal.
#[derive(Clone, Copy)]
pub enum Footprint {
    /// It cannot be taken back.
    Plain { is_on_empty_line: bool },
    /// It starts this many rows above the cursor, after a margin that is not the editor's.
    Painted { rows_above: usize, margin: usize },
}

/// The output that came before the editor's text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LastLine {
    Finished,
    /// It is unfinished, on the row above, and new text continues it.
    Above {
        column: usize,
    },
    /// It is what the editor's text answers, on the same row. New text goes below it.
    Question,
}

impl Footprint {
    /// What to send so that the cursor is where new text belongs. If that text `ends_the_line`
    /// before anything else, no second line end is added.
    pub(super) fn removal(self, last: LastLine, ends_the_line: bool, columns: usize) -> String {
        let (rows_above, margin) = match self {
            Self::Plain { .. } if ends_the_line && last != LastLine::Finished => return "".into(),
            Self::Plain { is_on_empty_line: true } => return "".into(),
            Self::Plain { .. } => return "\r\n".into(),
            Self::Painted { rows_above, margin } => (rows_above, margin),
        };
        let erasure = erasure(rows_above, margin);
        match last {
            LastLine::Above { column } if ends_the_line || column % columns > 0 => {
                erasure + &up_and_across(1, column % columns)
            }
            LastLine::Question if !ends_the_line && margin > 0 => erasure + "\r\n",
            _ => erasure,
        }
    }
}

/// Goes up to a row, and erases all that follows its margin, on the rows below too.
pub fn erasure(rows_above: usize, margin: usize) -> String {
    up_and_across(rows_above, margin) + "\x1b[J"
}

/// A terminal takes a movement by zero for one by one.
fn up_and_across(rows: usize, column: usize) -> String {
    let step = |count, letter| if count > 0 { format!("\x1b[{count}{letter}") } else { "".into() };
    format!("\r{}{}", step(rows, 'A'), step(column, 'C'))
}
