//! The printer: from values to text. Only the prompt's lines wrap, and only between atoms.

mod atom;
mod compound;
mod sharing;

use alloc::{format, string::String};

use scute_heap::Kind;
use scute_lisp::{HashTable, Lisp, Outcome, Value};

pub use atom::symbol_name;

use crate::array::text_of;
use crate::library::is_named;
use crate::variables::value_of;

const BRIEF_BYTES: usize = 60;
const FLUSH_BYTES: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Stream,
    Text,
    /// Wraps, and stops with `...` on finding that the value contains itself.
    Prompt,
    /// For a message. Stops early, and runs no Lisp.
    Brief,
}

#[derive(Clone, Copy)]
struct Nesting {
    depth: usize,
    /// Something that contains this value. A cycle must come round to it, as in Brent's method.
    mark: Value,
    /// The closing brackets that will follow directly.
    closers: usize,
}

struct Printer<'a> {
    lisp: &'a mut Lisp,
    purpose: Purpose,
    escapes: bool,
    abbreviates: bool,
    most_items: usize,
    most_depth: usize,
    /// See `sharing.rs`.
    labels: Option<HashTable>,
    last_label: usize,
    text: String,
    /// A space and opening brackets, which wait to go on the same line as the next atom.
    prefix: String,
    is_cut: bool,
}

/// Prints to the selected stream.
pub fn print(lisp: &mut Lisp, value: Value, escapes: bool) -> Outcome<()> {
    if let Some(text) = value.as_str().filter(|_| !escapes) {
        return lisp.write(text);
    }
    let rest = Printer::run(lisp, value, Purpose::Stream, escapes)?;
    lisp.write(&rest)
}

pub fn text(lisp: &mut Lisp, value: Value, escapes: bool) -> Outcome<String> {
    Printer::run(lisp, value, Purpose::Text, escapes)
}

pub fn show(lisp: &mut Lisp, value: Value) -> Outcome<()> {
    Printer::run(lisp, value, Purpose::Prompt, true).map(drop)
}

pub fn brief(lisp: &mut Lisp, value: Value) -> String {
    Printer::run(lisp, value, Purpose::Brief, true).unwrap_or_else(|_| "?".into())
}

fn is_compound(value: Value) -> bool {
    value.is_pair()
        || value.is(Kind::Vector)
        || value.is(Kind::Instance) && text_of(value).is_none()
}

impl Printer<'_> {
    fn run(lisp: &mut Lisp, value: Value, purpose: Purpose, escapes: bool) -> Outcome<String> {
        let setting = |name| if is_compound(value) { value_of(lisp, name) } else { Value::NIL };
        let finds_sharing = purpose != Purpose::Brief && setting("*PRINT-CIRCLE*").is_true();
        let mut printer = Printer {
            abbreviates: setting("*PRINT-PRETTY*").is_true(),
            most_items: setting("*PRINT-LENGTH*").as_count().unwrap_or(usize::MAX),
            most_depth: setting("*PRINT-LEVEL*").as_count().unwrap_or(usize::MAX),
            lisp,
            purpose,
            escapes,
            labels: None,
            last_label: 0,
            text: String::new(),
            prefix: String::new(),
            is_cut: false,
        };
        if finds_sharing {
            printer.find_sharing(value)?;
        }
        printer.value(value, Nesting { depth: 0, mark: Value::UNBOUND, closers: 0 })?;
        Ok(printer.text)
    }

    fn cuts_cycles(&self) -> bool {
        self.labels.is_none() && matches!(self.purpose, Purpose::Prompt | Purpose::Brief)
    }

    fn value(&mut self, value: Value, outside: Nesting) -> Outcome<()> {
        if self.purpose != Purpose::Brief {
            self.lisp.poll()?;
        } else if self.text.len() + self.prefix.len() > BRIEF_BYTES {
            return self.cut();
        }
        if !is_compound(value) {
            let text = self.atom(value)?;
            return self.word(&text, outside.closers);
        }
        if self.cuts_cycles() && value == outside.mark {
            return self.cut();
        }
        if outside.depth >= self.most_depth {
            return self.word("#", outside.closers);
        }
        if let Some(reference) = self.label(value)? {
            return self.word(&reference, outside.closers);
        }
        let depth = outside.depth + 1;
        let mark = if depth.is_power_of_two() { value } else { outside.mark };
        self.compound(value, Nesting { depth, mark, closers: outside.closers + 1 })
    }

    fn setting_is(&self, variable: &str, name: &str) -> bool {
        is_named(value_of(self.lisp, variable), name)
    }

    fn cut(&mut self) -> Outcome<()> {
        self.is_cut = true;
        self.word("...", 0)
    }

    /// Adds the prefix and `word`, on a new line if they and the closers would not fit.
    fn word(&mut self, word: &str, closers: usize) -> Outcome<()> {
        let prefix = core::mem::take(&mut self.prefix);
        let width = prefix.len() + word.chars().take_while(|&c| c != '\n').count() + closers;
        let (column, line_length) = self.lisp.output_layout();
        let wraps = self.purpose == Purpose::Prompt && line_length > 0 && prefix.starts_with(' ');
        if wraps && column + width > line_length {
            self.append("\n")?;
            self.append(prefix.trim_start())?;
        } else {
            self.append(&prefix)?;
        }
        match word.char_indices().nth(BRIEF_BYTES).filter(|_| self.purpose == Purpose::Brief) {
            Some((end, _)) => self.append(&format!("{}...", &word[..end])),
            None => self.append(word),
        }
    }

    fn append(&mut self, text: &str) -> Outcome<()> {
        self.text += text;
        match self.purpose {
            Purpose::Brief => Ok(()),
            Purpose::Text => self.lisp.check_text_length(self.text.len()),
            Purpose::Stream if self.text.len() < FLUSH_BYTES => Ok(()),
            _ => self.lisp.write(&self.text).inspect(|()| self.text.clear()),
        }
    }
}
