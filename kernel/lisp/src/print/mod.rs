//! The printer: from values to text. Lines wrap between atoms, never inside one.

mod atom;
mod float;

use alloc::{format, string::String};

use scute_heap::{Kind, Record, Value};

pub use atom::escaped;

use crate::limits::TEXT_BYTES;
use crate::{Lisp, Outcome};

const BRIEF_BYTES: usize = 60;
const FLUSH_BYTES: usize = 512;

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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Stream,
    Text,
    /// For a message. Stops early, and cannot fail.
    Brief,
}

/// Where a value stands in the whole.
#[derive(Clone, Copy)]
struct Nesting {
    depth: usize,
    /// Something that contains it. A cycle must come round to this mark, as in Brent's method.
    mark: Value,
    /// The closing brackets that will follow directly.
    closers: usize,
}

struct Printer<'a> {
    lisp: &'a mut Lisp,
    style: Style,
    purpose: Purpose,
    text: String,
    /// A space and opening brackets, which wait to go on the same line as the next atom.
    prefix: String,
    column: usize,
    line_length: usize,
    is_cut: bool,
}

impl Lisp {
    /// Prints to the selected stream.
    pub fn print(&mut self, value: Value, style: Style) -> Outcome<()> {
        let rest = Printer::new(self, style, Purpose::Stream).run(value)?;
        self.write(&rest)
    }

    /// The printed form, on one line.
    pub fn text(&mut self, value: Value, style: Style) -> Outcome<String> {
        Printer::new(self, style, Purpose::Text).run(value)
    }

    /// The start of the printed form, for a message.
    #[inline(never)]
    pub fn brief(&mut self, value: Value) -> String {
        if let Some(dialect) = self.spoken_dialect() {
            return (dialect.brief)(self, value);
        }
        Printer::new(self, Style::PROMPT, Purpose::Brief).run(value).unwrap_or_else(|_| "?".into())
    }
}

impl<'a> Printer<'a> {
    fn new(lisp: &'a mut Lisp, style: Style, purpose: Purpose) -> Self {
        let (column, line_length) = match lisp.streams.output.try_borrow() {
            Ok(output) if purpose == Purpose::Stream => (output.column, output.line_length),
            _ => (0, 0),
        };
        Printer {
            lisp,
            style,
            purpose,
            text: String::new(),
            prefix: String::new(),
            column,
            line_length,
            is_cut: false,
        }
    }

    fn run(mut self, value: Value) -> Outcome<String> {
        self.value(value, Nesting { depth: 0, mark: Value::UNBOUND, closers: 0 })?;
        Ok(self.text)
    }

    fn value(&mut self, value: Value, outside: Nesting) -> Outcome<()> {
        if self.purpose != Purpose::Brief {
            self.lisp.poll()?;
        } else if self.text.len() + self.prefix.len() > BRIEF_BYTES {
            return self.cut();
        }
        if !value.is_pair() && !value.is(Kind::Vector) {
            return self.atom(value, outside.closers);
        }
        if self.style.cuts_cycles && value == outside.mark {
            return self.cut();
        }
        let depth = outside.depth + 1;
        let mark = if depth.is_power_of_two() { value } else { outside.mark };
        let inside = Nesting { depth, mark, closers: outside.closers + 1 };
        match value.as_record(Kind::Vector) {
            Some(vector) => self.vector(vector, inside),
            None => self.list(value, inside),
        }
    }

    fn list(&mut self, mut rest: Value, last: Nesting) -> Outcome<()> {
        self.prefix.push('(');
        let (mut mark, mut length) = (rest, 0usize);
        while let Some(pair) = rest.as_pair().filter(|_| !self.is_cut) {
            if length > 0 {
                self.prefix.push(' ');
                if self.style.cuts_cycles && rest == mark {
                    self.cut()?;
                    break;
                }
            }
            if length.is_power_of_two() {
                mark = rest;
            }
            (rest, length) = (pair.cdr(), length + 1);
            self.value(
                pair.car(),
                if rest.is_nil() { last } else { Nesting { closers: 0, ..last } },
            )?;
        }
        if rest.is_true() && !self.is_cut {
            self.prefix += " . ";
            self.value(rest, last)?;
        }
        self.append(")")
    }

    fn vector(&mut self, vector: Record, last: Nesting) -> Outcome<()> {
        self.prefix.push('[');
        for index in 0..vector.len() {
            if self.is_cut {
                break;
            } else if index > 0 {
                self.prefix.push(' ');
            }
            self.value(
                vector.get(index),
                if index + 1 == vector.len() { last } else { Nesting { closers: 0, ..last } },
            )?;
        }
        self.word("", 1).and_then(|()| self.append("]"))
    }

    fn cut(&mut self) -> Outcome<()> {
        self.is_cut = true;
        self.word("...", 0)
    }

    /// Adds the prefix and `word`, on a new line if they and the closers would not fit.
    fn word(&mut self, word: &str, closers: usize) -> Outcome<()> {
        let mut prefix = core::mem::take(&mut self.prefix);
        let width = prefix.len() + word.chars().take_while(|&c| c != '\n').count();
        if self.line_length > 0
            && self.column > 0
            && width > 0
            && self.column + width + closers > self.line_length
        {
            self.append("\n")?;
            self.append(prefix.trim_start())?;
        } else {
            self.append(&prefix)?;
        }
        prefix.clear();
        self.prefix = prefix;
        match word.char_indices().nth(BRIEF_BYTES).filter(|_| self.purpose == Purpose::Brief) {
            Some((end, _)) => self.append(&format!("{}...", &word[..end])),
            None => self.append(word),
        }
    }

    fn append(&mut self, text: &str) -> Outcome<()> {
        if self.purpose == Purpose::Text && self.text.len() + text.len() > TEXT_BYTES {
            return Err(self
                .lisp
                .refuse(format!("the text would be longer than {TEXT_BYTES} bytes")));
        }
        self.text += text;
        if self.purpose == Purpose::Stream {
            self.column =
                text.chars().fold(self.column, |column, c| if c == '\n' { 0 } else { column + 1 });
            if self.text.len() > FLUSH_BYTES {
                self.lisp.write(&self.text)?;
                self.text.clear();
            }
        }
        Ok(())
    }
}
