//! Replacing text, match by match or all at once. It matches as searching does, in any case.

use alloc::{format, string::String};
use core::ops::Range;

use super::{Visit, questions::is_refusal, view::Footer};
use crate::{
    terminal::keys::{Key, Motion},
    text::{LARGEST, tokens::is_in_word},
};

struct Replacement {
    old: String,
    new: String,
    /// What is still to be searched, in that order. The second part comes earlier in the text.
    parts: [Range<usize>; 2],
    whole_words_only: bool,
    count: usize,
}

impl Replacement {
    /// Where the matches in `part` start. They do not overlap.
    fn matches(&self, text: &str, mut part: Range<usize>) -> impl Iterator<Item = usize> {
        let length = self.old.len();
        let is_match = move |&at: &usize| {
            text.as_bytes()[at..at + length].eq_ignore_ascii_case(self.old.as_bytes())
                && !(self.whole_words_only
                    && (text[..at].ends_with(is_in_word)
                        || text[at + length..].starts_with(is_in_word)))
        };
        core::iter::from_fn(move || {
            let at = (part.start..(part.end + 1).saturating_sub(length)).find(is_match)?;
            part.start = at + length;
            Some(at)
        })
    }

    fn next_match(&mut self, text: &str) -> Option<Range<usize>> {
        let first_in = |it: &Self| it.matches(text, it.parts[0].clone()).next();
        let at = first_in(self).or_else(|| {
            self.parts = [self.parts[1].clone(), 0..0];
            first_in(self)
        })?;
        self.parts[0].start = at;
        Some(at..at + self.old.len())
    }

    /// The stretch from the first remaining match to the last, and what it becomes. `None` if that
    /// is more than can be edited.
    fn of_the_rest(&mut self, text: &str) -> Option<(Range<usize>, String)> {
        let mut stretch: Option<Range<usize>> = None;
        let mut result = String::new();
        let mut count = 0;
        for at in self.parts.iter().rev().flat_map(|part| self.matches(text, part.clone())) {
            let done = stretch.get_or_insert(at..at);
            result += &text[done.end..at];
            result += &self.new;
            done.end = at + self.old.len();
            count += 1;
            if result.len() > LARGEST {
                return None;
            }
        }
        self.count += count;
        Some((stretch.unwrap_or(self.parts[0].start..self.parts[0].start), result))
    }
}

impl Visit<'_> {
    pub(super) fn replace(&mut self) {
        let Some(mut replacement) = self.ask_what_to_replace() else { return };
        if replacement.next_match(self.document.buffer.whole()).is_none() {
            self.message = format!("Not found: {}", replacement.old);
            return;
        }
        self.offer_each(&mut replacement);
        self.drop_selection();
        self.document.buffer.end_step();
        self.message = format!("Replaced {}", replacement.count);
    }

    /// It goes round from the cursor's line, or keeps to a selection of several lines.
    fn ask_what_to_replace(&mut self) -> Option<Replacement> {
        let selected = self.document.selected_text();
        let is_confined = selected.contains('\n');
        let suggestion = if is_confined { "" } else { selected }.into();
        let old = self.ask_from("Replace: ", suggestion).filter(|old| !old.is_empty())?;
        let new = self.ask_from(&format!("Replace {old} with: "), String::new())?;
        self.editor.sought.clone_from(&old);
        let origin = self.document.buffer.target(Motion::LineStart);
        let parts = match is_confined {
            true => [self.document.selection(), 0..0],
            false => [origin..self.document.buffer.len(), 0..origin],
        };
        Some(Replacement { old, new, parts, whole_words_only: false, count: 0 })
    }

    fn offer_each(&mut self, replacement: &mut Replacement) {
        let question = "Replace this one? ";
        let keys = "Y Yes  N No  A All  W All that are whole words  Esc Stop";
        while let Some(found) = replacement.next_match(self.document.buffer.whole()) {
            self.document.select(found.clone());
            let key = self.next_key(Footer::Asking { question, answer: "", keys });
            match key.unwrap_or(Key::Escape) {
                Key::Character('y' | 'Y') => {
                    self.document.buffer.replace(found.clone(), &replacement.new);
                    if self.document.buffer.has_refused {
                        return;
                    }
                    let part = &mut replacement.parts[0];
                    *part = found.start + replacement.new.len()
                        ..part.end - found.len() + replacement.new.len();
                    replacement.count += 1;
                }
                Key::Character('n' | 'N') => replacement.parts[0].start = found.end,
                Key::Character(letter @ ('a' | 'A' | 'w' | 'W')) => {
                    replacement.whole_words_only = letter.eq_ignore_ascii_case(&'w');
                    return self.replace_the_rest(replacement);
                }
                // Text that goes on, as a paste does, must not answer by chance.
                Key::Character(_) | Key::Enter => return,
                key if is_refusal(key) => return,
                _ => {}
            }
        }
    }

    /// As one edit, so that one undo takes it all back.
    fn replace_the_rest(&mut self, replacement: &mut Replacement) {
        let buffer = &mut self.document.buffer;
        match replacement.of_the_rest(buffer.whole()) {
            Some((stretch, result)) => buffer.replace(stretch, &result),
            None => buffer.has_refused = true,
        }
    }
}
