//! Vectors.

use scute_heap::{Record, Value, Window};

use super::Code::{Many, One, Three, Two};
use super::{Primitive, Topic};
use crate::{Cause, Lisp, Outcome};

pub const VECTORS: Topic = Topic {
    title: "Vectors",
    primitives: &[
        Primitive::new(
            "(mkvect last)",
            One(make),
            "A vector of nils, numbered from 0 to last.",
            "(mkvect 2) => [nil nil nil]",
        ),
        Primitive::new(
            "(vector item...)",
            Many(of_arguments),
            "A vector of the items.",
            "(vector 1 'b) => [1 b]",
        ),
        Primitive::new(
            "(getv vector index)",
            Two(|lisp, vector, index| {
                place(lisp, vector, index).map(|(vector, index)| vector.get(index))
            }),
            "An item of a vector.",
            "(getv [a b c] 1) => b",
        ),
        Primitive::new(
            "(putv vector index value)",
            Three(|lisp, vector, index, value| {
                place(lisp, vector, index)
                    .map(|(vector, index)| vector.set(index, value))
                    .and(Ok(value))
            }),
            "Changes an item of a vector.",
            "(let ((v (mkvect 1))) (putv v 0 'a) v) => [a nil]",
        ),
        Primitive::new(
            "(upbv x)",
            One(|lisp, x| {
                x.as_record(scute_heap::Kind::Vector)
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
    ],
};

fn make(lisp: &mut Lisp, last: Value) -> Outcome {
    let length = if last == (-1).into() { 0 } else { lisp.count(last)? + 1 };
    lisp.vector(length, Value::NIL).map(Value::from)
}

fn of_arguments(lisp: &mut Lisp, items: Window) -> Outcome {
    let vector = lisp.vector(items.len(), Value::NIL)?;
    items.iter().enumerate().for_each(|(index, item)| vector.set(index, item));
    Ok(vector.into())
}

#[inline]
fn place(lisp: &mut Lisp, vector: Value, index: Value) -> Outcome<(Record, usize)> {
    let vector = lisp.as_vector(vector)?;
    match index.as_count().filter(|&index| index < vector.len()) {
        Some(index) => Ok((vector, index)),
        None if vector.is_empty() => Err(lisp.refusal_of(Cause::Type, "the vector is empty")),
        None => {
            Err(lisp.expected(&alloc::format!("an index from 0 to {}", vector.len() - 1), index))
        }
    }
}
