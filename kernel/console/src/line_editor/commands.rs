//! The keys that change the text or move about in it, as Emacs and the shells have them.

use super::LineEditor;
use crate::terminal::{
    keys::{Key, Motion},
    width::last_character,
};

impl LineEditor {
    pub(super) fn obey(&mut self, key: Key) {
        let buffer = &mut self.buffer;
        match key {
            Key::Character(character) => buffer.insert(character.encode_utf8(&mut [0; 4])),
            Key::Tab => buffer.insert("\t"),
            Key::Move(motion) | Key::ShiftMove(motion) => self.go(motion),
            Key::Control('b') => self.go(Motion::Left),
            Key::Control('f') => self.go(Motion::Right),
            Key::Control('p') => self.go(Motion::Up),
            Key::Control('n') => self.go(Motion::Down),
            Key::Control('a') => self.go(Motion::LineStart),
            Key::Control('e') => self.go(Motion::LineEnd),
            Key::Alt('b') => self.go(Motion::WordLeft),
            Key::Alt('f') => self.go(Motion::WordRight),
            Key::Alt('<') => self.go(Motion::Start),
            Key::Alt('>') => self.go(Motion::End),
            Key::Alt('p') => self.go(Motion::PageUp),
            Key::Alt('n') => self.go(Motion::PageDown),
            Key::Control('r') => self.recall_older(true),
            Key::Backspace => _ = buffer.delete(Motion::Left),
            Key::Delete | Key::Control('d') => _ = buffer.delete(Motion::Right),
            Key::Control('k') if buffer.target(Motion::LineEnd) == buffer.cursor() => {
                self.kill(Motion::Right)
            }
            Key::Control('k') => self.kill(Motion::LineEnd),
            Key::Control('u') => self.kill(Motion::LineStart),
            Key::Control('w') | Key::AltBackspace => self.kill(Motion::WordLeft),
            Key::Alt('d') => self.kill(Motion::WordRight),
            Key::Control('y') => buffer.insert(&self.killed),
            Key::Control('t') => self.transpose(),
            Key::Control('_' | 'z') => _ = buffer.undo(),
            _ => {}
        }
    }

    /// Going up from the first line, or down from the last, leads into the history.
    fn go(&mut self, motion: Motion) {
        let cursor = self.buffer.cursor() - self.buffer.editable().start;
        let (before, after) = self.typed().split_at(cursor);
        match motion {
            Motion::Up if !before.contains('\n') => self.recall_older(false),
            Motion::Down if !after.contains('\n') => self.recall_newer(),
            Motion::PageUp => self.recall_older(false),
            Motion::PageDown => self.recall_newer(),
            _ => self.buffer.go(motion),
        }
    }

    fn recall_older(&mut self, searching: bool) {
        let editable = self.buffer.editable();
        if let Some(entry) = self.history.older(&self.buffer.whole()[editable.clone()], searching) {
            self.buffer.replace(editable, entry);
        }
    }

    fn recall_newer(&mut self) {
        if let Some(entry) = self.history.newer() {
            self.buffer.replace(self.buffer.editable(), entry);
        }
    }

    fn kill(&mut self, motion: Motion) {
        let removed = self.buffer.delete(motion);
        if !removed.is_empty() {
            self.killed = removed;
        }
    }

    /// Swaps the characters on the two sides of the cursor, or the last two of a line.
    fn transpose(&mut self) {
        let buffer = &mut self.buffer;
        let end = buffer.target(Motion::Right).min(buffer.target(Motion::LineEnd));
        let start = buffer.target(Motion::LineStart);
        let line = &buffer.front()[start..end];
        let (rest, last) = line.split_at(last_character(line));
        let swapped = [last, &rest[last_character(rest)..]].concat();
        buffer.replace(end - swapped.len()..end, &swapped);
    }
}
