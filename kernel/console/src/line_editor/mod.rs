//! Reads what is typed at a prompt, and lets it be edited first.
//!
//! A typed form stays here until its brackets close, so that any of its lines can be changed.
//! A pasted line goes to Lisp at once, exactly as it came.

mod commands;
mod history;
mod plain;
mod view;

use alloc::{format, string::String, vec::Vec};

use crate::{
    Storage, completion,
    console::{Console, Event, Interruption, Reader, Turn},
    terminal::{CLEAR, keys::Key, width::width_of},
    text::{Buffer, LARGEST, Names, Syntax, brackets, indent},
};
use history::History;
use view::Views;

/// The prompt of each line of a form but the first.
pub const CONTINUATION: &str = ".. ";

/// What a line is wanted for.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// The start of a form.
    Form(Names<'a>),
    /// More of the form that the last line left unfinished.
    RestOfForm(Names<'a>),
    /// An answer to a program, which has no syntax.
    Answer,
}

impl<'a> Purpose<'a> {
    /// There are some if the text is Lisp.
    fn names(self) -> Option<Names<'a>> {
        match self {
            Self::Form(names) | Self::RestOfForm(names) => Some(names),
            Self::Answer => None,
        }
    }
}

#[derive(Default)]
pub struct LineEditor {
    pub syntax: Syntax,
    /// The whole form. Its frozen part is the lines that Lisp already has.
    buffer: Buffer,
    /// As for [`indent::break_line`].
    lead: isize,
    history: History,
    /// What Ctrl-Y brings back.
    killed: String,
}

impl LineEditor {
    /// Shows `prompt`, then reads and echoes a line, or several that are typed as one form. The
    /// text comes back without its end, and the cursor is left at the start of the next line.
    /// `None` means that input has ended.
    pub fn read(
        &mut self,
        console: &Console,
        files: &dyn Storage,
        prompt: &str,
        purpose: Purpose,
    ) -> Result<Option<String>, Interruption> {
        let turn = Turn::take(console, Reader::LineEditor)?;
        if !matches!(purpose, Purpose::RestOfForm(_)) {
            self.history.add(core::mem::take(&mut self.buffer).whole());
            self.lead = CONTINUATION.len() as isize - width_of(prompt) as isize;
        }
        self.history.rewind();
        self.buffer.syntax = self.syntax;
        let mut views = Views::new(&turn, prompt, purpose.names().is_some());
        let outcome = self.edit(&turn, files, &mut views, purpose);
        let ending = if outcome == Err(Interruption::ControlC) { "^C\n" } else { "\n" };
        views.finish(&mut self.buffer, ending);
        if core::mem::take(&mut self.buffer.has_refused) {
            turn.output().put(&format!("A line may hold at most {} MB.\n", LARGEST >> 20));
        }
        let line = String::from(self.typed());
        self.buffer.freeze();
        Ok(outcome?.then_some(line))
    }

    fn typed(&mut self) -> &str {
        let editable = self.buffer.editable();
        &self.buffer.whole()[editable]
    }

    /// Says whether there is a line. Ctrl-D on an empty one ends the input, except between forms.
    fn edit(
        &mut self,
        turn: &Turn,
        files: &dyn Storage,
        views: &mut Views,
        purpose: Purpose,
    ) -> Result<bool, Interruption> {
        let may_end = !matches!(purpose, Purpose::Form(_));
        views.show(&mut self.buffer);
        loop {
            let key = match turn.next_event()? {
                Event::Key(key) => key,
                Event::Stale => {
                    views.show(&mut self.buffer);
                    continue;
                }
                Event::End => return Ok(!self.typed().is_empty()),
            };
            if purpose.names().is_some() && shows_presence(turn, key) {
                turn.output().terminals().for_each(|terminal| terminal.uncover());
            }
            let is_at_end = self.buffer.cursor() == self.buffer.len();
            match (key, purpose.names()) {
                (Key::Enter, Some(_)) if self.stays_open(turn)? => self.break_line(),
                (Key::Enter, _) => return Ok(true),
                (Key::AltEnter | Key::Control('o'), Some(_)) => self.break_line(),
                (Key::Control('d'), _) if may_end && self.typed().is_empty() => return Ok(false),
                (Key::Control('d'), _) if is_at_end && self.typed().contains('\n') => {
                    return Ok(true);
                }
                (Key::Tab, Some(names)) if !turn.key_was_pasted()? => {
                    let choices = completion::press_tab(&mut self.buffer, names, files, self.lead);
                    self.offer(turn, views, choices);
                }
                (Key::Control('l'), _) => {
                    views.finish(&mut self.buffer, "\n");
                    turn.output().put_escape(CLEAR);
                    turn.output().serial.ask_size();
                }
                _ => self.obey(key),
            }
            if self.buffer.has_refused {
                return discard_the_rest(turn).and(Err(Interruption::InputOverflow));
            } else if turn.is_quiet()? {
                views.show(&mut self.buffer);
            }
        }
    }

    fn stays_open(&mut self, turn: &Turn) -> Result<bool, Interruption> {
        let syntax = self.syntax;
        let mut is_unfinished = || brackets::unclosed(self.buffer.whole(), syntax).is_some();
        // The scan is of the whole form, so a long paste must not pay for it on every line.
        Ok(!turn.key_was_hurried() && is_unfinished() && !turn.key_was_pasted()?)
    }

    fn break_line(&mut self) {
        indent::break_line(&mut self.buffer, self.lead);
    }

    fn offer(&mut self, turn: &Turn, views: &mut Views, choices: Vec<String>) {
        if !choices.is_empty() {
            views.finish(&mut self.buffer, "\n");
            turn.output().terminals().for_each(|terminal| view::list(terminal, &choices));
        }
    }
}

/// Whether someone is at the keys now. Type-ahead is no sign of that, nor is the Ctrl-D with
/// which a script ends.
fn shows_presence(turn: &Turn, key: Key) -> bool {
    !turn.key_was_hurried() && !matches!(key, Key::Resize(_) | Key::Control('d'))
}

/// No part of a line that is too long may run, nor what was pasted after it.
fn discard_the_rest(turn: &Turn) -> Result<(), Interruption> {
    if turn.key_was_hurried() {
        while !matches!(turn.next_event()?, Event::Key(Key::Enter) | Event::End) {
            turn.output().clear_staleness();
        }
    }
    turn.discard_paste()
}
