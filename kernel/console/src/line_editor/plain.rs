//! Shows a form on a terminal that may know nothing but Backspace.
//!
//! The cursor cannot go up, so the form is shown only as far as the cursor's line. When an
//! earlier line has to be shown again, the form starts afresh below.

use alloc::string::String;

use super::CONTINUATION;
use crate::{
    terminal::{
        Terminal,
        row::write_visibly,
        width::{boundary_before, column_after, width_of},
    },
    text::{line_end, line_start},
};

#[derive(Default)]
pub struct PlainView {
    /// The text of the lines above the cursor's, with their ends.
    above: String,
    /// The cursor's line, prompt included.
    line: String,
    /// How much of `line` is before the cursor.
    cursor: usize,
}

impl PlainView {
    pub fn show(&mut self, terminal: &mut dyn Terminal, prompt: &str, text: &str, cursor: usize) {
        let cursor_line = line_start(text, cursor);
        if !text[..cursor_line].starts_with(&self.above) {
            terminal.write("\r\n");
            *self = Self::default();
        }
        loop {
            let start = self.above.len();
            let end = line_end(text, self.above.len());
            let prompt = if start == 0 { prompt } else { CONTINUATION };
            let line = [prompt, &text[start..end]].concat();
            self.change_line(terminal, prompt.len() + cursor.min(end) - start, line);
            if start == cursor_line {
                return;
            }
            terminal.write("\r\n");
            self.above += &text[start..=end];
            self.line = String::new();
            self.cursor = 0;
        }
    }

    pub fn lines_above(&self) -> usize {
        self.above.matches('\n').count()
    }

    pub fn is_line_empty(&self) -> bool {
        self.line.is_empty()
    }

    /// Backs up to the first change, writes on from there, and backs up to `cursor`.
    fn change_line(&mut self, terminal: &mut dyn Terminal, cursor: usize, line: String) {
        let shared = line.bytes().zip(self.line.bytes()).take_while(|(new, old)| new == old);
        // A mark is taken off by writing its letter again.
        let kept =
            boundary_before(&self.line, line.floor_char_boundary(shared.count()).min(self.cursor));
        let kept_column = width_of(&line[..kept]);
        let column_of = |line: &str, at| line[kept..at].chars().fold(kept_column, column_after);
        let is_same = line == self.line;

        repeat(terminal, "\x08", column_of(&self.line, self.cursor) - kept_column);
        let end = if is_same { cursor.max(kept) } else { line.len() };
        let end_column = write_visibly(terminal, &line[kept..end], kept_column);
        let old_width = if is_same { 0 } else { column_of(&self.line, self.line.len()) };
        repeat(terminal, " ", old_width.saturating_sub(end_column));
        if cursor < end || old_width > end_column {
            repeat(terminal, "\x08", old_width.max(end_column) - width_of(&line[..cursor]));
        }
        self.line = line;
        self.cursor = cursor;
    }
}

fn repeat(terminal: &mut dyn Terminal, text: &str, times: usize) {
    (0..times).for_each(|_| terminal.write(text));
}
