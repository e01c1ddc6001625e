//! Checking a primitive's arguments. Each failure says what was expected and what came.

use alloc::format;
use core::ops::RangeInclusive;

use scute_heap::{Kind, Pair, Record, Symbol, Value};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::base::limits::TEXT_BYTES;
use crate::data::array::text_of_array;

impl Lisp {
    #[inline]
    pub fn pair(&mut self, value: Value) -> Outcome<Pair> {
        value.as_pair().ok_or_else(|| self.expected("a pair", value))
    }

    /// Takes `nil` and `t` too.
    #[inline]
    pub fn symbol(&mut self, value: Value) -> Outcome<Symbol> {
        self.heap.symbol(value).ok_or_else(|| self.expected("a symbol", value))
    }

    #[inline]
    pub fn as_vector(&mut self, value: Value) -> Outcome<Record> {
        value.as_record(Kind::Vector).ok_or_else(|| self.expected("a vector", value))
    }

    /// An integer within `range`.
    pub fn within(&mut self, value: Value, range: RangeInclusive<i64>) -> Outcome<i64> {
        (value.as_fixnum().filter(|number| range.contains(number))).ok_or_else(|| {
            self.expected(&format!("an integer from {} to {}", range.start(), range.end()), value)
        })
    }

    pub fn count(&mut self, value: Value) -> Outcome<usize> {
        value.as_count().ok_or_else(|| self.expected("a small integer that is not negative", value))
    }

    /// The text of a string, or the name of a symbol. Hold it as you would hold the value.
    pub fn string<'heap>(&mut self, value: Value) -> Outcome<&'heap str> {
        match self.heap.symbol(value) {
            Some(symbol) if symbol.name().is_none() => {
                self.name_gensym(symbol).map(|()| symbol.name().unwrap_or_default())
            }
            Some(symbol) => Ok(symbol.name().unwrap_or_default()),
            None => value.as_str().map_or_else(|| self.array_text(value), Ok),
        }
    }

    #[cold]
    fn array_text<'heap>(&mut self, value: Value) -> Outcome<&'heap str> {
        let text = text_of_array(value).ok_or_else(|| self.expected("a string", value))?;
        self.check_text_length(text.len())?;
        let string = match value.as_text() {
            Some(wide) => self.heap.respell(wide, &text).and(Ok(value))?,
            None => self.heap.string(&text)?,
        };
        Ok(string.as_str().unwrap_or_default())
    }

    pub fn new_string(&mut self, text: &str) -> Outcome {
        self.check_text_length(text.len())?;
        Ok(self.heap.string(text)?)
    }

    pub fn check_text_length(&mut self, bytes: usize) -> Outcome<()> {
        match bytes <= TEXT_BYTES {
            true => Ok(()),
            false => Err(self.refuse(format!("the text would be longer than {TEXT_BYTES} bytes"))),
        }
    }
}
