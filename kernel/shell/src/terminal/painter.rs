//! Keeps some rows of a terminal looking like a frame, by sending only what has changed.
//!
//! Every movement is relative, so the rows may be anywhere. New ones are added at the bottom.

use alloc::{format, string::String, vec, vec::Vec};

use unicode_width::UnicodeWidthChar;

use super::Terminal;

const TAB_STOP: usize = 8;
/// Stands in the second column of a wide character.
const OVERHANG: char = '\0';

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
    fn sequence(self) -> &'static str {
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

/// One entry a column.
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

    pub fn width(&self) -> usize {
        self.0.len()
    }

    pub fn extend(&mut self, text: &str, style: Style) {
        text.chars().for_each(|character| self.push(character, style));
    }

    /// A character that would command the terminal, or not show at all, becomes a `?`.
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

    /// The part that shows through a window. Half of a wide character is left blank.
    pub fn window(&self, left: usize, width: usize) -> Self {
        let mut part: Vec<_> = self.0.iter().skip(left).take(width).copied().collect();
        if let Some((first @ OVERHANG, _)) = part.first_mut() {
            *first = ' ';
        }
        if let (Some((last, _)), Some((OVERHANG, _))) = (part.last_mut(), self.0.get(left + width))
        {
            *last = ' ';
        }
        Self(part)
    }

    /// The characters alone.
    pub fn text(&self) -> impl Iterator<Item = char> {
        self.0.iter().map(|&(character, _)| character).filter(|&character| character != OVERHANG)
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
        let (shown, cursor) = (vec![Row::blank(column)], Position { row: 0, column });
        Self { shown, cursor, style: Style::Plain, output: String::new() }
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
        let (old, new) = (core::mem::take(&mut self.shown[number]).0, &row.0);
        let differs = |&column: &usize| old.get(column) != new.get(column);
        let mut changes = (0..old.len().max(new.len())).filter(differs);
        if let Some(first) = changes.next() {
            let end = (changes.next_back().unwrap_or(first) + 1).min(new.len());
            self.move_to(Position { row: number, column: first });
            for &(character, style) in new[first..end].iter().filter(|cell| cell.0 != OVERHANG) {
                self.set_style(style);
                self.put(character);
            }
            if new.len() < old.len() {
                self.set_style(Style::Plain);
                self.output += "\x1b[K";
            }
        }
        self.shown[number] = row;
    }

    /// Some terminals, the monitor among them, give a wide character only one column.
    fn put(&mut self, character: char) {
        let start = self.cursor.column;
        self.cursor.column = column_after(start, character);
        match self.cursor.column - start {
            1 => self.output.push(character),
            _ => self.output += &format!("  \x08\x08{character}\x1b[{}G", self.cursor.column + 1),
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
