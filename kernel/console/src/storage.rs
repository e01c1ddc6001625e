//! Files, as the editors see them. Failures are sentences for the user, without the file's name.

use alloc::{string::String, vec::Vec};

use crate::text::Syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    Lf,
    CrLf,
}

/// No method waits, or leaves a file open.
pub trait Storage {
    fn exists(&self, path: &str) -> bool;

    /// Also if there is no telling, so that a fault is never taken for the absence of a file.
    fn may_exist(&self, path: &str) -> bool;

    /// The names to offer in `folder`. Those of folders end in a slash.
    fn list(&self, folder: &str) -> Vec<String>;

    /// Gives `take` the file's bytes, in pieces. Says whether there is such a file.
    fn read_bytes(&self, path: &str, take: &mut dyn FnMut(&[u8])) -> Result<bool, String>;

    /// Gives `take` the file's text, in pieces, with its lines ending in `\n`. Says how they end
    /// in the file, if there is one.
    fn read_text(
        &self,
        path: &str,
        take: &mut dyn FnMut(&str) -> Result<(), String>,
    ) -> Result<Option<LineEnd>, String>;

    /// The file changes all at once, or not at all.
    fn write(&self, path: &str, pieces: &mut dyn Iterator<Item = &[u8]>) -> Result<(), String>;

    /// The dialect that a file of this name is in.
    fn syntax_of(&self, path: &str) -> Syntax;
}
