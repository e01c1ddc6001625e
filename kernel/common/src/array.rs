//! Arrays and strings.
//!
//! A simple vector is one of Standard Lisp's, and so is a string that cannot be changed. Any
//! other array is an instance with the fields below.

use alloc::string::String;

use scute_heap::{Kind, Record};
use scute_lisp::{Value, limits::TEXT_BYTES};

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

/// A string that can be changed.
pub fn text_array(value: Value) -> Option<Array> {
    vector_of(value).filter(|array| array.holds_characters())
}

pub fn is_string(value: Value) -> bool {
    value.as_str().is_some() || text_array(value).is_some()
}

/// The elements of any array or string, up to any fill pointer.
pub fn contents(value: Value) -> Option<impl Iterator<Item = Value>> {
    let (text, array) = (value.as_str(), Array::of(value));
    let characters = text.unwrap_or_default().chars().map(Value::character);
    (text.is_some() || array.is_some())
        .then(|| characters.chain(array.into_iter().flat_map(Array::active)))
}

/// Stops once the text is too long for a string, since an array can outgrow the Rust heap.
pub fn bounded_text(characters: impl Iterator<Item = char>) -> String {
    let mut text = String::new();
    for character in characters {
        if text.len() > TEXT_BYTES {
            break;
        }
        text.push(character);
    }
    text
}

pub fn text_of_array(value: Value) -> Option<String> {
    text_array(value).map(|array| bounded_text(array.active().filter_map(Value::as_character)))
}
