//! What each key does. `keys.txt` says the same to the user.

use alloc::format;
use core::mem;

use super::{CONTROL_C, Ending, Visit, view::Footer};
use crate::{
    completion,
    terminal::keys::{Key, Motion},
    text::{LARGEST, brackets::Match, indent},
};

const MOST_CHOICES_SHOWN: usize = 40;

impl Visit<'_> {
    pub(super) fn obey(&mut self, key: Key) -> Option<Ending> {
        let literal = match key {
            Key::Character(character) => Some(character),
            Key::Enter => self.key_was_pasted().then_some('\n'),
            // Even if it was typed ahead, it is to indent the selection and not to replace it.
            Key::Tab if self.pending.is_empty() && !self.document.selection().is_empty() => None,
            Key::Tab => self.key_was_pasted().then_some('\t'),
            _ => None,
        };
        self.pending.extend(literal);
        if literal.is_none() || self.pending.len() > LARGEST {
            self.insert_pending();
        }
        if self.report_refusal() || literal.is_some() { None } else { self.command(key) }
    }

    fn command(&mut self, key: Key) -> Option<Ending> {
        let has_selection = !self.document.selection().is_empty();
        match key {
            Key::Control('r') | Key::Function(5) => return self.save_and_run(),
            Key::Control('s') | Key::Function(2) => return self.save_and_stay(),
            Key::Control('w') => _ = self.save_under_new_name(),
            Key::Function(9) | Key::Alt('e') => return Some(Ending::Evaluate),
            Key::Control('o') => self.open_file(),
            Key::Control('n') | Key::Function(6) => self.turn_by(1),
            Key::Control('p') => self.turn_by(-1),
            Key::Control('u') => return self.close(),
            CONTROL_C if has_selection => self.copy(),
            Key::Escape if self.document.anchor.is_some() => self.drop_selection(),
            Key::Control('q') | Key::Escape | CONTROL_C => return self.leave(),
            Key::Function(1) => _ = self.next_key(Footer::Help),
            Key::Control('l') => self.start_afresh(),

            Key::Move(motion) => self.go(motion, self.is_marking),
            Key::ShiftMove(motion) => self.go(motion, true),
            Key::Control('a') => self.go(Motion::LineStart, self.is_marking),
            Key::Control('e') => self.go(Motion::LineEnd, self.is_marking),
            Key::Control('b') => self.go_to_partner(),
            Key::Control('g') => self.go_to_line(),
            Key::Control('f') => self.search(),
            Key::Function(3) => self.search_again(),
            Key::Control('t') | Key::Function(4) => self.replace(),
            Key::Function(12) | Key::Alt('.') => return self.go_to_definition(),
            Key::Function(8) | Key::Alt(',') => self.go_back(),

            Key::Enter => {
                self.put("");
                indent::break_line(&mut self.document.buffer, 0);
            }
            Key::Tab if has_selection => self.indent_selection(),
            Key::Tab => self.complete_or_indent(),
            Key::Backspace => self.delete(Motion::Left),
            Key::Delete | Key::Control('d') => self.delete(Motion::Right),
            Key::Control('@') => {
                self.document.anchor = Some(self.document.buffer.cursor());
                self.is_marking = true;
            }
            Key::Control('x') if has_selection => self.cut(),
            Key::Control('k') => self.cut_line(self.previous_key == key),
            Key::Control('x') => self.cut_line(false),
            Key::Control('v') => self.paste(),
            Key::Control('z') => self.undo(true),
            Key::Control('y') => self.undo(false),
            _ => {}
        }
        None
    }

    pub(super) fn insert_pending(&mut self) {
        let text = mem::take(&mut self.pending);
        if !text.is_empty() {
            self.put(&text);
        }
    }

    /// Puts `text` in the place of the selection.
    fn put(&mut self, text: &str) {
        self.is_marking = false;
        self.document.replace_selection(text);
    }

    pub(super) fn drop_selection(&mut self) {
        self.document.anchor = None;
        self.is_marking = false;
    }

    fn go(&mut self, motion: Motion, selecting: bool) {
        let document = &mut *self.document;
        document.anchor = selecting.then(|| document.anchor.unwrap_or(document.buffer.cursor()));
        let page = self.views.iter().map(|view| view.page()).min().unwrap_or(1);
        match motion {
            Motion::PageUp => (0..page).for_each(|_| document.buffer.go(Motion::Up)),
            Motion::PageDown => (0..page).for_each(|_| document.buffer.go(Motion::Down)),
            _ => document.buffer.go(motion),
        }
    }

    fn go_to_partner(&mut self) {
        let buffer = &mut self.document.buffer;
        match buffer.match_at_cursor() {
            Some(Match::Pair { open, close }) => {
                buffer.move_to(if buffer.cursor() == open { close + 1 } else { open });
                self.document.anchor = self.document.anchor.filter(|_| self.is_marking);
            }
            _ => self.message = "There is no pair of brackets at the cursor".into(),
        }
    }

    fn go_to_line(&mut self) {
        match self.ask("Go to line: ").map(|answer| answer.trim().parse::<usize>()) {
            Some(Ok(line)) => {
                self.drop_selection();
                self.document.go_to_line(line);
            }
            Some(Err(_)) => self.message = "That is not the number of a line".into(),
            None => {}
        }
    }

    fn indent_selection(&mut self) {
        let mut range = self.document.selection();
        // A selection of whole lines ends at the start of the next.
        range.end -= usize::from(self.document.selected_text().ends_with('\n'));
        self.drop_selection();
        indent::indent_lines(&mut self.document.buffer, range, 0);
    }

    fn complete_or_indent(&mut self) {
        self.drop_selection();
        let syntax = self.document.buffer.syntax;
        let names = || (self.names)(syntax);
        let mut choices = completion::press_tab(&mut self.document.buffer, &names, self.files, 0);
        choices.truncate(MOST_CHOICES_SHOWN);
        self.message = choices.join("  ");
    }

    fn delete(&mut self, motion: Motion) {
        if self.document.selection().is_empty() {
            self.document.anchor = Some(self.document.buffer.target(motion));
        }
        self.put("");
    }

    fn copy(&mut self) {
        self.editor.clipboard = self.document.selected_text().into();
        self.drop_selection();
        self.message = "Copied".into();
    }

    fn cut(&mut self) {
        self.editor.clipboard = self.document.selected_text().into();
        self.put("");
    }

    /// With `gathering`, the line joins what was cut before.
    fn cut_line(&mut self, gathering: bool) {
        let buffer = &mut self.document.buffer;
        let end = (buffer.target(Motion::LineEnd) + 1).min(buffer.len());
        let line = buffer.target(Motion::LineStart)..end;
        if !line.is_empty() {
            if !gathering {
                self.editor.clipboard.clear();
            }
            self.document.select(line);
            self.editor.clipboard += self.document.selected_text();
            self.put("");
        }
    }

    fn paste(&mut self) {
        self.document.buffer.end_step();
        self.put(&self.editor.clipboard.clone());
        self.document.buffer.end_step();
    }

    fn undo(&mut self, backwards: bool) {
        self.drop_selection();
        let buffer = &mut self.document.buffer;
        let (done, verb) =
            if backwards { (buffer.undo(), "undo") } else { (buffer.redo(), "redo") };
        if !done {
            self.message = format!("There is nothing to {verb}");
        }
    }
}
