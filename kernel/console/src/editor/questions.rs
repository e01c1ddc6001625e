//! Questions that are asked and answered in the footer.

use alloc::string::String;

use super::{CONTROL_C, Visit, view::Footer};
use crate::{
    completion::complete_path,
    terminal::{keys::Key, width::last_character},
};

/// In bytes. A paste that lands in a question may be of any size.
const LONGEST_ANSWER: usize = 1000;

pub fn is_refusal(key: Key) -> bool {
    matches!(key, Key::Escape | Key::Control('g' | 'q') | CONTROL_C)
}

/// Says whether `key` was one that changes an answer.
pub fn change_answer(answer: &mut String, key: Key) -> bool {
    match key {
        Key::Character(character) if answer.len() < LONGEST_ANSWER => answer.push(character),
        Key::Backspace => answer.truncate(last_character(answer)),
        Key::Control('u') => answer.clear(),
        _ => return false,
    }
    true
}

impl Visit<'_> {
    /// `None` if the user will not say.
    pub(super) fn ask(&mut self, question: &str) -> Option<String> {
        self.ask_from(question, String::new()).filter(|answer| !answer.trim().is_empty())
    }

    /// The answer starts as `suggestion`, and may end up empty.
    pub(super) fn ask_from(&mut self, question: &str, suggestion: String) -> Option<String> {
        let suggestion = Some(suggestion).filter(|it| it.len() < LONGEST_ANSWER);
        self.read_answer(question, suggestion.unwrap_or_default(), false)
    }

    pub(super) fn ask_for_path(&mut self, question: &str) -> Option<String> {
        let answer = self.read_answer(question, String::new(), true)?;
        Some(String::from(answer.trim())).filter(|path| !path.is_empty())
    }

    fn read_answer(&mut self, question: &str, mut answer: String, is_path: bool) -> Option<String> {
        let keys = match is_path {
            true => "Enter Done  Tab Complete  Esc Cancel",
            false => "Enter Done  Esc Cancel",
        };
        loop {
            match self.next_key(Footer::Asking { question, answer: &answer, keys })? {
                Key::Enter => return Some(answer),
                Key::Tab if is_path => complete_path(&mut answer, self.files),
                key if is_refusal(key) => return None,
                key => _ = change_answer(&mut answer, key),
            }
        }
    }

    /// Yes, no, or neither.
    pub(super) fn ask_whether(&mut self, question: &str) -> Option<bool> {
        loop {
            let keys = "Y Yes  N No  Esc Go back";
            match self.next_key(Footer::Asking { question, answer: "", keys })? {
                Key::Character('y' | 'Y') => return Some(true),
                Key::Character('n' | 'N') => return Some(false),
                key if is_refusal(key) => return None,
                // Text that goes on, as a paste does, must not answer by chance.
                Key::Character(_) | Key::Enter | Key::Tab => return None,
                _ => {}
            }
        }
    }
}
