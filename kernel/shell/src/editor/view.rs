//! A window on the document, with two rows of footer: the state of things, and the main keys.
//!
//! It scrolls by half its size at a time, since a whole screen is slow to send down a wire.

use alloc::{format, vec::Vec};

use super::{Document, Subject};
use crate::{
    terminal::{
        CLEAR, Size, Terminal,
        painter::{Frame, Painter, Position, Row, Style, width_of},
    },
    text::{colour::coloured, column},
};

const FOOTER_ROWS: usize = 2;
const HELP: &str = include_str!("keys.txt");
const FILE_KEYS: &str = "^R Run  ^S Save  ^Q Leave  ^F Find  ^Z Undo  ^X Cut  ^V Paste  F1 Help";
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

pub struct View {
    painter: Painter,
    size: Size,
    /// The line and the column of the text that are at the top left.
    corner: Position,
}

impl View {
    pub fn new(terminal: &mut dyn Terminal) -> Self {
        terminal.write(CLEAR);
        Self { painter: Painter::new(0), size: terminal.size(), corner: Position::default() }
    }

    pub fn page(&self) -> usize {
        self.size.rows - FOOTER_ROWS
    }

    pub fn draw(
        &mut self,
        terminal: &mut dyn Terminal,
        document: &Document,
        footer: Footer,
        message: &str,
    ) {
        if terminal.size() != self.size {
            *self = Self::new(terminal);
        }
        let (text, at) = (document.buffer.text(), document.buffer.cursor());
        let place = Position { row: document.buffer.lines_before(at), column: column(text, at) };
        let (width, page) = (self.size.usable_columns(), self.page());
        self.corner.row = scrolled(self.corner.row, place.row, page);
        let fits = place.column < width - 1;
        self.corner.column =
            if fits { 0 } else { scrolled(self.corner.column, place.column, width - 1) };

        let mut cursor = Position {
            row: place.row - self.corner.row,
            column: place.column - self.corner.column,
        };
        let mut ask = |question: &str| {
            let left = (width_of(question) + 1).saturating_sub(width);
            cursor = Position { row: page, column: width_of(question) - left };
            Row::of(question, Style::Reversed).window(left, width)
        };
        let (mut status, keys) = match (footer, &document.subject) {
            (Footer::Asking { question, answer, keys }, _) => {
                (ask(&format!("{question}{answer}")), keys)
            }
            (Footer::Help, _) => (ask("Press any key to go back "), ""),
            (_, Subject::Definition(_)) => (status(document, place, message), DEFINITION_KEYS),
            _ => (status(document, place, message), FILE_KEYS),
        };
        status.pad(width, Style::Reversed);

        let mut rows = match footer {
            Footer::Help => HELP.lines().map(|line| Row::of(line, Style::Plain)).collect(),
            _ => self.text_rows(document),
        };
        rows.resize(page, Row::default());
        rows.extend([status, key_row(keys)]);
        let rows = rows.iter().map(|row| row.window(0, width)).collect();
        self.painter.paint(terminal, Frame { rows, cursor });
    }

    fn text_rows(&self, document: &Document) -> Vec<Row> {
        let (buffer, selection) = (&document.buffer, document.selection());
        let top = buffer.start_of_line(self.corner.row);
        let origin = buffer.landmark_before(top).place;
        let (left, width) = (self.corner.column, self.size.usable_columns());
        let mut characters =
            coloured(buffer.text(), buffer.syntax, origin, top, buffer.match_at_cursor());
        let next_row = |_| {
            let mut row = Row::default();
            for (at, character, style) in characters.by_ref() {
                let is_selected = selection.contains(&at);
                match character {
                    '\n' if is_selected => row.push(' ', Style::Reversed),
                    '\n' => {}
                    _ if row.width() > left + width => {}
                    _ => row.push(character, if is_selected { Style::Reversed } else { style }),
                }
                if character == '\n' {
                    break;
                }
            }
            let runs_on = row.width() > left + width;
            let mut shown = row.window(left, width - usize::from(runs_on));
            shown.extend(if runs_on { ">" } else { "" }, Style::Reversed);
            shown
        };
        (0..self.page()).map(next_row).collect()
    }
}

/// Where a window of `length` must start to show `place`, given that it starts at `start` now.
fn scrolled(start: usize, place: usize, length: usize) -> usize {
    if (start..start + length).contains(&place) { start } else { place.saturating_sub(length / 2) }
}

fn status(document: &Document, place: Position, message: &str) -> Row {
    let (title, line, column) = (document.title(), place.row + 1, place.column + 1);
    let text = match (message, document.is_changed()) {
        ("", true) => format!(" {title} (changed)  line {line}, column {column}"),
        ("", false) => format!(" {title}  line {line}, column {column}"),
        _ => format!(" {message}"),
    };
    Row::of(&text, Style::Reversed)
}

fn key_row(keys: &str) -> Row {
    let mut row = Row::default();
    for (key, meaning) in keys.split("  ").filter_map(|entry| entry.split_once(' ')) {
        row.extend(key, Style::Keyword);
        row.extend(&format!(" {meaning}  "), Style::Plain);
    }
    row
}
