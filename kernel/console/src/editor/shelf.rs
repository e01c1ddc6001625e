//! The documents that are open besides the one in view, and what is kept of them between visits.

use alloc::{format, string::String, vec::Vec};
use core::mem;

use super::{Document, Editor, Subject};
use crate::{Storage, text::LARGEST};

const MOST_OPEN: usize = 8;

/// The open documents stand in a row. The one in view has been taken out of it.
#[derive(Default)]
pub struct Shelf {
    pub(super) others: Vec<Document>,
    /// How many come before the one in view.
    pub(super) gap: usize,
}

impl Shelf {
    /// All of them, in order.
    pub(super) fn row<'a>(&'a self, in_view: &'a Document) -> impl Iterator<Item = &'a Document> {
        let (before, after) = self.others.split_at(self.gap);
        before.iter().chain([in_view]).chain(after)
    }

    pub(super) fn count(&self) -> usize {
        self.others.len() + 1
    }

    /// `index` is a place in the whole row.
    pub(super) fn turn_to(&mut self, in_view: &mut Document, index: usize) {
        while self.gap < index {
            mem::swap(in_view, &mut self.others[self.gap]);
            self.gap += 1;
        }
        while self.gap > index {
            self.gap -= 1;
            mem::swap(in_view, &mut self.others[self.gap]);
        }
    }

    /// Drops the one in view for a neighbour, of which there must be one.
    pub(super) fn close(&mut self, in_view: &mut Document) {
        self.gap = self.gap.saturating_sub(1);
        *in_view = self.others.remove(self.gap);
    }

    fn check_room(&self, in_view: &Document) -> Result<(), String> {
        let bytes: usize = self.row(in_view).map(|document| document.buffer.len()).sum();
        match self.count() < MOST_OPEN && bytes <= LARGEST {
            true => Ok(()),
            false => Err(format!(
                "{MOST_OPEN} files or {} MB are open already. Ctrl-U closes one",
                LARGEST >> 20
            )),
        }
    }
}

impl Editor {
    pub fn take_draft(&mut self, subject: &Subject) -> Option<Document> {
        self.drafts.extract_if(.., |draft| draft.subject == *subject).next()
    }

    pub fn cursor_left_in(&self, subject: &Subject) -> Option<usize> {
        let mut bookmarks = self.last.iter().chain(&self.company);
        bookmarks.find(|(other, _)| other == subject).map(|&(_, cursor)| cursor)
    }

    /// Brings `subject` into view. It is opened by `open`, unless it is open already or has a draft.
    pub fn bring_up(
        &mut self,
        in_view: &mut Document,
        subject: &Subject,
        open: impl FnOnce() -> Result<Document, String>,
    ) -> Result<(), String> {
        let found = self.shelf.row(in_view).position(|document| document.subject == *subject);
        if let Some(index) = found {
            self.shelf.turn_to(in_view, index);
            return Ok(());
        }
        self.shelf.check_room(in_view)?;
        let document = self.take_draft(subject).map_or_else(open, Ok)?;
        let is_blank = in_view.subject == Subject::Unnamed && in_view.buffer.len() == 0;
        if !is_blank {
            self.shelf.turn_to(in_view, self.shelf.others.len());
        }
        let previous = mem::replace(in_view, document);
        self.shelf.others.extend((!is_blank).then_some(previous));
        self.shelf.gap += usize::from(!is_blank);
        Ok(())
    }

    /// Opens again the files that were open together at the end of the last visit. Unless the user
    /// is `resuming` that work, `document` must be one of them.
    pub fn reopen_company(&mut self, files: &dyn Storage, document: &Document, resuming: bool) {
        let company = mem::take(&mut self.company);
        let place = company.iter().position(|(subject, _)| *subject == document.subject);
        if place.is_none() && !resuming {
            return;
        }
        for (index, (subject, cursor)) in company.into_iter().enumerate() {
            let Subject::File(path) = &subject else { continue };
            if Some(index) == place || self.shelf.check_room(document).is_err() {
                continue;
            }
            let from_card = || Document::open(files, path).ok().filter(|_| files.exists(path));
            if let Some(mut other) = self.take_draft(&subject).or_else(from_card) {
                other.return_to(cursor);
                self.shelf.others.push(other);
                self.shelf.gap += usize::from(place.is_none_or(|place| index < place));
            }
        }
    }

    /// Ends a stay in the editor. Of the other documents only the names are kept, and with
    /// `keeps_changes` any that has changed becomes a draft. Says whether one did.
    pub fn put_away(&mut self, in_view: &Document, keeps_changes: bool) -> bool {
        let mut shelf = mem::take(&mut self.shelf);
        self.company = shelf.row(in_view).map(Document::bookmark).collect();
        self.trail.clear();
        if shelf.others.is_empty() {
            self.company.clear();
        }
        shelf.others.retain(|document| keeps_changes && document.is_changed());
        let has_drafts = !shelf.others.is_empty();
        self.drafts.append(&mut shelf.others);
        has_drafts
    }
}
