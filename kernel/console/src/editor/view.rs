//! A window on the document, with two rows of footer: the state of things, and the main keys.
//! While several documents are open, the top row names them.
//!
//! It scrolls by half its size at a time, since a whole screen is slow to send down a wire.

use alloc::{format, string::String, vec::Vec};
use core::iter;

use super::{Document, Subject, shelf::Shelf};
use crate::{
    terminal::{
        CLEAR, Size, Terminal,
        painter::{Frame, Painter, Position},
        row::{Row, Style},
        width::width_of,
    },
    text::{colour::coloured, column},
};

const FOOTER_ROWS: usize = 2;
const HELP: &str = include_str!("keys.txt");
const FILE_KEYS: &str =
    "^R Run  ^S Save  ^Q Leave  ^F Find  ^Z Undo  ^O Open  F9 Evaluate  F1 Help";
const DEFINITION_KEYS: &str = "^S Define  ^Q Leave  ^F Find  ^Z Undo  ^X Cut  ^V Paste  F1 Help";

#[derive(Clone, Copy)]
pub enum Footer<'a> {
    Editing,
    /// In `keys`, two blanks part one key and its meaning from the next.
    Asking {
        question: &'a str,
        answer: &'a str,
        keys: &'a str,
    },
    /// The list of keys takes the place of the document.
    Help,
}

/// What the status line has to tell, besides where the cursor is.
#[derive(Clone, Copy)]
pub struct News<'a> {
    pub message: &'a str,
    /// Whether text has been written, which will be shown on leaving.
    pub has_output: bool,
}

pub struct View {
    painter: Painter,
    size: Size,
    /// The line and the column of the text that are at the top left.
    corner: Position,
    header_rows: usize,
}

impl View {
    pub fn new(terminal: &mut dyn Terminal) -> Self {
        terminal.write(CLEAR);
        let corner = Position::default();
        Self { painter: Painter::new(0), size: terminal.size(), corner, header_rows: 0 }
    }

    pub fn page(&self) -> usize {
        self.size.rows - self.header_rows - FOOTER_ROWS
    }

    pub fn draw(
        &mut self,
        terminal: &mut dyn Terminal,
        document: &mut Document,
        shelf: &Shelf,
        footer: Footer,
        news: News,
    ) {
        if terminal.size() != self.size {
            *self = Self::new(terminal);
        }
        self.header_rows = usize::from(shelf.count() > 1);
        let text = document.buffer.front();
        let at = document.buffer.cursor();
        let place = Position { row: document.buffer.lines_before(at), column: column(text, at) };
        let width = self.size.usable_columns();
        let page = self.page();
        self.corner.row = scrolled(self.corner.row, place.row, page);
        let fits = place.column < width - 1;
        self.corner.column =
            if fits { 0 } else { scrolled(self.corner.column, place.column, width - 1) };

        let mut cursor = Position {
            row: place.row - self.corner.row,
            column: place.column - self.corner.column,
        };
        let (status, keys) = match (footer, &document.subject) {
            (Footer::Asking { question, answer, keys }, _) => ([question, answer].concat(), keys),
            (Footer::Help, _) => ("Press any key to go back ".into(), ""),
            (_, Subject::Definition(_)) => (status(document, place, news), DEFINITION_KEYS),
            _ => (status(document, place, news), FILE_KEYS),
        };
        // A question takes the cursor, and scrolls to keep it in view.
        let mut left = 0;
        if !matches!(footer, Footer::Editing) {
            left = (width_of(&status) + 1).saturating_sub(width);
            cursor = Position { row: page, column: width_of(&status) - left };
        }
        let status = status.chars().chain(iter::repeat(' ')).zip(iter::repeat(Style::Reversed));

        let mut rows = match footer {
            Footer::Help => HELP.lines().map(|line| Row::of(line, Style::Plain)).collect(),
            _ => self.text_rows(document),
        };
        rows.resize(page, Row::default());
        rows.extend([Row::window(status, left..left + width), key_row(keys)]);
        if self.header_rows > 0 {
            rows.insert(0, names_row(shelf, document, width));
            cursor.row += 1;
        }
        rows.iter_mut().for_each(|row| row.truncate(width));
        self.painter.paint(terminal, Frame { rows, cursor });
    }

    fn text_rows(&self, document: &mut Document) -> Vec<Row> {
        document.buffer.reach_down(self.page());
        let brackets = document.buffer.match_at_cursor();
        let buffer = &document.buffer;
        let selection = document.selection();
        let top = buffer.start_of_line(self.corner.row);
        let origin = buffer.landmark_before(top).place;
        let left = self.corner.column;
        let width = self.size.usable_columns();
        let mut characters = coloured(buffer.front(), buffer.syntax, origin, top, brackets);
        let next_row = |_| {
            let mut end = None;
            let line = characters.by_ref().map_while(|(at, character, style)| {
                end = (character == '\n').then_some(at);
                let style = if selection.contains(&at) { Style::Reversed } else { style };
                end.is_none().then_some((character, style))
            });
            let mut row = Row::window(line, left..left + width + 1);
            match end {
                Some(at) if left == 0 && selection.contains(&at) => row.push(' ', Style::Reversed),
                Some(_) => {}
                None => _ = characters.find(|&(_, character, _)| character == '\n'),
            }
            if row.width() > width {
                row.truncate(width - 1);
                row.push('>', Style::Reversed);
            }
            row
        };
        (0..self.page()).map(next_row).collect()
    }
}

/// Where a window of `length` must start to show `place`, given that it starts at `start` now.
fn scrolled(start: usize, place: usize, length: usize) -> usize {
    if (start..start + length).contains(&place) { start } else { place.saturating_sub(length / 2) }
}

fn status(document: &Document, place: Position, news: News) -> String {
    let title = document.title();
    let line = place.row + 1;
    let column = place.column + 1;
    let mark = if news.has_output { " [output waiting]" } else { "" };
    match (news.message, document.is_changed()) {
        ("", true) => format!("{mark} {title} (changed)  line {line}, column {column}"),
        ("", false) => format!("{mark} {title}  line {line}, column {column}"),
        _ => format!("{mark} {}", news.message),
    }
}

/// It scrolls to keep in view the name of the document that is.
fn names_row(shelf: &Shelf, in_view: &Document, width: usize) -> Row {
    let mut labels = Vec::new();
    let mut end_of_own = 0;
    for (index, document) in shelf.row(in_view).enumerate() {
        let name = document.title().rsplit('/').next().unwrap_or_default();
        let label = format!(" {name}{} ", if document.is_changed() { "*" } else { "" });
        end_of_own += if index <= shelf.gap { width_of(&label) } else { 0 };
        labels.push((label, if index == shelf.gap { Style::Reversed } else { Style::Keyword }));
    }
    let left = end_of_own.saturating_sub(width);
    let cells = labels.iter().flat_map(|(label, style)| label.chars().zip(iter::repeat(*style)));
    Row::window(cells, left..left + width)
}

fn key_row(keys: &str) -> Row {
    let mut row = Row::default();
    for (key, meaning) in keys.split("  ").filter_map(|entry| entry.split_once(' ')) {
        row.extend(key, Style::Keyword);
        row.extend(&format!(" {meaning}  "), Style::Plain);
    }
    row
}
