//! Text on its way to the terminals, and how it keeps clear of whoever is reading.
//!
//! | While | Text that is written |
//! |---|---|
//! | A line is edited | Takes that line's place, and the editor draws it again beneath. An unfinished line of text is first given a moment to finish |
//! | The full screen is edited, or a call is served | Is held back until that ends |
//! | Anything else | Is shown at once |

use alloc::{boxed::Box, string::String, vec::Vec};
use core::mem;

use scute_hal::Serial;

use super::{
    footprint::{Footprint, LastLine},
    held::Held,
};
use crate::terminal::{
    SerialTerminal, Terminal,
    width::{column_after, width_of},
};

/// In microseconds. A plain terminal cannot go back up to a line, so it is best sent whole.
const PATIENCE_WITH_A_LINE: u64 = 50_000;
const LONGEST_LINE_HELD: usize = 4096;
const LONGEST_QUESTION: usize = 200;
const SOME_WAS_DROPPED: &str = "[There was too much output to keep. This is the end of it.]\n";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    Program,
    LineEditor,
    FullScreenEditor,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece {
    Text,
    Escape,
}

pub struct Output {
    pub serial: SerialTerminal,
    screen: Option<Box<dyn Terminal>>,
    /// How wide the unfinished last line of output is.
    column: usize,
    /// That line, with parts missing if it is long.
    last_line: String,
    reader: Option<Reader>,
    is_turn_awaited: bool,
    is_in_call: bool,
    held: Held,
    /// One for each terminal, while the line editor's text is there.
    footprints: Vec<Footprint>,
    /// Whether the line editor is on the row below an unfinished line, which may yet go on.
    is_line_open_above: bool,
    /// Whether the editor must draw again because of what was written.
    is_editor_stale: bool,
}

impl Output {
    pub(super) fn new(serial: Box<dyn Serial>, screen: Option<Box<dyn Terminal>>) -> Self {
        Self {
            serial: SerialTerminal::new(serial),
            screen,
            column: 0,
            last_line: String::new(),
            reader: None,
            is_turn_awaited: false,
            is_in_call: false,
            held: Held::default(),
            footprints: Vec::new(),
            is_line_open_above: false,
            is_editor_stale: false,
        }
    }

    /// Always in the same order.
    pub fn terminals(&mut self) -> impl Iterator<Item = &mut (dyn Terminal + 'static)> {
        let serial: &mut dyn Terminal = &mut self.serial;
        [serial].into_iter().chain(self.screen.as_deref_mut())
    }

    /// Shows `text` at the cursor, whatever is there. Lines end in `\n`.
    pub fn put(&mut self, text: &str) {
        for (number, line) in text.split('\n').enumerate() {
            if number > 0 {
                self.terminals().for_each(|terminal| terminal.write("\r\n"));
                self.column = 0;
                self.last_line.clear();
            }
            self.terminals().for_each(|terminal| terminal.write(line));
            self.column = line.chars().fold(self.column, column_after);
            if self.last_line.len() + line.len() <= LONGEST_QUESTION {
                self.last_line += line;
            }
        }
    }

    pub fn put_escape(&mut self, sequence: &str) {
        let able = self.terminals().filter(|terminal| terminal.obeys_escapes());
        able.for_each(|terminal| terminal.write(sequence));
    }

    pub(super) fn put_piece(&mut self, piece: Piece, text: &str) {
        match piece {
            Piece::Text => self.put(text),
            Piece::Escape => self.put_escape(text),
        }
    }

    pub fn column(&self) -> usize {
        self.column
    }

    /// The unfinished last line, such as `Name? `, if it is short and simple enough to repeat.
    pub fn question(&self) -> &str {
        let line = &self.last_line;
        if width_of(line) == self.column && !line.contains(char::is_control) { line } else { "" }
    }

    pub(super) fn catch_up(&mut self) -> Option<u64> {
        self.screen.as_mut()?.catch_up()
    }

    /// Says whether the turn was free.
    pub(super) fn admit(&mut self, reader: Reader) -> bool {
        let is_free = self.reader.is_none();
        self.reader.get_or_insert(reader);
        self.is_turn_awaited |= !is_free && reader != Reader::Program;
        is_free
    }

    /// Says whether another is waiting for the turn.
    pub(super) fn dismiss_reader(&mut self) -> bool {
        self.show_held();
        self.reader = None;
        self.is_editor_stale = false;
        mem::take(&mut self.is_turn_awaited)
    }

    pub(super) fn set_in_call(&mut self, is_in_call: bool) {
        self.is_in_call = is_in_call;
    }

    /// Whether text must go by way of [`Self::put_or_hold`].
    pub(super) fn is_guarded(&self) -> bool {
        self.is_in_call || self.reader.is_some_and(|reader| reader != Reader::Program)
    }

    /// Says whether the editor has more to do than it had.
    pub(super) fn put_or_hold(&mut self, piece: Piece, text: &str, now: u64) -> bool {
        let was_stale = self.is_editor_stale;
        let was_holding = self.is_holding_text();
        let mut rest = text;
        if self.gives_way_to_text() {
            let is_too_long = self.held.bytes + text.len() > LONGEST_LINE_HELD;
            // Such as the end of a colour, which the editor's text must not be drawn in.
            let follows_text = piece == Piece::Escape && self.footprints.is_empty();
            let ready = if is_too_long || follows_text {
                Some(text.len())
            } else {
                text.rfind('\n').map(|at| at + 1)
            };
            if let Some(length) = ready {
                self.show(Some((piece, &text[..length])));
                rest = &text[length..];
            }
        }
        self.held.push(piece, rest, now);
        let has_begun_holding = self.is_holding_text() && !was_holding;
        self.is_editor_stale |= has_begun_holding && self.reader == Some(Reader::FullScreenEditor);
        has_begun_holding || self.is_editor_stale != was_stale
    }

    pub fn is_holding_text(&self) -> bool {
        self.held.since.is_some()
    }

    /// Shows an unfinished line that has had its moment. Otherwise says when that will be.
    pub(super) fn show_overdue(&mut self, now: impl FnOnce() -> u64) -> Option<u64> {
        let due = self.held.since.filter(|_| self.gives_way_to_text())? + PATIENCE_WITH_A_LINE;
        if now() < due {
            return Some(due);
        }
        self.show_held();
        None
    }

    pub fn show_held(&mut self) {
        if self.is_holding_text() {
            self.show(None);
        }
    }

    pub(super) fn is_editor_stale(&self) -> bool {
        self.is_editor_stale
    }

    /// The editor has seen what was written, and need not be told again.
    pub fn clear_staleness(&mut self) {
        self.is_editor_stale = false;
    }

    /// Gives the line editor a row to itself.
    pub fn start_below_text(&mut self) {
        self.is_line_open_above = self.column > 0;
        if self.is_line_open_above {
            self.terminals().for_each(|terminal| terminal.write("\r\n"));
        }
    }

    /// The line editor fills them in when it draws. They go when its text does.
    pub fn footprints(&mut self) -> &mut Vec<Footprint> {
        &mut self.footprints
    }

    /// Ends what the line editor has drawn with `text`, and leaves it there for good.
    pub fn keep_edited_line(&mut self, text: &str) {
        self.footprints.clear();
        self.is_line_open_above = false;
        self.put(text);
    }

    fn gives_way_to_text(&self) -> bool {
        self.reader == Some(Reader::LineEditor) && !self.is_in_call
    }

    /// Shows what is held, and then `more`.
    #[cold]
    fn show(&mut self, more: Option<(Piece, &str)>) {
        let held = mem::take(&mut self.held);
        let line_end = if self.column > 0 { "\n" } else { "" };
        let notice = if held.has_dropped_some { [line_end, SOME_WAS_DROPPED] } else { ["", ""] };
        let pieces = (notice.into_iter().map(|text| (Piece::Text, text)))
            .chain(held.pieces.iter().map(|(piece, text)| (*piece, text.as_str())))
            .chain(more)
            .filter(|(_, text)| !text.is_empty());
        let first_text = pieces.clone().find(|&(piece, _)| piece == Piece::Text);
        self.make_room(first_text.is_some_and(|(_, text)| text.starts_with('\n')));
        pieces.for_each(|(piece, text)| self.put_piece(piece, text));
    }

    /// Takes the line editor's text away, and puts each cursor where output goes on.
    fn make_room(&mut self, starts_with_line_end: bool) {
        let footprints = mem::take(&mut self.footprints);
        if footprints.is_empty() {
            return;
        }
        self.is_editor_stale = true;
        let column = self.column;
        let last_line = match mem::take(&mut self.is_line_open_above) {
            _ if column == 0 => LastLine::Finished,
            true => LastLine::Above { column },
            false => LastLine::Question,
        };
        for (terminal, footprint) in self.terminals().zip(footprints) {
            let columns = terminal.size().columns;
            terminal.write(&footprint.removal(last_line, starts_with_line_end, columns));
        }
        if last_line == LastLine::Question {
            self.column = 0;
            self.last_line.clear();
        }
    }
}
