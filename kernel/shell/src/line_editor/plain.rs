//! Shows a form on a terminal that may know nothing but Backspace.
//!
//! The cursor cannot go up, so the form is shown only as far as the cursor's line. When an
//! earlier line has to be shown again, the form starts afresh below.

use alloc::{format, string::String};

use super::CONTINUATION;
use crate::{
    terminal::{
        Terminal,
        painter::{Row, Style, width_of},
    },
    text::{line_end, line_start},
};

#[derive(Default)]
pub struct PlainView {
    /// The text of the lines above the cursor's, with their ends.
    above: String,
    /// The cursor's line as it looks, prompt included.
    line: String,
    /// How much of `line` is before the cursor.
    cursor: usize,
}

impl PlainView {
    pub fn show(&mut self, terminal: &mut dyn Terminal, prompt: &str, text: &str, cursor: usize) {
        let start = line_start(text, cursor);
        let mut output = String::new();
        if !text[..start].starts_with(&self.above) {
            output += "\r\n";
            *self = Self::default();
        }
        let look = |start: usize, end: usize| {
            let mut row = Row::of(if start == 0 { prompt } else { CONTINUATION }, Style::Plain);
            row.extend(&text[start..end], Style::Plain);
            String::from_iter(row.text())
        };
        while self.above.len() < start {
            let (start, end) = (self.above.len(), line_end(text, self.above.len()));
            let line = look(start, end);
            self.change_line(&mut output, line.len(), line);
            output += "\r\n";
            self.above += &text[start..=end];
            (self.line, self.cursor) = (String::new(), 0);
        }
        let (line, rest) = (look(start, line_end(text, cursor)), cursor < line_end(text, cursor));
        let before_cursor = if rest { look(start, cursor).len() } else { line.len() };
        self.change_line(&mut output, before_cursor, line);
        terminal.write(&output);
    }

    /// Wipes out all that was shown, on a terminal that has turned out to obey escapes.
    pub fn retract(&self, terminal: &mut dyn Terminal, margin: usize) {
        let up = "\x1b[A".repeat(self.above.matches('\n').count());
        terminal.write(&format!("\r{up}{}\x1b[J", "\x1b[C".repeat(margin)));
    }

    fn change_line(&mut self, output: &mut String, cursor: usize, line: String) {
        let back = |over: &str| "\x08".repeat(width_of(over));
        let shared = line.bytes().zip(self.line.bytes()).take_while(|(new, old)| new == old);
        let kept = line.floor_char_boundary(shared.count()).min(self.cursor);
        let end = if line == self.line { cursor.max(kept) } else { line.len() };
        let blanks = " ".repeat(width_of(&self.line).saturating_sub(width_of(&line)));
        *output += &back(&self.line[kept..self.cursor]);
        output.extend([&line[kept..end], &blanks, &back(&blanks), &back(&line[cursor..end])]);
        (self.line, self.cursor) = (line, cursor);
    }
}
