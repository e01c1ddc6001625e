//! A page of characters with a cursor, and the lines that have scrolled off its top.

use alloc::{collections::VecDeque, vec, vec::Vec};
use core::ops::Range;

use super::style::Style;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub character: char,
    pub style: Style,
}

impl Cell {
    pub const BLANK: Self = Self { character: ' ', style: Style::PLAIN };
}

/// The rest of the row is blank, so short lines cost little to keep, scroll and compare.
pub type Line = Vec<Cell>;

pub struct Page {
    pub columns: usize,
    pub rows: usize,
    /// The scroll-back, then the page itself.
    pub lines: VecDeque<Line>,
    most_lines: usize,
    pub row: usize,
    /// One past the last column means that the next character starts a new line.
    column: usize,
}

impl Page {
    pub fn new(columns: usize, rows: usize, scroll_back: usize) -> Self {
        let lines = vec![Line::new(); rows].into();
        Self { columns, rows, lines, most_lines: rows + scroll_back, row: 0, column: 0 }
    }

    /// The index in `lines` of the page's first row.
    pub fn top(&self) -> usize {
        self.lines.len() - self.rows
    }

    pub fn column(&self) -> usize {
        self.column.min(self.columns - 1)
    }

    /// Stops at the edges.
    pub fn move_to(&mut self, row: usize, column: usize) {
        self.row = row.min(self.rows - 1);
        self.column = column.min(self.columns - 1);
    }

    pub fn put(&mut self, cell: Cell, may_wrap: bool) {
        if self.column == self.columns && may_wrap {
            self.new_line();
        }
        let column = self.column();
        let line = self.line(self.row);
        if column == line.len() {
            line.push(cell);
        } else {
            line.resize(line.len().max(column + 1), Cell::BLANK);
            line[column] = cell;
        }
        self.column = column + 1;
    }

    /// `None` at the start of a line.
    pub fn before_cursor(&mut self) -> Option<&mut Cell> {
        let column = self.column.checked_sub(1)?;
        let line = self.line(self.row);
        line.resize(line.len().max(column + 1), Cell::BLANK);
        line.get_mut(column)
    }

    pub fn new_line(&mut self) {
        self.column = 0;
        if self.row + 1 < self.rows {
            self.row += 1;
        } else {
            let is_full = self.lines.len() == self.most_lines;
            // If lines were used again, each would in time grow as long as the longest.
            self.lines.pop_front_if(|_| is_full);
            self.lines.push_back(Line::new());
        }
    }

    pub fn erase(&mut self, row: usize, columns: Range<usize>, style: Style) {
        let blank = Cell { style: style.paper_only(), ..Cell::BLANK };
        let end = columns.end.min(self.columns);
        let line = self.line(row);
        if blank == Cell::BLANK && end >= line.len() {
            line.truncate(columns.start);
        } else {
            line.resize(line.len().max(end), Cell::BLANK);
            line[columns.start..end].fill(blank);
        }
    }

    pub fn forget_scroll_back(&mut self) {
        self.lines.drain(..self.top());
    }

    /// Pushes `row` and those below it down, and off the page.
    pub fn insert_lines(&mut self, row: usize, count: usize) {
        let index = self.top() + row;
        for _ in 0..count.min(self.rows) {
            self.lines.insert(index, Line::new());
            self.lines.pop_back();
        }
    }

    pub fn delete_lines(&mut self, row: usize, count: usize) {
        let index = self.top() + row;
        for _ in 0..count.min(self.rows) {
            self.lines.remove(index);
            self.lines.push_back(Line::new());
        }
    }

    pub fn insert_blanks(&mut self, count: usize) {
        let column = self.column();
        let columns = self.columns;
        let line = self.line(self.row);
        if column < line.len() {
            line.splice(column..column, vec![Cell::BLANK; count.min(columns)]);
            line.truncate(columns);
        }
    }

    pub fn delete_characters(&mut self, count: usize) {
        let column = self.column();
        let line = self.line(self.row);
        line.drain(column.min(line.len())..(column + count).min(line.len()));
    }

    fn line(&mut self, row: usize) -> &mut Line {
        let index = self.top() + row;
        &mut self.lines[index]
    }
}
