//! Vectors, and byte vectors, which hold integers from 0 to 255 in a byte each.

use core::cell::Cell;

use scute_heap::{Kind, Record, Value, Window};

use super::Code::{Many, One, Three, Two};
use super::{Operation, Primitive, Topic};
use crate::Lisp;
use crate::base::error::{Cause, Outcome};

pub const VECTORS: Topic = Topic {
    title: "Vectors",
    primitives: &[
        Primitive::new(
            "(mkvect last [fill])",
            Many(make),
            "A vector whose items are numbered from 0 to last, and start as nil or as the fill.",
            "(mkvect 2 0) => [0 0 0]",
        )
        .doing(Operation::GiveVector),
        Primitive::new(
            "(vector item...)",
            Many(of_arguments),
            "A vector of the items.",
            "(vector 1 'b) => [1 b]",
        )
        .doing(Operation::NewVector),
        Primitive::new(
            "(getv vector index)",
            Two(|lisp, vector, index| {
                place(lisp, vector, index).map(|(vector, index)| vector.get(index))
            }),
            "An item of a vector.",
            "(getv [a b c] 1) => b",
        )
        .doing(Operation::Item),
        Primitive::new(
            "(putv vector index value)",
            Three(|lisp, vector, index, value| {
                place(lisp, vector, index)
                    .map(|(vector, index)| vector.set(index, value))
                    .and(Ok(value))
            }),
            "Changes an item of a vector.",
            "(let ((v (mkvect 1))) (putv v 0 'a) v) => [a nil]",
        )
        .doing(Operation::SetItem),
        Primitive::new(
            "(upbv x)",
            One(|lisp, x| {
                x.as_record(Kind::Vector)
                    .map_or(Ok(Value::NIL), |vector| lisp.integer(vector.len() as i64 - 1))
            }),
            "The last index of a vector, or nil for anything else.",
            "(upbv [a b c]) => 2",
        ),
        Primitive::new(
            "(list2vector list)",
            One(|lisp, list| lisp.items(list).and_then(|items| lisp.vector_of(items))),
            "A vector of the items of a list.",
            "(list2vector '(1 2)) => [1 2]",
        ),
        Primitive::new(
            "(vector2list vector)",
            One(|lisp, vector| lisp.as_vector(vector).and_then(|vector| lisp.list(vector.iter()))),
            "A list of the items of a vector.",
            "(vector2list [1 2]) => (1 2)",
        ),
        Primitive::new(
            "(mkbytes length [fill])",
            Many(make_bytes),
            "A byte vector, whose items are integers from 0 to 255 and take a byte each. They \
             are numbered from 0, and start as 0 or as the fill.",
            "(mkbytes 3) => #<bytes 0 0 0>",
        ),
        Primitive::new(
            "(bytesp x)",
            One(|_, x| Ok(x.is(Kind::Bytes).into())),
            "Whether x is a byte vector.",
            "(bytesp [1 2]) => nil",
        ),
        Primitive::new(
            "(byteslength bytes)",
            One(|lisp, bytes| byte_vector(lisp, bytes).map(|items| Value::count(items.len()))),
            "How many items a byte vector has.",
            "(byteslength (mkbytes 3)) => 3",
        ),
        Primitive::new(
            "(getbyte bytes index)",
            Two(|lisp, bytes, index| byte_place(lisp, bytes, index).map(byte_value)),
            "An item of a byte vector.",
            "(getbyte (list2bytes '(7 8 9)) 1) => 8",
        ),
        Primitive::new(
            "(putbyte bytes index n)",
            Three(|lisp, bytes, index, n| {
                byte_place(lisp, bytes, index)?.set(byte(lisp, n)?);
                Ok(n)
            }),
            "Changes an item of a byte vector.",
            "(let ((b (mkbytes 2))) (putbyte b 0 255) b) => #<bytes 255 0>",
        ),
        Primitive::new(
            "(list2bytes list)",
            One(bytes_of_list),
            "A byte vector of the integers in a list.",
            "(list2bytes '(1 2)) => #<bytes 1 2>",
        ),
        Primitive::new(
            "(bytes2list bytes [start] [end])",
            Many(|lisp, arguments| {
                let items = byte_range(lisp, arguments.get(0), arguments.skip(1))?;
                lisp.list(items.iter().map(byte_value))
            }),
            "A list of the items of a byte vector, or of those from start up to but not \
             including end.",
            "(bytes2list (list2bytes '(7 8 9)) 1) => (8 9)",
        ),
    ],
};

fn make(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let last = arguments.get(0);
    let length = if last == (-1).into() { 0 } else { lisp.count(last)? + 1 };
    lisp.vector(length, arguments.optional(1).unwrap_or(Value::NIL)).map(Value::from)
}

fn of_arguments(lisp: &mut Lisp, items: Window) -> Outcome {
    let vector = lisp.vector(items.len(), Value::NIL)?;
    items.iter().enumerate().for_each(|(index, item)| vector.set(index, item));
    Ok(vector.into())
}

#[inline]
fn place(lisp: &mut Lisp, vector: Value, index: Value) -> Outcome<(Record, usize)> {
    let vector = lisp.as_vector(vector)?;
    Ok((vector, index_below(lisp, index, vector.len())?))
}

#[inline]
fn index_below(lisp: &mut Lisp, index: Value, length: usize) -> Outcome<usize> {
    match index.as_count().filter(|&index| index < length) {
        Some(index) => Ok(index),
        None if length == 0 => Err(lisp.refusal_of(Cause::Type, "the vector is empty")),
        None => Err(lisp.expected(&alloc::format!("an index from 0 to {}", length - 1), index)),
    }
}

pub(super) fn byte(lisp: &mut Lisp, value: Value) -> Outcome<u8> {
    lisp.within(value, 0..=255).map(|byte| byte as u8)
}

fn byte_value(item: &Cell<u8>) -> Value {
    Value::count(item.get().into())
}

fn byte_vector<'heap>(lisp: &mut Lisp, value: Value) -> Outcome<&'heap [Cell<u8>]> {
    value.as_bytes().ok_or_else(|| lisp.expected("a byte vector", value))
}

fn byte_place<'heap>(lisp: &mut Lisp, bytes: Value, index: Value) -> Outcome<&'heap Cell<u8>> {
    let items = byte_vector(lisp, bytes)?;
    Ok(&items[index_below(lisp, index, items.len())?])
}

/// `bounds` has a start and an end, either of which may be missing or nil.
pub(super) fn byte_range<'heap>(
    lisp: &mut Lisp,
    bytes: Value,
    bounds: Window,
) -> Outcome<&'heap [Cell<u8>]> {
    let items = byte_vector(lisp, bytes)?;
    let length = items.len() as i64;
    let bound = |index| bounds.optional(index).filter(|bound| bound.is_true());
    let start = bound(0).map_or(Ok(0), |start| lisp.within(start, 0..=length))?;
    let end = bound(1).map_or(Ok(length), |end| lisp.within(end, start..=length))?;
    Ok(&items[start as usize..end as usize])
}

fn make_bytes(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let length = lisp.count(arguments.get(0))?;
    let fill = arguments.optional(1).map_or(Ok(0), |fill| byte(lisp, fill))?;
    Ok(lisp.heap.bytes(length, fill)?)
}

fn bytes_of_list(lisp: &mut Lisp, list: Value) -> Outcome {
    let values = lisp.items(list)?;
    let bytes = lisp.heap.bytes(values.len(), 0)?;
    for (item, value) in byte_vector(lisp, bytes)?.iter().zip(values) {
        item.set(byte(lisp, value)?);
    }
    Ok(bytes)
}
