//! A row of a terminal, and the columns that characters take up in it.
//!
//! A character that would command the terminal, or that has no width, shows as a `?`. So every
//! character can be seen, and every terminal agrees about where the cursor is.

use alloc::{vec, vec::Vec};
use core::{mem, ops::Range};

use unicode_width::UnicodeWidthChar;

use super::Terminal;

pub const TAB_STOP: usize = 8;
/// Stands in the second column of a wide character.
pub(super) const OVERHANG: char = '\0';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Keyword,
    Number,
    String,
    Comment,
    Partner,
    Fault,
    Reversed,
}

impl Style {
    /// These colours can be read on black and on white.
    pub(super) fn sequence(self) -> &'static str {
        match self {
            Self::Plain => "\x1b[0m",
            Self::Keyword => "\x1b[0;36m",
            Self::Number => "\x1b[0;35m",
            Self::String => "\x1b[0;32m",
            Self::Comment => "\x1b[0;33m",
            // With a background of its own, it would be taken for the cursor.
            Self::Partner => "\x1b[0;1;4;36m",
            Self::Fault => "\x1b[0;37;41m",
            Self::Reversed => "\x1b[0;7m",
        }
    }
}

/// One cell a column.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Row(Vec<(char, Style)>);

impl Row {
    pub fn blank(width: usize) -> Self {
        Self(vec![(' ', Style::Plain); width])
    }

    pub fn of(text: &str, style: Style) -> Self {
        let mut row = Self::default();
        row.extend(text, style);
        row
    }

    /// The part of a line of any length that falls in `columns`.
    pub fn window(line: impl Iterator<Item = (char, Style)>, columns: Range<usize>) -> Self {
        let mut row = Self::default();
        let mut next = 0;
        for (character, style) in line {
            let end = column_after(next, character);
            let start = mem::replace(&mut next, end);
            if start >= columns.end {
                break;
            } else if character != '\t' && start >= columns.start && end <= columns.end {
                row.push(character, style);
            } else if end > columns.start {
                row.pad(end.min(columns.end) - columns.start, style);
            }
        }
        row
    }

    pub fn width(&self) -> usize {
        self.0.len()
    }

    pub fn extend(&mut self, text: &str, style: Style) {
        text.chars().for_each(|character| self.push(character, style));
    }

    pub fn push(&mut self, character: char, style: Style) {
        match character.width() {
            Some(1) => self.0.push((character, style)),
            Some(2) => self.0.extend([(character, style), (OVERHANG, style)]),
            _ if character == '\t' => self.pad(column_after(self.width(), '\t'), style),
            _ => self.0.push(('?', Style::Fault)),
        }
    }

    pub fn pad(&mut self, width: usize, style: Style) {
        self.0.resize(width.max(self.width()), (' ', style));
    }

    /// Half of a wide character is left blank.
    pub fn truncate(&mut self, width: usize) {
        if let Some([(last, _), (OVERHANG, _), ..]) = self.0.get_mut(width.saturating_sub(1)..) {
            *last = ' ';
        }
        self.0.truncate(width);
    }

    pub(super) fn cells(&self) -> &[(char, Style)] {
        &self.0
    }
}

/// Where the cursor is once a [`Row`] has shown `character` at `column`.
pub fn column_after(column: usize, character: char) -> usize {
    match character {
        '\t' => (column + 1).next_multiple_of(TAB_STOP),
        _ if character.width() == Some(2) => column + 2,
        _ => column + 1,
    }
}

pub fn width_of(text: &str) -> usize {
    text.chars().fold(0, column_after)
}

/// Writes `text` as a [`Row`] would show it from `column` on, and returns the column after it.
pub fn write_visibly(terminal: &mut dyn Terminal, text: &str, column: usize) -> usize {
    text.chars().fold(column, |start, character| {
        let end = column_after(start, character);
        match character.width() {
            Some(1 | 2) => terminal.write(character.encode_utf8(&mut [0; 4])),
            _ => {
                (start..end).for_each(|_| terminal.write(if character == '\t' { " " } else { "?" }))
            }
        }
        end
    })
}
