//! Where a printer's words go, and where its lines break: between atoms, never inside one.

use alloc::{format, string::String};

use scute_heap::Value;

use crate::Lisp;
use crate::base::error::Outcome;

const BRIEF_BYTES: usize = 60;
/// A message is not worth the time that a longer integer takes to convert.
const BRIEF_WORDS: usize = 16;
const FLUSH_BYTES: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// For the selected stream.
    Stream(Wrap),
    Text,
    /// For a message. Stops early, runs no Lisp, and cannot fail.
    Brief,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wrap {
    Never,
    /// Only where a space would have been.
    AtSpaces,
    /// Before the first atom too.
    AtAtoms,
}

pub struct Layout<'a> {
    pub lisp: &'a mut Lisp,
    pub purpose: Purpose,
    /// Whether to stop, with `...`, on finding that a value contains itself.
    pub cuts_cycles: bool,
    /// How many items of a list or a vector are shown before `...`.
    pub most_items: usize,
    /// A space and opening brackets, which wait to go on the same line as the next atom.
    pub prefix: String,
    text: String,
    column: usize,
    /// Zero if lines do not wrap.
    line_length: usize,
    is_cut: bool,
}

impl<'a> Layout<'a> {
    pub fn new(lisp: &'a mut Lisp, purpose: Purpose, cuts_cycles: bool) -> Self {
        let (column, line_length) = match purpose {
            Purpose::Stream(Wrap::AtSpaces | Wrap::AtAtoms) => lisp.output_layout(),
            _ => (0, 0),
        };
        Layout {
            lisp,
            purpose,
            cuts_cycles,
            most_items: usize::MAX,
            prefix: String::new(),
            text: String::with_capacity(BRIEF_BYTES),
            column,
            line_length,
            is_cut: false,
        }
    }

    /// Comes before each part, and says whether it is still wanted.
    pub fn has_room(&mut self) -> Outcome<bool> {
        if self.purpose != Purpose::Brief {
            self.lisp.poll()?;
        } else if self.text.len() + self.prefix.len() > BRIEF_BYTES {
            self.cut()?;
        }
        Ok(!self.is_cut)
    }

    /// Starts the item with that index, and says whether it should be printed.
    pub fn next_item(&mut self, index: usize) -> Outcome<bool> {
        if self.is_cut {
            return Ok(false);
        }
        if index > 0 {
            self.prefix.push(' ');
        }
        if index == self.most_items {
            self.word("...", 1)?;
        }
        Ok(index != self.most_items)
    }

    /// After this, only closing brackets are printed.
    pub(super) fn cut(&mut self) -> Outcome<()> {
        self.is_cut = true;
        self.word("...", 0)
    }

    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    /// Roughly how many digits an integer has, if that is all that should be shown of it.
    pub fn abridged_digits(&self, integer: Value) -> Option<usize> {
        let words = integer.as_bignum()?.1.len();
        (self.purpose == Purpose::Brief && words > BRIEF_WORDS).then_some(words * 1927 / 100)
    }

    /// How many characters of a word can matter.
    pub fn longest_word(&self) -> usize {
        if self.purpose == Purpose::Brief { BRIEF_BYTES + 1 } else { usize::MAX }
    }

    /// Adds the prefix and `word`, on a new line if they and the closing brackets would not fit.
    pub fn word(&mut self, word: &str, closers: usize) -> Outcome<()> {
        let mut prefix = core::mem::take(&mut self.prefix);
        if self.needs_new_line(&prefix, word, closers) {
            self.append("\n")?;
            self.append(prefix.trim_start())?;
        } else if !prefix.is_empty() {
            self.append(&prefix)?;
        }
        prefix.clear();
        self.prefix = prefix;
        match (self.purpose == Purpose::Brief).then(|| word.char_indices().nth(BRIEF_BYTES)) {
            Some(Some((end, _))) => self.append(&format!("{}...", &word[..end])),
            _ => self.append(word),
        }
    }

    pub fn close(&mut self, bracket: &str) -> Outcome<()> {
        if !self.prefix.is_empty() {
            self.word("", 1)?;
        }
        self.append(bracket)
    }

    /// Gives the text, unless it was for the stream.
    pub fn finish(&mut self) -> Outcome<String> {
        self.flush_beyond(0)?;
        Ok(core::mem::take(&mut self.text))
    }

    fn needs_new_line(&self, prefix: &str, word: &str, closers: usize) -> bool {
        let may_break = self.purpose == Purpose::Stream(Wrap::AtAtoms) || prefix.starts_with(' ');
        if self.line_length == 0 || self.column == 0 || !may_break {
            return false;
        }
        let width = prefix.len() + word.chars().take_while(|&c| c != '\n').count();
        width > 0 && self.column + width + closers > self.line_length
    }

    fn append(&mut self, text: &str) -> Outcome<()> {
        if self.purpose == Purpose::Text {
            self.lisp.check_text_length(self.text.len() + text.len())?;
        }
        self.text += text;
        if self.line_length > 0 {
            self.column =
                text.chars().fold(self.column, |column, c| if c == '\n' { 0 } else { column + 1 });
        }
        self.flush_beyond(FLUSH_BYTES)
    }

    fn flush_beyond(&mut self, bytes: usize) -> Outcome<()> {
        if matches!(self.purpose, Purpose::Stream(_)) && self.text.len() > bytes {
            self.lisp.write(&self.text)?;
            self.text.clear();
        }
        Ok(())
    }
}
