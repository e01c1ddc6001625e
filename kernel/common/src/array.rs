//! Arrays and strings.
//!
//! A simple vector is one of Standard Lisp's, and so is a string that cannot be changed. Any
//! other array is an instance with the fields below.

use alloc::{borrow::Cow, string::String};

use scute_heap::{Kind, Record};
use scute_lisp::Value;

/// [`GENERAL`] or [`CHARACTERS`].
const ELEMENTS: usize = 0;
/// A vector, in row-major order.
const DATA: usize = 1;
const DIMENSIONS: usize = 2;
/// Nil if there is none.
const FILL_POINTER: usize = 3;

const GENERAL: Value = Value::count(0);
const CHARACTERS: Value = Value::count(1);

#[derive(Clone, Copy)]
pub struct Array {
    pub data: Record,
    /// `None` for a simple vector.
    header: Option<Record>,
}

impl Array {
    pub fn of(value: Value) -> Option<Array> {
        if let Some(data) = value.as_record(Kind::Vector) {
            return Some(Array { data, header: None });
        }
        let header = value.as_record(Kind::Instance).filter(|header| {
            header.len() == FILL_POINTER + 1
                && [GENERAL, CHARACTERS].contains(&header.get(ELEMENTS))
        })?;
        Some(Array { data: header.get(DATA).as_record(Kind::Vector)?, header: Some(header) })
    }

    pub fn holds_characters(self) -> bool {
        self.header.is_some_and(|header| header.get(ELEMENTS) == CHARACTERS)
    }

    /// `None` if it has exactly one.
    pub fn several_dimensions(self) -> Option<Value> {
        let dimensions = self.header?.get(DIMENSIONS);
        dimensions.as_pair().is_none_or(|first| first.cdr().is_true()).then_some(dimensions)
    }

    /// The elements up to any fill pointer.
    pub fn active(self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator {
        let fill_pointer = self.header.and_then(|header| header.get(FILL_POINTER).as_count());
        self.data.iter().take(fill_pointer.unwrap_or(usize::MAX))
    }
}

/// An array of one dimension, other than a string that cannot be changed.
pub fn vector_of(value: Value) -> Option<Array> {
    Array::of(value).filter(|array| array.several_dimensions().is_none())
}

pub fn text_of_array(value: Value) -> Option<String> {
    let array = vector_of(value).filter(|array| array.holds_characters())?;
    Some(array.active().filter_map(Value::as_character).collect())
}

/// The text of either kind of string. Hold it as you would hold the value.
pub fn text_of<'heap>(value: Value) -> Option<Cow<'heap, str>> {
    value.as_str().map(Cow::from).or_else(|| text_of_array(value).map(Cow::from))
}
