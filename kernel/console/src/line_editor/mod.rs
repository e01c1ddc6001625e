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
    console::{Console, Interruption},
    terminal::{CLEAR, keys::Key},
    text::{Buffer, LARGEST, Names, Syntax, brackets, indent},
};
use history::History;
use view::Views;

const PROMPT: &str = "> ";
const CONTINUATION: &str = ".. ";
const LEAD: usize = CONTINUATION.len() - PROMPT.len();

#[derive(Default)]
pub struct LineEditor {
    pub syntax: Syntax,
    /// The whole form. Its frozen part is the lines that Lisp already has.
    buffer: Buffer,
    history: History,
    /// What Ctrl-Y brings back.
    killed: String,
}

impl LineEditor {
    /// After any prompt but Lisp's own two, the text
    /// is taken to be an answer to a program, and has no syntax.
    pub fn read(
        &mut self,
        console: &mut Console,
        files: &dyn Storage,
        prompt: &str,
        names: Names,
    ) -> Result<Option<String>, Interruption> {
        if prompt != CONTINUATION {
            self.history.add(core::mem::take(&mut self.buffer).whole());
        }
        self.history.rewind();
        self.buffer.syntax = self.syntax;
        let names = [PROMPT, CONTINUATION].contains(&prompt).then_some(names);
        let mut views = Views::new(console, prompt, names.is_some());
        let outcome = self.edit(console, files, &mut views, names, prompt != PROMPT);
        views.finish(console, &mut self.buffer);
        console.write(if outcome == Err(Interruption::ControlC) { "^C\n" } else { "\n" });
        if core::mem::take(&mut self.buffer.has_refused) {
            console.write(&format!("A line may hold at most {} MB.\n", LARGEST >> 20));
        }
        let line = String::from(self.typed());
        self.buffer.freeze();
        Ok(outcome?.then_some(line))
    }

    fn typed(&mut self) -> &str {
        let editable = self.buffer.editable();
        &self.buffer.whole()[editable]
    }

    /// Says whether there is a line. There are `names` if the text is Lisp. If input `may_end`,
    /// Ctrl-D on an empty line is the end of the file.
    fn edit(
        &mut self,
        console: &mut Console,
        files: &dyn Storage,
        views: &mut Views,
        names: Option<Names>,
        may_end: bool,
    ) -> Result<bool, Interruption> {
        views.show(console, &mut self.buffer);
        loop {
            let Some(key) = console.read_key()? else { return Ok(!self.typed().is_empty()) };
            let is_at_end = self.buffer.cursor() == self.buffer.len();
            match (key, names) {
                (Key::Enter, Some(_)) if self.stays_open(console)? => self.break_line(),
                (Key::Enter, _) => return Ok(true),
                (Key::AltEnter | Key::Control('o'), Some(_)) => self.break_line(),
                (Key::Control('d'), _) if may_end && self.typed().is_empty() => return Ok(false),
                (Key::Control('d'), _) if is_at_end && self.typed().contains('\n') => {
                    return Ok(true);
                }
                (Key::Tab, Some(names)) if !console.key_was_pasted()? => {
                    let choices = completion::press_tab(&mut self.buffer, names, files, LEAD);
                    self.offer(console, views, choices);
                }
                (Key::Control('l'), _) => {
                    views.finish(console, &mut self.buffer);
                    console.write("\n");
                    let able = console.terminals().filter(|terminal| terminal.obeys_escapes());
                    able.for_each(|terminal| terminal.write(CLEAR));
                    console.serial.ask_size();
                    views.restart(console);
                }
                _ => self.obey(key),
            }
            if self.buffer.has_refused {
                return discard_the_rest(console).and(Err(Interruption::InputOverflow));
            } else if console.is_quiet()? {
                views.show(console, &mut self.buffer);
            }
        }
    }

    fn stays_open(&mut self, console: &mut Console) -> Result<bool, Interruption> {
        let syntax = self.syntax;
        let mut is_unfinished = || brackets::unclosed(self.buffer.whole(), syntax).is_some();
        // The scan is of the whole form, so a long paste must not pay for it on every line.
        Ok(!console.key_was_hurried() && is_unfinished() && !console.key_was_pasted()?)
    }

    fn break_line(&mut self) {
        indent::break_line(&mut self.buffer, LEAD);
    }

    fn offer(&mut self, console: &mut Console, views: &mut Views, choices: Vec<String>) {
        if !choices.is_empty() {
            views.finish(console, &mut self.buffer);
            console.write("\n");
            console.terminals().for_each(|terminal| view::list(terminal, &choices));
            views.restart(console);
        }
    }
}

/// No part of a line that is too long may run, nor what was pasted after it.
fn discard_the_rest(console: &mut Console) -> Result<(), Interruption> {
    if console.key_was_hurried() {
        while console.read_key()?.is_some_and(|key| key != Key::Enter) {}
    }
    console.discard_paste()
}
