//! Hash tables. `library/hash-tables/` has the rest.

use scute_lisp::primitives::Code::{One, Three, Two};
use scute_lisp::primitives::{Primitive, Shortcut, Topic};
use scute_lisp::{HashTable, Lisp, Outcome, Test, Value};

/// The library knows each by its place here.
const TESTS: [Test; 4] = [Test::CommonEq, Test::CommonEql, Test::CommonEqual, Test::CommonEqualp];

pub const TABLES: Topic = Topic {
    title: "Common Lisp collections",
    primitives: &[
        Primitive::new(
            "(HASH-TABLE-SIZE table)",
            One(|lisp, x| table(lisp, x).map(|table| Value::count(table.entries().len() / 2))),
            "How many keys a table has room for before it next grows.",
            "",
        ),
        Primitive::new(
            "(HASH-TABLE-COUNT table)",
            One(|lisp, x| table(lisp, x).map(|table| Value::count(table.count()))),
            "How many keys a table has.",
            "",
        ),
        Primitive::new(
            "(REMHASH key table)",
            Two(|lisp, key, x| Ok(table(lisp, x)?.remove(lisp, key)?.is_some().into())),
            "Removes a key, and says whether it was there.",
            "",
        ),
        Primitive::new(
            "(CLRHASH table)",
            One(|lisp, x| table(lisp, x)?.clear(lisp).and(Ok(x))),
            "Empties a table.",
            "",
        ),
        Primitive::private(
            "(NEW-TABLE test-number size)",
            Two(|lisp, test, size| {
                let test = TESTS[lisp.within(test, 0..=3)? as usize];
                let size = lisp.count(size)?;
                HashTable::new(lisp, test, size).map(Value::from)
            }),
        ),
        Primitive::private(
            "(TABLE-TEST-NUMBER table)",
            One(|lisp, x| {
                let test = table(lisp, x)?.test().common();
                Ok(Value::count(TESTS.iter().position(|&other| other == test).unwrap_or(0)))
            }),
        ),
        Primitive::private(
            "(TABLE-VALUE key table default)",
            Three(|lisp, key, x, default| Ok(table(lisp, x)?.get(lisp, key)?.unwrap_or(default))),
        )
        .taking(Shortcut::TableValue),
        Primitive::private(
            "(STORE-ENTRY key table value)",
            Three(|lisp, key, x, value| table(lisp, x)?.put(lisp, key, value).and(Ok(value))),
        )
        .taking(Shortcut::StoreEntry),
        // To go through a table, take a view of it, and ask for the entry after -1 and so on.
        Primitive::private(
            "(TABLE-VIEW table)",
            One(|lisp, x| table(lisp, x)?.view(lisp).map(Value::from)),
        ),
        Primitive::private(
            "(ENTRY-AFTER view position)",
            Two(|lisp, view, position| {
                let start = position.as_count().map_or(0, |position| position + 1);
                Ok(table(lisp, view)?.position_from(start).map_or(Value::NIL, Value::count))
            }),
        ),
        Primitive::private(
            "(ENTRY-KEY view position)",
            Two(|lisp, view, position| part_of_entry(lisp, view, position, 0)),
        ),
        Primitive::private(
            "(ENTRY-VALUE view position)",
            Two(|lisp, view, position| part_of_entry(lisp, view, position, 1)),
        ),
    ],
};

#[inline]
fn table(lisp: &mut Lisp, value: Value) -> Outcome<HashTable> {
    HashTable::of(value).ok_or_else(|| lisp.expected("a hash table", value))
}

/// Nil if the entry has been removed.
#[inline]
fn part_of_entry(lisp: &mut Lisp, view: Value, position: Value, part: usize) -> Outcome {
    let view = table(lisp, view)?;
    Ok(position.as_count().and_then(|position| view.at(position + part)).unwrap_or(Value::NIL))
}
