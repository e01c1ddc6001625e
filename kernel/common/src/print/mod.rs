//! The printer: from values to text. Only the prompt's lines wrap.
//!
//! This is Common Lisp's notation. Walking a value and laying it out are shared with Standard Lisp.

mod atom;
mod compound;
mod sharing;

use alloc::{borrow::Cow, string::String};

use scute_heap::Kind;
use scute_lisp::dialect::{Layout, Nesting, Printer, Purpose, Wrap};
use scute_lisp::{Lisp, Outcome, Value};

pub use crate::package::symbol_name;

use crate::array::is_string;
use crate::variables::value_of;
use sharing::Labels;

/// Prints to the selected stream.
pub fn print(lisp: &mut Lisp, value: Value, escapes: bool) -> Outcome<()> {
    match value.as_str().filter(|_| !escapes) {
        Some(text) => lisp.write(text),
        None => run(lisp, value, Purpose::Stream(Wrap::Never), escapes).map(drop),
    }
}

pub fn text(lisp: &mut Lisp, value: Value, escapes: bool) -> Outcome<String> {
    run(lisp, value, Purpose::Text, escapes)
}

/// Prints for the prompt.
pub fn show(lisp: &mut Lisp, value: Value) -> Outcome<()> {
    run(lisp, value, Purpose::Stream(Wrap::AtSpaces), true).map(drop)
}

pub fn brief(lisp: &mut Lisp, value: Value) -> String {
    run(lisp, value, Purpose::Brief, true).unwrap_or_else(|_| "?".into())
}

struct Common<'a> {
    layout: Layout<'a>,
    escapes: bool,
    /// Whether `(quote x)` is shown as `'x`, and so on.
    abbreviates: bool,
    most_depth: usize,
    labels: Option<Labels>,
}

fn run(lisp: &mut Lisp, value: Value, purpose: Purpose, escapes: bool) -> Outcome<String> {
    // Looking these up would cost more than printing an atom does.
    let [circle, pretty, length, level] =
        ["*PRINT-CIRCLE*", "*PRINT-PRETTY*", "*PRINT-LENGTH*", "*PRINT-LEVEL*"]
            .map(|name| if Common::is_compound(value) { value_of(lisp, name) } else { Value::NIL });
    let finds_sharing = circle.is_true() && purpose != Purpose::Brief;
    let labels = finds_sharing.then(|| Labels::of(lisp, value)).transpose()?;
    let is_for_eyes = matches!(purpose, Purpose::Brief | Purpose::Stream(Wrap::AtSpaces));
    let mut layout = Layout::new(lisp, purpose, is_for_eyes && !finds_sharing);
    layout.most_items = length.as_count().unwrap_or(usize::MAX);
    let most_depth = level.as_count().unwrap_or(usize::MAX);
    Common { layout, escapes, abbreviates: pretty.is_true(), most_depth, labels }.run(value)
}

impl<'a> Printer<'a> for Common<'a> {
    fn layout(&mut self) -> &mut Layout<'a> {
        &mut self.layout
    }

    fn is_compound(value: Value) -> bool {
        value.is_pair()
            || value.is(Kind::Vector)
            || value.is(Kind::Bytes)
            || (value.is(Kind::Instance) || value.is(Kind::Packed)) && !is_string(value)
    }

    fn atom<'heap>(&mut self, value: Value) -> Outcome<Cow<'heap, str>> {
        self.label(value)?.map_or_else(|| self.spelling(value), Ok).map(Cow::from)
    }

    fn compound(&mut self, value: Value, inside: Nesting) -> Outcome<()> {
        self.bracketed(value, inside)
    }

    fn stand_in(&mut self, compound: Value, outside: Nesting) -> Outcome<Option<String>> {
        if outside.depth >= self.most_depth { Ok(Some("#".into())) } else { self.label(compound) }
    }

    fn stands_apart(&mut self, rest: Value) -> Outcome<bool> {
        self.labels.as_ref().map_or(Ok(false), |labels| labels.is_shared(self.layout.lisp, rest))
    }
}
