//! Declaring Common Lisp's built-ins.
//!
//! Its library files hold only definitions, each at the start of a line. A `defun` or `defmacro`
//! whose body starts, on a line of its own, with a string is public, and that is its help.
//! A `defvar` or `defconstant` is declared as a private function, such as `VAR *FEATURES*`, which
//! gives its first value.

use scute_heap::Symbol;

use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::function::{Function, Trait};
use crate::data::spelling::stored_name;
use crate::world::built_ins::Definition;
use crate::world::library::{Entry, Library};
use crate::world::newer::mark_newer_common_names;

fn entries(library: &Library) -> impl Iterator<Item = Entry> + use<> {
    let file = library.text;
    file.split("\n(def").skip(1).filter_map(move |piece| {
        let (kind, header) = piece.split_once(' ')?;
        let name = match header.chars().next()? {
            _ if matches!(kind, "var" | "constant") => {
                &piece[..=kind.len() + header.find([' ', '\n'])?]
            }
            '(' => header.split_inclusive(')').next()?,
            '|' => header[1..].split('|').next()?,
            _ => header.split(' ').next()?,
        };
        let help = piece.split_once("\n  \"").and_then(|(_, rest)| rest.split('"').next());
        let help = help.filter(|_| matches!(kind, "un" | "macro"));
        let start = piece.as_ptr() as usize - file.as_ptr() as usize - "(def".len();
        let comment = help.unwrap_or_default();
        let text = &file[start..];
        Some(Entry { name, is_macro: kind == "macro", comment, text })
    })
}

impl Lisp {
    /// Carries on where it left off, if it ran out of memory before.
    pub(crate) fn declare_dialect(&mut self) -> Outcome<()> {
        let dialect = self.dialect()?;
        let primitives = self.world.common_topics.iter().chain(dialect.topics);
        let primitives = primitives.flat_map(|topic| {
            topic.primitives.iter().map(|primitive| (topic.title, Definition::Primitive(primitive)))
        });
        let library = dialect.libraries.iter().flat_map(|library| {
            entries(library).map(|entry| (library.title, Definition::Library(entry)))
        });
        let done = self.declarations().iter().filter(|other| other.is_common()).count();
        for (title, definition) in primitives.chain(library).skip(done) {
            let name = self.heap.intern(&stored_name(&definition.name().to_ascii_uppercase()))?;
            let function = self.declare(title, definition, name)?;
            let parts = [Some(function), Function::of(function.source())];
            for part in parts.into_iter().flatten() {
                part.set(Trait::Common, true);
            }
            self.provide(name);
        }
        for (name, original) in dialect.synonyms {
            let name = self.heap.intern(name)?;
            if name.built_in().is_nil() {
                name.set_built_in(self.heap.intern(original)?.built_in());
                self.provide(name);
            }
        }
        mark_newer_common_names(&self.heap);
        Ok(())
    }

    fn provide(&mut self, name: Symbol) {
        let definition = self.initial_definition(name);
        if name.function().is_nil() && definition.is_true() {
            self.set_function(name, definition);
        }
    }
}
