//! Finds text while it is being typed, in any case, going round from the end to the start.

use alloc::{format, string::String};

use super::{
    Visit,
    questions::{change_answer, is_refusal},
    view::Footer,
};
use crate::terminal::keys::{Key, Motion};

impl Visit<'_> {
    pub(super) fn search(&mut self) {
        self.drop_selection();
        let origin = self.document.buffer.cursor();
        let mut sought = String::new();
        let mut is_found = true;
        loop {
            let question = if is_found { "Find: " } else { "Not found: " };
            let keys = "Down Next  Up Previous  Enter Done  Esc Go back";
            let key = self.next_key(Footer::Asking { question, answer: &sought, keys });
            let place = self.document.selection();
            match key.unwrap_or(Key::Escape) {
                Key::Enter => break,
                key if is_refusal(key) => return self.document.jump_to(origin),
                Key::Control('f') | Key::Function(3) | Key::Move(Motion::Down) => {
                    if sought.is_empty() {
                        sought = self.editor.sought.clone();
                    }
                    is_found = sought.is_empty() || self.find(&sought, place.end, true);
                }
                Key::Move(Motion::Up) => {
                    is_found = sought.is_empty() || self.find(&sought, place.start, false)
                }
                key if change_answer(&mut sought, key) => {
                    self.document.jump_to(origin);
                    let is_hopeless = !is_found && matches!(key, Key::Character(_));
                    is_found =
                        sought.is_empty() || (!is_hopeless && self.find(&sought, origin, true));
                }
                _ => {}
            }
        }
        if !sought.is_empty() {
            self.editor.sought = sought;
        }
    }

    pub(super) fn search_again(&mut self) {
        let sought = self.editor.sought.clone();
        self.is_marking = false;
        if sought.is_empty() {
            self.search();
        } else if !self.find(&sought, self.document.selection().end, true) {
            self.message = format!("Not found: {sought}");
        }
    }

    /// Selects the first match from `start` on, or the last one before it. `sought` is not empty.
    fn find(&mut self, sought: &str, start: usize, forwards: bool) -> bool {
        let text = self.document.buffer.whole().as_bytes();
        let is_match = |&at: &usize| {
            let part = text.get(at..at + sought.len());
            part.is_some_and(|it| it.eq_ignore_ascii_case(sought.as_bytes()))
        };
        let mut matches = (start..text.len()).chain(0..start).filter(is_match);
        let found = if forwards { matches.next() } else { matches.next_back() };
        found.map(|at| self.document.select(at..at + sought.len())).is_some()
    }
}
