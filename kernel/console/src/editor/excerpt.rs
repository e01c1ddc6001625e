//! The parts of a document that Lisp is asked about, as source that can be loaded by itself.

use alloc::{format, string::String};
use core::ops::Range;

use super::Document;
use crate::text::{Syntax, lines_before, outline};

impl Document {
    /// The selection, or else the top-level form at the cursor.
    pub fn form_at_cursor(&mut self) -> Option<Range<usize>> {
        let cursor = self.buffer.cursor();
        let syntax = self.buffer.syntax;
        let selection = Some(self.selection()).filter(|selection| !selection.is_empty());
        selection.or_else(|| outline::form_at(self.buffer.whole(), syntax, cursor))
    }

    pub fn name_at_cursor(&mut self) -> Option<Range<usize>> {
        let cursor = self.buffer.cursor();
        let syntax = self.buffer.syntax;
        outline::name_at(self.buffer.whole(), syntax, cursor)
    }

    /// `part` after `prefix`, in the package and on the line that it has here.
    pub fn excerpt(&mut self, prefix: &str, part: Range<usize>) -> String {
        let syntax = self.buffer.syntax;
        let text = self.buffer.whole();
        let package = outline::package_at(text, syntax, part.start);
        let lines = lines_before(text, part.start) - lines_before(package, package.len());
        format!("{package}{}{prefix}{}\n", "\n".repeat(lines), &text[part])
    }

    /// Goes to the definition of `name` that is nearest to `line`, and says whether there is one.
    pub fn go_to_definition(&mut self, name: &str, line: Option<usize>) -> bool {
        let syntax = self.buffer.syntax;
        let text = self.buffer.whole();
        let near = crate::text::start_of_line(text, line.unwrap_or(1).saturating_sub(1));
        let place = outline::definitions(text, syntax, name).min_by_key(|at| at.abs_diff(near));
        place.map(|place| self.jump_to(place)).is_some()
    }

    pub fn is_common(&self) -> bool {
        self.buffer.syntax == Syntax::Common
    }
}
