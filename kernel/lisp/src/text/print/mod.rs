//! The printer: from values to text.
//!
//! Common Lisp's printer shares `walk.rs` and `layout.rs`. The rest is Standard Lisp's notation.

mod atom;
mod float;
mod layout;
mod walk;

use alloc::{borrow::Cow, string::String};

use scute_heap::{Kind, Value};

pub use atom::escaped;
pub use layout::{Layout, Purpose, Wrap};
pub use walk::{Nesting, Printer};

use crate::Lisp;
use crate::base::error::Outcome;

#[derive(Clone, Copy)]
pub struct Style {
    /// Whether the text should read back as the value.
    pub escapes: bool,
    /// Whether to stop, with `...`, on finding that the value contains itself.
    pub cuts_cycles: bool,
}

impl Style {
    pub const PLAIN: Style = Style { escapes: false, cuts_cycles: false };
    pub const READABLE: Style = Style { escapes: true, cuts_cycles: false };
    pub const PROMPT: Style = Style { escapes: true, cuts_cycles: true };
}

impl Lisp {
    /// Prints to the selected stream.
    pub fn print(&mut self, value: Value, style: Style) -> Outcome<()> {
        let wraps = style.escapes || self.task.streams.output.borrow().wraps_plain_text;
        let wrap = if wraps { Wrap::AtAtoms } else { Wrap::Never };
        Standard::new(self, style, Purpose::Stream(wrap)).run(value).map(drop)
    }

    /// The printed form, on one line.
    pub fn text(&mut self, value: Value, style: Style) -> Outcome<String> {
        Standard::new(self, style, Purpose::Text).run(value)
    }

    /// The start of the printed form, for a message.
    #[inline(never)]
    pub fn brief(&mut self, value: Value) -> String {
        if let Some(dialect) = self.spoken_dialect() {
            return (dialect.brief)(self, value);
        }
        Standard::new(self, Style::PROMPT, Purpose::Brief).run(value).unwrap_or_else(|_| "?".into())
    }
}

struct Standard<'a> {
    layout: Layout<'a>,
    escapes: bool,
}

impl<'a> Standard<'a> {
    fn new(lisp: &'a mut Lisp, style: Style, purpose: Purpose) -> Self {
        Standard { layout: Layout::new(lisp, purpose, style.cuts_cycles), escapes: style.escapes }
    }
}

impl<'a> Printer<'a> for Standard<'a> {
    fn layout(&mut self) -> &mut Layout<'a> {
        &mut self.layout
    }

    fn is_compound(value: Value) -> bool {
        value.is_pair() || value.is(Kind::Vector) || value.is(Kind::Bytes)
    }

    fn atom<'heap>(&mut self, value: Value) -> Outcome<Cow<'heap, str>> {
        self.spelling(value)
    }

    fn compound(&mut self, value: Value, inside: Nesting) -> Outcome<()> {
        if let Some(bytes) = value.as_bytes() {
            let opener = if bytes.is_empty() { "#<bytes" } else { "#<bytes " };
            return self.row([opener, ">"], bytes.len(), inside, |printer, index, nesting| {
                printer.value(Value::count(bytes[index].get().into()), nesting)
            });
        }
        let Some(vector) = value.as_record(Kind::Vector) else { return self.list(value, inside) };
        self.row(["[", "]"], vector.len(), inside, |printer, index, nesting| {
            printer.value(vector.get(index), nesting)
        })
    }
}
