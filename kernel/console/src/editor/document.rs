//! What is being edited: its text, where that belongs, and the part that is selected.

use alloc::string::String;
use core::ops::Range;

use super::stored::Stored;
use crate::{
    Storage,
    text::{Buffer, Syntax, start_of_line},
};

#[derive(Clone)]
pub enum Subject {
    Unnamed,
    File(String),
    /// The name of a function.
    Definition(String),
}

/// Paths match in any case, as they do on the card.
impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Unnamed, Self::Unnamed) => true,
            (Self::File(path), Self::File(other)) => path.eq_ignore_ascii_case(other),
            (Self::Definition(name), Self::Definition(other)) => name == other,
            _ => false,
        }
    }
}

pub struct Document {
    pub subject: Subject,
    pub buffer: Buffer,
    /// The other end of the selection from the cursor.
    pub anchor: Option<usize>,
    pub stored: Stored,
    pub(super) has_failed_to_save: bool,
    saved_revision: usize,
}

impl Document {
    pub fn new(subject: Subject, text: String, syntax: Syntax) -> Self {
        let mut buffer = Buffer::new(text);
        buffer.syntax = syntax;
        let saved_revision = buffer.revision();
        let stored = Stored::NOWHERE;
        Self { subject, buffer, anchor: None, stored, has_failed_to_save: false, saved_revision }
    }

    pub fn open(files: &dyn Storage, path: &str) -> Result<Self, String> {
        let (stored, text) = Stored::read(files, path)?;
        Ok(Self { stored, ..Self::new(Subject::File(path.into()), text, files.syntax_of(path)) })
    }

    pub fn save_as(&mut self, files: &dyn Storage, path: &str) -> Result<(), String> {
        self.stored.write(files, path, self.buffer.whole())?;
        self.subject = Subject::File(path.into());
        self.buffer.syntax = files.syntax_of(path);
        self.saved_revision = self.buffer.revision();
        Ok(())
    }

    pub fn is_changed(&self) -> bool {
        self.buffer.revision() != self.saved_revision
    }

    pub fn title(&self) -> &str {
        match &self.subject {
            Subject::Unnamed => "(no name)",
            Subject::File(name) | Subject::Definition(name) => name,
        }
    }

    /// Empty, and at the cursor, if nothing is selected.
    pub fn selection(&self) -> Range<usize> {
        let cursor = self.buffer.cursor();
        let anchor = self.anchor.unwrap_or(cursor);
        anchor.min(cursor)..anchor.max(cursor)
    }

    /// The cursor has been at both its ends since the last edit, so it is all in the front.
    pub fn selected_text(&self) -> &str {
        &self.buffer.front()[self.selection()]
    }

    pub fn select(&mut self, range: Range<usize>) {
        self.anchor = Some(range.start);
        self.buffer.move_to(range.end);
    }

    pub fn jump_to(&mut self, place: usize) {
        self.anchor = None;
        self.buffer.move_to(place);
    }

    /// What this is, and where its cursor is.
    pub fn bookmark(&self) -> (Subject, usize) {
        (self.subject.clone(), self.buffer.cursor())
    }

    /// Goes to where the cursor once was, though the text may have changed since.
    pub fn return_to(&mut self, cursor: usize) {
        let cursor = self.buffer.whole().floor_char_boundary(cursor);
        self.jump_to(cursor);
    }

    /// For a file that has just been opened. It is usually empty.
    pub fn conversion_warning(&mut self) -> &'static str {
        match !self.is_changed() && self.stored.would_be_converted(self.buffer.whole()) {
            true => "Saving will convert this file to plain UTF-8, with LF or CRLF line ends",
            false => "",
        }
    }

    /// Lines count from 1. Any past the end means the last.
    pub fn go_to_line(&mut self, line: usize) {
        let start = start_of_line(self.buffer.whole(), line.saturating_sub(1));
        self.jump_to(start);
    }

    pub fn replace_selection(&mut self, text: &str) {
        self.buffer.replace(self.selection(), text);
        self.anchor = None;
    }
}
