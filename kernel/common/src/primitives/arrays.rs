//! The elements of arrays.

use alloc::format;

use scute_heap::Window;
use scute_lisp::primitives::Code::{Many, One, Three, Two};
use scute_lisp::primitives::{Primitive, Topic};
use scute_lisp::{Cause, Items, Lisp, Outcome, Unwind, Value};

use crate::array::{Array, vector_of};

pub const ARRAYS: Topic = Topic {
    title: "Common Lisp collections",
    primitives: &[
        Primitive::new(
            "(ARRAYP x)",
            One(|_, x| Ok((x.as_str().is_some() || Array::of(x).is_some()).into())),
            "Whether x is an array, which vectors and strings are.",
            "",
        ),
        Primitive::new(
            "(VECTORP x)",
            One(|_, x| Ok((x.as_str().is_some() || vector_of(x).is_some()).into())),
            "Whether x is an array of one dimension.",
            "",
        ),
        Primitive::new(
            "(ROW-MAJOR-AREF array index)",
            Two(element),
            "An element of an array, as if it had one dimension.",
            "",
        ),
        Primitive::new(
            "(ARRAY-ROW-MAJOR-INDEX array subscript...)",
            Many(row_major_index),
            "The index for row-major-aref that the subscripts come to.",
            "",
        ),
        Primitive::private("(SET-ELEMENT array index value)", Three(set_element)),
    ],
};

fn out_of_range(lisp: &mut Lisp, index: Value, length: usize) -> Unwind {
    lisp.expected(&format!("an index below {length}"), index)
}

fn index_below(lisp: &mut Lisp, index: Value, length: usize) -> Outcome<usize> {
    let valid = index.as_count().filter(|&index| index < length);
    valid.ok_or_else(|| out_of_range(lisp, index, length))
}

fn as_array(lisp: &mut Lisp, value: Value) -> Outcome<Array> {
    Array::of(value).ok_or_else(|| lisp.expected("an array", value))
}

fn element(lisp: &mut Lisp, array: Value, index: Value) -> Outcome {
    if let Some(length) = lisp.character_count(array) {
        let index = index_below(lisp, index, length)?;
        return Ok(lisp
            .text_from(array, index)
            .chars()
            .next()
            .map_or(Value::NIL, Value::character));
    }
    let data = as_array(lisp, array)?.data;
    index_below(lisp, index, data.len()).map(|index| data.get(index))
}

fn set_element(lisp: &mut Lisp, array: Value, index: Value, value: Value) -> Outcome {
    if array.as_str().is_some() {
        return Err(lisp.expected("a string that can be changed, as from copy-seq", array));
    }
    let array = as_array(lisp, array)?;
    if array.holds_characters() && value.as_character().is_none() {
        return Err(lisp.expected("a character", value));
    }
    array.data.set(index_below(lisp, index, array.data.len())?, value);
    Ok(value)
}

fn row_major_index(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let (array, subscripts) = (arguments.get(0), arguments.skip(1));
    let several = match array.as_str() {
        Some(_) => None,
        None => as_array(lisp, array)?.several_dimensions().and_then(Items::of),
    };
    let rank = several.map_or(1, |dimensions| dimensions.len());
    if subscripts.len() != rank {
        let count = subscripts.len();
        let message = format!("expected {rank} subscripts, but got {count}");
        return Err(lisp.refusal_of(Cause::Type, message));
    }
    let Some(dimensions) = several else { return Ok(subscripts.get(0)) };
    let mut index = 0usize;
    for (dimension, subscript) in dimensions.zip(subscripts.iter()) {
        let length = dimension.as_count().unwrap_or(0);
        index = index.wrapping_mul(length).wrapping_add(index_below(lisp, subscript, length)?);
    }
    Ok(Value::count(index))
}
