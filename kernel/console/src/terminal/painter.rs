//! Keeps some rows of a terminal looking like a frame, by sending only what has changed.
//!
//! Every movement is relative, so the rows may be anywhere. New ones are added at the bottom.

use alloc::{format, string::String, vec, vec::Vec};

use super::{
    Terminal,
    row::{OVERHANG, Row, Style},
    width::column_after,
};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Position {
    pub row: usize,
    pub column: usize,
}

pub struct Frame {
    pub rows: Vec<Row>,
    pub cursor: Position,
}

pub struct Painter {
    shown: Vec<Row>,
    cursor: Position,
    style: Style,
    output: String,
}

impl Painter {
    /// The cursor is at `column`. What is to its left passes for blanks, and so is left alone.
    pub fn new(column: usize) -> Self {
        let shown = vec![Row::blank(column)];
        let cursor = Position { row: 0, column };
        Self { shown, cursor, style: Style::Plain, output: String::new() }
    }

    pub fn cursor(&self) -> Position {
        self.cursor
    }

    /// Of the widest row that is shown.
    pub fn width(&self) -> usize {
        self.shown.iter().map(Row::width).max().unwrap_or(0)
    }

    pub fn paint(&mut self, terminal: &mut dyn Terminal, frame: Frame) {
        let count = frame.rows.len();
        for number in count..self.shown.len() {
            self.paint_row(number, Row::default());
        }
        for (number, row) in frame.rows.into_iter().enumerate() {
            self.paint_row(number, row);
        }
        self.move_to(frame.cursor);
        self.set_style(Style::Plain);
        terminal.write(&core::mem::take(&mut self.output));
    }

    fn paint_row(&mut self, number: usize, row: Row) {
        if number == self.shown.len() {
            self.move_to(Position { row: number - 1, column: self.cursor.column });
            self.set_style(Style::Plain);
            self.output += "\r\n";
            self.cursor = Position { row: number, column: 0 };
            self.shown.push(Row::default());
        }
        let old_row = core::mem::take(&mut self.shown[number]);
        let (old, new) = (old_row.cells(), row.cells());
        let has_marks = old_row.has_marks() || row.has_marks();
        let differs = |&column: &usize| {
            old.get(column) != new.get(column)
                || (has_marks && old_row.marks_at(column) != row.marks_at(column))
        };
        let mut changes = (0..old.len().max(new.len())).filter(differs);
        if let Some(first) = changes.next() {
            let end = (changes.next_back().unwrap_or(first) + 1).min(new.len());
            self.move_to(Position { row: number, column: first });
            for &(character, style) in new[first..end].iter().filter(|cell| cell.0 != OVERHANG) {
                self.set_style(style);
                let marks = if has_marks { row.marks_at(self.cursor.column) } else { &[] };
                self.put(character, marks);
            }
            if new.len() < old.len() {
                self.set_style(Style::Plain);
                self.output += "\x1b[K";
            }
        }
        self.shown[number] = row;
    }

    /// Some terminals give a wide character only one column, or a mark one of its own.
    #[inline]
    fn put(&mut self, character: char, marks: &[(usize, char)]) {
        let start = self.cursor.column;
        self.cursor.column = column_after(start, character);
        let is_wide = self.cursor.column - start > 1;
        if is_wide {
            self.output += "  \x08\x08";
        }
        self.output.push(character);
        if is_wide || !marks.is_empty() {
            self.output.extend(marks.iter().map(|&(_, mark)| mark));
            self.output += &format!("\x1b[{}G", self.cursor.column + 1);
        }
    }

    fn move_to(&mut self, to: Position) {
        let from = core::mem::replace(&mut self.cursor, to);
        let axes = [(from.row, to.row, 'A', 'B'), (from.column, to.column, 'D', 'C')];
        for (from, to, back, on) in axes.into_iter().filter(|(from, to, ..)| from != to) {
            self.output +=
                &format!("\x1b[{}{}", from.abs_diff(to), if to < from { back } else { on });
        }
    }

    fn set_style(&mut self, style: Style) {
        if core::mem::replace(&mut self.style, style) != style {
            self.output += style.sequence();
        }
    }
}
