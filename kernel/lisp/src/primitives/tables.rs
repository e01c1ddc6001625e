//! Hash tables.

use scute_heap::{Value, Window};

use super::Code::{Many, One, Three, Two};
use super::{Primitive, Topic};
use crate::Lisp;
use crate::base::error::Outcome;
use crate::data::hash_table::HashTable;
use crate::data::hashing::Test;

pub const TABLES: Topic = Topic {
    title: "Hash tables",
    primitives: &[
        Primitive::new(
            "(mkhash [size] [test] [growth])",
            Many(make),
            "A hash table, which grows as needed. Keys are compared by eqn, unless test is 'equal.",
            r#"(let ((h (mkhash 10 'equal))) (puthash "k" h 1) (gethash "k" h)) => 1"#,
        ),
        Primitive::new(
            "(puthash key table value)",
            Three(|lisp, key, table, value| {
                table_of(lisp, table)?.put(lisp, key, value).and(Ok(value))
            }),
            "Stores a value under a key.",
            "(puthash 'k (mkhash) 1) => 1",
        ),
        Primitive::new(
            "(gethash key table)",
            Two(|lisp, key, table| {
                Ok(table_of(lisp, table)?.get(lisp, key)?.unwrap_or(Value::NIL))
            }),
            "The value under a key, or nil.",
            "(gethash 'k (mkhash)) => nil",
        ),
        Primitive::new(
            "(hashkeyp key table)",
            Two(|lisp, key, table| Ok(table_of(lisp, table)?.get(lisp, key)?.is_some().into())),
            "Whether a table has a key, even with the value nil.",
            "(let ((h (mkhash))) (puthash 'k h nil) (hashkeyp 'k h)) => t",
        ),
        Primitive::new(
            "(remhash key table)",
            Two(|lisp, key, table| {
                Ok(table_of(lisp, table)?.remove(lisp, key)?.unwrap_or(Value::NIL))
            }),
            "Removes a key, and gives the value that it had.",
            "(let ((h (mkhash))) (puthash 'k h 1) (remhash 'k h)) => 1",
        ),
        Primitive::new(
            "(clrhash table)",
            One(|lisp, table| table_of(lisp, table)?.clear(lisp).and(Ok(table))),
            "Empties a table.",
            "(let ((h (mkhash))) (puthash 'k h 1) (hashcount (clrhash h))) => 0",
        ),
        Primitive::new(
            "(hashcount table)",
            One(|lisp, table| Ok(Value::count(table_of(lisp, table)?.count()))),
            "The number of keys in a table.",
            "(hashcount (mkhash)) => 0",
        ),
        Primitive::new(
            "(hashcontents table)",
            One(contents),
            "The keys and their values, as pairs, in the order they were first stored.",
            "(let ((h (mkhash))) (puthash 'k h 1) (hashcontents h)) => ((k . 1))",
        ),
    ],
};

#[inline]
fn table_of(lisp: &mut Lisp, value: Value) -> Outcome<HashTable> {
    HashTable::of(value).ok_or_else(|| lisp.expected("a hash table", value))
}

/// Other Standard Lisps number the tests, with 0 and 1 for identity, and say how fast to grow.
fn make(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let size = arguments.optional(0).map_or(Ok(0), |size| lisp.count(size))?;
    let test = arguments.optional(1).unwrap_or(Value::ZERO);
    let test = match (test.as_count(), test.as_symbol().and_then(|name| name.name())) {
        (Some(0 | 1), _) | (_, Some("eq" | "eqn" | "eql")) => Test::Eq,
        (Some(_), _) | (_, Some("equal")) => Test::Equal,
        _ => return Err(lisp.expected("eq or equal", test)),
    };
    HashTable::new(lisp, test, size).map(Value::from)
}

fn contents(lisp: &mut Lisp, table: Value) -> Outcome {
    table_of(lisp, table)?.iter().try_rfold(Value::NIL, |rest, (key, value)| {
        let entry = lisp.cons(key, value)?;
        lisp.cons(entry, rest)
    })
}
