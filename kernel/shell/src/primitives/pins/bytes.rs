//! The data of a bus, which is a list or a vector. An answer comes in the form of its question.

use alloc::{format, vec::Vec};
use core::cell::Cell;

use scute_lisp::{Items, Lisp, Outcome, Value, array};

pub fn bytes_of(lisp: &mut Lisp, data: Value, longest: usize) -> Outcome<Vec<u8>> {
    let byte = |lisp: &mut Lisp, item| Ok(lisp.within(item, 0..=255)? as u8);
    if let Some(bytes) = data.as_bytes().filter(|bytes| bytes.len() <= longest) {
        Ok(bytes.iter().map(Cell::get).collect())
    } else if let Some(items) = Items::of(data).filter(|items| items.len() <= longest) {
        items.map(|item| byte(lisp, item)).collect()
    } else if let Some(vector) = array::vector_of(data)
        .filter(|vector| vector.active_length() <= longest && !array::is_string(data))
    {
        let item = |index| vector.get(lisp, index).and_then(|item| byte(lisp, item));
        (0..vector.active_length()).map(item).collect()
    } else {
        Err(lisp.expected(&format!("a list or a byte vector of at most {longest} bytes"), data))
    }
}

pub fn list_of(lisp: &mut Lisp, bytes: &[u8]) -> Outcome {
    lisp.list(bytes.iter().map(|&byte| Value::count(byte.into())))
}

/// A list if `question` is one, and otherwise a byte vector.
pub fn answer_to(lisp: &mut Lisp, question: Value, bytes: &[u8]) -> Outcome {
    if array::vector_of(question).is_none() {
        return list_of(lisp, bytes);
    }
    let vector = lisp.heap.bytes(bytes.len(), 0)?;
    Ok(filled(vector, bytes))
}

/// How much a program wants to read: it gives a count, or a byte vector to be filled.
pub fn count_of(lisp: &mut Lisp, wanted: Value, longest: usize) -> Outcome<usize> {
    let count = wanted.as_bytes().map(<[_]>::len).or(wanted.as_count());
    count.filter(|count| (1..=longest).contains(count)).ok_or_else(|| {
        lisp.expected(&format!("a count from 1 to {longest}, or a byte vector to fill"), wanted)
    })
}

/// What a read gives, which was asked for by `wanted` and `question`.
pub fn reply(lisp: &mut Lisp, wanted: Value, question: Value, bytes: &[u8]) -> Outcome {
    match wanted.as_bytes() {
        Some(_) => Ok(filled(wanted, bytes)),
        None => answer_to(lisp, question, bytes),
    }
}

fn filled(vector: Value, bytes: &[u8]) -> Value {
    let places = vector.as_bytes().unwrap_or_default();
    places.iter().zip(bytes).for_each(|(place, &byte)| place.set(byte));
    vector
}
