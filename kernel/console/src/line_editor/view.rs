//! Shows the form that is being edited, on each terminal according to its size and its wits.

use alloc::{borrow::Cow, collections::VecDeque, format, string::String, vec::Vec};
use core::{mem, ops::Range};

use super::{CONTINUATION, plain::PlainView};
use crate::{
    console::{Footprint, Output, Turn, erasure},
    terminal::{
        CLEAR, Size, Terminal,
        painter::{Frame, Painter, Position},
        row::{Row, Style, write_visibly},
        width::{column_after, width_of},
    },
    text::{Buffer, brackets::Match, colour::coloured},
};

/// Of an enormous form, only this many rows on each side of the cursor are laid out.
const MOST_ROWS: usize = 1000;

pub struct Views<'a> {
    turn: &'a Turn<'a>,
    /// What a program had printed on the line before the prompt, for when it must be repeated.
    question: String,
    prompt: Cow<'a, str>,
    is_lisp: bool,
    /// How much of the first row is not ours.
    margin: usize,
    /// One for each terminal.
    views: Vec<View>,
}

enum View {
    Plain(PlainView),
    /// A form that is taller than the terminal shows from its row `top`.
    Painted {
        painter: Painter,
        top: usize,
        /// The terminal's, when it was last painted.
        size: Size,
    },
}

impl<'a> Views<'a> {
    pub fn new(turn: &'a Turn<'a>, prompt: &'a str, is_lisp: bool) -> Self {
        let output = turn.output();
        let question = output.question().into();
        let margin = output.column();
        Self { turn, question, prompt: prompt.into(), is_lisp, margin, views: Vec::new() }
    }

    pub fn show(&mut self, buffer: &mut Buffer) {
        self.draw(&mut self.turn.output(), buffer, false);
    }

    /// Shows all of the form, and `ending` after it. If it is shown again, that will be below.
    pub fn finish(&mut self, buffer: &mut Buffer, ending: &str) {
        let mut output = self.turn.output();
        output.show_held();
        self.draw(&mut output, buffer, true);
        output.keep_edited_line(ending);
    }

    /// Starts at the cursor the first time, and after that on a row of its own.
    fn start(&mut self, output: &mut Output) {
        if !self.views.is_empty() {
            output.start_below_text();
            self.margin = 0;
            self.prompt = (mem::take(&mut self.question) + &self.prompt).into();
        }
        let view = |terminal: &mut (dyn Terminal + 'static)| match terminal.obeys_escapes() {
            true => View::painted(terminal, margin_on(terminal, self.margin)),
            false => View::Plain(PlainView::default()),
        };
        self.views = output.terminals().map(view).collect();
    }

    fn draw(&mut self, output: &mut Output, buffer: &mut Buffer, is_final: bool) {
        output.clear_staleness();
        let mut footprints = mem::take(output.footprints());
        if footprints.is_empty() {
            self.start(output);
        }
        footprints.clear();
        let Range { start, end } = buffer.editable();
        let cursor = if is_final { end } else { buffer.cursor() };
        let marks_brackets = self.is_lisp && !is_final && cursor > start;
        let brackets = marks_brackets.then(|| buffer.match_at_cursor()).flatten();
        let mut views = mem::take(&mut self.views);
        for (terminal, view) in output.terminals().zip(&mut views) {
            let margin = margin_on(terminal, self.margin);
            view.keep_up_with(terminal, margin, &self.question);
            footprints.push(match view {
                View::Plain(plain) => {
                    plain.show(terminal, &self.prompt, &buffer.whole()[start..], cursor - start);
                    Footprint::Plain { is_on_empty_line: self.margin == 0 && plain.is_line_empty() }
                }
                View::Painted { painter, top, size } => {
                    let mut frame =
                        self.lay_out(buffer, cursor, brackets, margin, size.usable_columns());
                    if !is_final {
                        crop(&mut frame, top, size.rows);
                    }
                    let rows_above = frame.cursor.row;
                    painter.paint(terminal, frame);
                    Footprint::Painted { rows_above, margin: if *top == 0 { margin } else { 0 } }
                }
            });
        }
        self.views = views;
        *output.footprints() = footprints;
    }

    fn lay_out(
        &self,
        buffer: &mut Buffer,
        cursor: usize,
        brackets: Option<Match>,
        margin: usize,
        width: usize,
    ) -> Frame {
        let start = buffer.editable().start;
        let syntax = buffer.syntax;
        let text = coloured(buffer.whole(), syntax, start, start, brackets);
        let prompt = self.prompt.chars().map(|character| (usize::MAX, character, Style::Plain));
        let mut rows = VecDeque::new();
        let mut row = Row::blank(margin);
        let mut position: Option<Position> = None;
        for (at, character, style) in prompt.chain(text) {
            match position {
                None if rows.len() > MOST_ROWS => _ = rows.pop_front(),
                Some(cursor) if rows.len() > cursor.row + MOST_ROWS => break,
                _ => {}
            }
            if character != '\n' && column_after(row.width(), character) > width {
                rows.push_back(mem::take(&mut row));
            }
            if at == cursor {
                position = Some(Position { row: rows.len(), column: row.width() });
            }
            match character {
                '\n' => rows.push_back(mem::replace(&mut row, Row::of(CONTINUATION, Style::Plain))),
                _ => row.push(character, if self.is_lisp { style } else { Style::Plain }),
            }
        }
        let cursor = position.unwrap_or(Position { row: rows.len(), column: row.width() });
        rows.push_back(row);
        Frame { rows: rows.into(), cursor }
    }
}

impl View {
    /// Wipes out what was shown, if the terminal has been resized or turns out to obey escapes.
    fn keep_up_with(&mut self, terminal: &mut dyn Terminal, margin: usize, question: &str) {
        let now = terminal.size();
        let wipe = match self {
            Self::Plain(plain) if terminal.obeys_escapes() => erasure(plain.lines_above(), margin),
            Self::Painted { size, .. } if *size == now => return,
            Self::Painted { painter, .. } if painter.width() < now.columns => {
                erasure(painter.cursor().row, margin)
            }
            // Some terminals fold a row that no longer fits, and others cut it, so there is no
            // telling where the form starts. It is scrolled away, which erases no output.
            Self::Painted { .. } => {
                let question = if width_of(question) < now.columns { question } else { "" };
                "\n".repeat(now.rows) + CLEAR + question + &erasure(0, margin)
            }
            Self::Plain(_) => return,
        };
        terminal.write(&wipe);
        *self = Self::painted(terminal, margin);
    }

    fn painted(terminal: &dyn Terminal, margin: usize) -> Self {
        Self::Painted { painter: Painter::new(margin), top: 0, size: terminal.size() }
    }
}

fn margin_on(terminal: &dyn Terminal, margin: usize) -> usize {
    margin % terminal.size().columns
}

/// Keeps `height` rows that include the cursor's, moving `top` no further than it must.
fn crop(frame: &mut Frame, top: &mut usize, height: usize) {
    let lowest = frame.cursor.row.min(frame.rows.len().saturating_sub(height));
    *top = (*top).max((frame.cursor.row + 1).saturating_sub(height)).min(lowest);
    frame.rows.drain(..*top);
    frame.rows.truncate(height);
    frame.cursor.row -= *top;
}

/// Prints `choices` in columns, as many as fit on half of the terminal.
pub fn list(terminal: &mut dyn Terminal, choices: &[String]) {
    let size = terminal.size();
    let width = choices.iter().map(|choice| width_of(choice)).max().unwrap_or(0) + 2;
    let across = (size.columns / width).max(1);
    let (shown, hidden) = choices.split_at(choices.len().min(across * size.rows.div_ceil(2)));
    for line in shown.chunks(across) {
        let mut column = 0;
        for (number, choice) in line.iter().enumerate() {
            terminal.write(&" ".repeat(number * width - column));
            column = write_visibly(terminal, choice, number * width);
        }
        terminal.write("\r\n");
    }
    if !hidden.is_empty() {
        terminal.write(&format!("and {} more\r\n", hidden.len()));
    }
}
