//! A row of a terminal.
//!
//! A character that would command the terminal shows as a `?`, as does one that has no width and
//! is not a mark on another. So every character can be seen, and every terminal agrees about where
//! the cursor is.

use alloc::{vec, vec::Vec};
use core::{mem, ops::Range};

use unicode_width::UnicodeWidthChar;

use super::{
    Terminal,
    width::{column_after, is_mark, is_plain},
};

/// Any more on one character are kept in the text, but not shown.
const MOST_MARKS: usize = 4;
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
    pub(crate) fn sequence(self) -> &'static str {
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

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Row {
    /// One a column.
    cells: Vec<(char, Style)>,
    /// Each with the column of the character that bears it, in order.
    marks: Vec<(usize, char)>,
}

impl Row {
    pub fn blank(width: usize) -> Self {
        Self { cells: vec![(' ', Style::Plain); width], marks: Vec::new() }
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
            if start == end {
                if start > columns.start {
                    row.push(character, style);
                }
            } else if start >= columns.end {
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
        self.cells.len()
    }

    pub fn extend(&mut self, text: &str, style: Style) {
        text.chars().for_each(|character| self.push(character, style));
    }

    #[inline]
    pub fn push(&mut self, character: char, style: Style) {
        if is_plain(character) {
            self.cells.push((character, style))
        } else {
            self.push_unusual(character, style)
        }
    }

    #[inline(never)]
    fn push_unusual(&mut self, character: char, style: Style) {
        match character.width() {
            Some(1) => self.cells.push((character, style)),
            Some(2) => self.cells.extend([(character, style), (OVERHANG, style)]),
            _ if character == '\t' => self.pad(column_after(self.width(), '\t'), style),
            _ if self.width() > 0 && is_mark(character) => self.add_mark(character),
            _ => self.cells.push(('?', Style::Fault)),
        }
    }

    fn add_mark(&mut self, mark: char) {
        let column = self.cells.iter().rposition(|cell| cell.0 != OVERHANG).unwrap_or(0);
        if self.marks_at(column).len() < MOST_MARKS {
            self.marks.push((column, mark));
        }
    }

    pub fn pad(&mut self, width: usize, style: Style) {
        self.cells.resize(width.max(self.width()), (' ', style));
    }

    /// Half of a wide character is left blank.
    pub fn truncate(&mut self, width: usize) {
        if let Some([(last, _), (OVERHANG, _), ..]) = self.cells.get_mut(width.saturating_sub(1)..)
        {
            *last = ' ';
        }
        self.cells.truncate(width);
        self.marks.retain(|&(column, _)| column < width);
    }

    pub(super) fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }

    pub(super) fn marks_at(&self, column: usize) -> &[(usize, char)] {
        let start = self.marks.partition_point(|&(bearer, _)| bearer < column);
        let end = self.marks.partition_point(|&(bearer, _)| bearer <= column);
        &self.marks[start..end]
    }

    pub(super) fn cells(&self) -> &[(char, Style)] {
        &self.cells
    }
}

/// Writes `text` as a [`Row`] would show it from `column` on, and returns the column after it.
pub fn write_visibly(terminal: &mut dyn Terminal, text: &str, column: usize) -> usize {
    text.chars().fold(column, |start, character| {
        let end = column_after(start, character);
        if start == end || matches!(character.width(), Some(1 | 2)) {
            terminal.write(character.encode_utf8(&mut [0; 4]));
        } else {
            (start..end).for_each(|_| terminal.write(if character == '\t' { " " } else { "?" }));
        }
        end
    })
}
