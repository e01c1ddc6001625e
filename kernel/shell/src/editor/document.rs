//! What is being edited: its text, where that belongs, and the part that is selected.

use alloc::{format, string::String};
use core::{cell::Cell, ops::Range};

use scute_lisp::Decoder;

use scute_lisp::dialect::is_common_file;

use crate::{
    files::Files,
    text::{Buffer, Syntax},
};

/// In bytes.
pub const LARGEST: usize = 2 << 20;

#[derive(Clone, PartialEq, Eq)]
pub enum Subject {
    Unnamed,
    File(String),
    /// The name of a function.
    Definition(String),
}

impl Subject {
    pub fn is_file(&self, path: &str) -> bool {
        matches!(self, Self::File(own) if own.eq_ignore_ascii_case(path))
    }
}

pub struct Document {
    pub subject: Subject,
    pub buffer: Buffer,
    /// The other end of the selection from the cursor.
    pub anchor: Option<usize>,
    saved: String,
    /// A revision of the buffer that is known to be the same as `saved`.
    unchanged_at: Cell<usize>,
    line_end: &'static str,
}

impl Document {
    pub fn new(subject: Subject, text: String) -> Self {
        let mut buffer = Buffer::new(text.clone());
        buffer.syntax =
            Syntax::new(matches!(&subject, Subject::File(path) if is_common_file(path)));
        Self {
            subject,
            buffer,
            anchor: None,
            saved: text,
            unchanged_at: Cell::new(0),
            line_end: "\n",
        }
    }

    /// A file that does not exist yet is empty.
    pub fn open(files: &Files, path: &str) -> Result<Self, String> {
        let subject = Subject::File(path.into());
        let Some(source) = files.open(path)? else { return Ok(Self::new(subject, String::new())) };
        let (mut decoder, mut text, mut length) = (Decoder::new(source), String::new(), None);
        while length.replace(text.len()) != Some(text.len()) {
            decoder.decode_into(&mut text)?;
            if decoder.saw_leftovers || text[length.unwrap_or(0)..].contains('\0') {
                return Err("it is not a text file".into());
            } else if text.len() > LARGEST {
                return Err(too_big());
            }
        }
        let line_end = if decoder.saw_return { "\r\n" } else { "\n" };
        Ok(Self { line_end, ..Self::new(subject, text) })
    }

    /// The file changes all at once, or not at all.
    pub fn save_as(&mut self, files: &Files, path: &str) -> Result<(), String> {
        let contents = self.buffer.text().replace('\n', self.line_end);
        files.with(|card| card.write(path, contents.as_bytes()))?;
        self.subject = Subject::File(path.into());
        self.buffer.syntax = Syntax::new(is_common_file(path));
        self.saved = self.buffer.text().into();
        Ok(())
    }

    pub fn is_changed(&self) -> bool {
        let revision = self.buffer.revision();
        if self.unchanged_at.get() != revision && self.saved == self.buffer.text() {
            self.unchanged_at.set(revision);
        }
        self.unchanged_at.get() != revision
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
