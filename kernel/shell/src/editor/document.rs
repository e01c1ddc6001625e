//! What is being edited: its text, where that belongs, and the part that is selected.

use alloc::{format, string::String};
use core::ops::Range;

use super::encoding::{Decoded, decode};
use crate::{files::Files, text::Buffer};

/// In bytes.
pub const LARGEST: usize = 2 << 20;

#[derive(Clone, PartialEq, Eq)]
pub enum Subject {
    Unnamed,
    File(String),
    /// The name of a function.
    Definition(String),
}

pub struct Document {
    pub subject: Subject,
    pub buffer: Buffer,
    /// The other end of the selection from the cursor.
    pub anchor: Option<usize>,
    saved: String,
    line_end: &'static str,
}

impl Document {
    pub fn new(subject: Subject, text: String) -> Self {
        let buffer = Buffer::new(text.clone());
        Self { subject, buffer, anchor: None, saved: text, line_end: "\n" }
    }

    /// A file that does not exist yet is empty.
    pub fn open(files: &Files, path: &str) -> Result<Self, String> {
        let bytes = match files.with(|card| card.metadata(path))? {
            None => Default::default(),
            Some(file) if file.size > LARGEST as u64 => return Err(too_big()),
            Some(_) => files.with(|card| card.read(path))?,
        };
        let Decoded { text, line_end } = decode(&bytes).ok_or("it is not a text file")?;
        Ok(Self { line_end, ..Self::new(Subject::File(path.into()), text) })
    }

    /// The file changes all at once, or not at all.
    pub fn save_as(&mut self, files: &Files, path: &str) -> Result<(), String> {
        let contents = self.buffer.text().replace('\n', self.line_end);
        files.with(|card| card.write(path, contents.as_bytes()))?;
        self.subject = Subject::File(path.into());
        self.saved = self.buffer.text().into();
        Ok(())
    }

    pub fn is_changed(&self) -> bool {
        self.saved != self.buffer.text()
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

    pub fn select(&mut self, range: Range<usize>) {
        self.anchor = Some(range.start);
        self.buffer.move_to(range.end);
    }

    pub fn jump_to(&mut self, place: usize) {
        self.anchor = None;
        self.buffer.move_to(place);
    }

    pub fn replace_selection(&mut self, text: &str) -> Result<(), String> {
        let range = self.selection();
        if text.len() > range.len() && self.buffer.text().len() - range.len() + text.len() > LARGEST
        {
            return Err(too_big());
        }
        self.anchor = None;
        self.buffer.replace(range, text);
        Ok(())
    }
}

fn too_big() -> String {
    format!("the editor holds at most {} MB", LARGEST >> 20)
}
