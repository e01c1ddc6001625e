//! Saving, and the ways out of the editor.
//!
//! None drops a change or replaces an unseen file without asking. Text that could not be saved
//! outlives the visit, since the cure, such as deleting a file, may need the prompt.

use alloc::{format, string::String};

use super::{Ending, Subject, Visit};
use crate::text::brackets;

impl Visit<'_> {
    /// The other open files are saved first, since this one may load them.
    pub(super) fn save_and_run(&mut self) -> Option<Ending> {
        let start = self.editor.shelf.gap;
        for index in (0..self.editor.shelf.count()).filter(|&index| index != start) {
            self.turn_to(index);
            let is_file = matches!(self.document.subject, Subject::File(_));
            if is_file && self.document.is_changed() && !self.save() {
                return None;
            }
        }
        self.turn_to(start);
        self.save().then_some(Ending::Run)
    }

    /// A definition is saved by being evaluated, which cannot happen in here.
    pub(super) fn save_and_stay(&mut self) -> Option<Ending> {
        (self.save() && self.is_definition()).then_some(Ending::Run)
    }

    /// Each open document has its turn, and the last brings the first back into view.
    pub(super) fn leave(&mut self) -> Option<Ending> {
        for _ in 0..self.editor.shelf.count() {
            match self.settle_changes()? {
                Ending::Left => {
                    self.turn_to((self.editor.shelf.gap + 1) % self.editor.shelf.count())
                }
                ending => return Some(ending),
            }
        }
        Some(Ending::Left)
    }

    pub(super) fn close(&mut self) -> Option<Ending> {
        let ending = self.settle_changes()?;
        if ending != Ending::Left || self.editor.shelf.count() == 1 {
            return Some(ending);
        }
        self.is_marking = false;
        self.editor.shelf.close(self.document);
        None
    }

    /// `Left` means that the document in view may go.
    fn settle_changes(&mut self) -> Option<Ending> {
        if !self.document.is_changed() {
            return Some(Ending::Left);
        }
        let promise =
            if self.document.has_failed_to_save { "If not, (edit) keeps them. " } else { "" };
        let question = format!("Save the changes to {}? {promise}", self.document.title());
        if !self.ask_whether(&question)? {
            return Some(if self.document.has_failed_to_save {
                Ending::Postponed
            } else {
                Ending::Left
            });
        }
        self.save().then(|| if self.is_definition() { Ending::Run } else { Ending::Left })
    }

    pub(super) fn save_under_new_name(&mut self) -> bool {
        let Some(path) = self.ask_for_path("Save as: ") else { return false };
        let path = path.as_str();
        let is_free = !self.files.may_exist(path) || self.may_replace(path, "exists");
        is_free && self.save_as(path)
    }

    fn is_definition(&self) -> bool {
        matches!(self.document.subject, Subject::Definition(_))
    }

    fn save(&mut self) -> bool {
        match self.document.subject.clone() {
            Subject::Unnamed => self.save_under_new_name(),
            Subject::Definition(_) => self.check_brackets(),
            Subject::File(path) => self.save_in_place(&path),
        }
    }

    fn save_in_place(&mut self, path: &str) -> bool {
        match self.document.stored.is_out_of_date(self.files, path) {
            Err(reason) => self.report_saving(path, Err(reason)),
            Ok(true) => self.may_replace(path, "has changed on the card") && self.save_as(path),
            Ok(false) if !self.document.is_changed() && self.files.exists(path) => {
                self.message = "There are no changes to save".into();
                true
            }
            Ok(false) => self.save_as(path),
        }
    }

    fn may_replace(&mut self, path: &str, doubt: &str) -> bool {
        let may = self.ask_whether(&format!("{path} {doubt}. Replace it? ")) == Some(true);
        if !may {
            self.message = "Not saved. Ctrl-W saves under another name".into();
        }
        may
    }

    fn save_as(&mut self, path: &str) -> bool {
        let outcome = self.document.save_as(self.files, path);
        self.report_saving(path, outcome)
    }

    fn report_saving(&mut self, path: &str, outcome: Result<(), String>) -> bool {
        self.document.has_failed_to_save = outcome.is_err();
        self.message = match &outcome {
            Ok(()) => format!("Saved {path}"),
            Err(reason) => format!("Not saved: {reason}"),
        };
        outcome.is_ok()
    }

    /// Goes to the first fault, if there is one.
    fn check_brackets(&mut self) -> bool {
        let syntax = self.document.buffer.syntax;
        let text = self.document.buffer.whole();
        let stray = brackets::first_stray(text, syntax).zip(Some("This bracket closes nothing"));
        let unclosed = || brackets::unclosed(text, syntax).zip(Some("This is never closed"));
        let Some((place, fault)) = stray.or_else(unclosed) else { return true };
        self.drop_selection();
        self.document.buffer.move_to(place);
        self.message = fault.into();
        false
    }
}
