//! The ways out of the editor. None drops a change without asking.

use alloc::format;

use super::{Ending, Subject, Visit};
use crate::text::brackets::{self, Match, Unclosed};

impl Visit<'_> {
    pub(super) fn save_and_run(&mut self) -> Option<Ending> {
        self.save().then_some(Ending::Run)
    }

    /// A definition is saved by being evaluated, which cannot happen in here.
    pub(super) fn save_and_stay(&mut self) -> Option<Ending> {
        (self.save() && self.is_definition()).then_some(Ending::Run)
    }

    pub(super) fn leave(&mut self) -> Option<Ending> {
        let question = format!("Save the changes to {}? ", self.document.title());
        if !self.document.is_changed() || !self.ask_whether(&question)? {
            return Some(Ending::Left);
        }
        self.save().then(|| if self.is_definition() { Ending::Run } else { Ending::Left })
    }

    pub(super) fn save_under_new_name(&mut self) -> bool {
        let Some(path) = self.ask("Save as: ") else { return false };
        let path = path.trim();
        let is_free = !self.console.files.may_exist(path)
            || self.ask_whether(&format!("{path} exists. Replace it? ")) == Some(true);
        is_free && self.save_as(path)
    }

    fn is_definition(&self) -> bool {
        matches!(self.document.subject, Subject::Definition(_))
    }

    fn save(&mut self) -> bool {
        match self.document.subject.clone() {
            Subject::Unnamed => self.save_under_new_name(),
            Subject::Definition(_) => self.check_brackets(),
            Subject::File(path)
                if !self.document.is_changed() && self.console.files.exists(&path) =>
            {
                self.message = "There are no changes to save".into();
                true
            }
            Subject::File(path) => self.save_as(&path),
        }
    }

    fn save_as(&mut self, path: &str) -> bool {
        let outcome = self.document.save_as(&self.console.files, path);
        self.message = match &outcome {
            Ok(()) => format!("Saved {path}"),
            Err(reason) => format!("Not saved: {reason}"),
        };
        outcome.is_ok()
    }

    /// Goes to the first fault, if there is one.
    fn check_brackets(&mut self) -> bool {
        let (text, syntax) = (self.document.buffer.text(), self.document.buffer.syntax);
        let stray = brackets::matches(text, 0, syntax).find_map(|found| match found {
            Match::Stray(place) => Some((place, "This bracket closes nothing")),
            Match::Pair { .. } => None,
        });
        let unclosed =
            || Some((Unclosed::at_end_of(text, syntax).innermost()?, "This is never closed"));
        let Some((place, fault)) = stray.or_else(unclosed) else { return true };
        self.drop_selection();
        self.document.buffer.move_to(place);
        self.message = fault.into();
        false
    }
}
