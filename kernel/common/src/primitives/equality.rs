//! `equal` and `equalp`, and the keys that make Standard Lisp's hash tables follow them.

use alloc::string::String;

use scute_heap::Kind;
use scute_lisp::number::{compare, is_number};
use scute_lisp::primitives::Code::{One, Two};
use scute_lisp::primitives::{Primitive, Topic};
use scute_lisp::{HashTable, Lisp, ListBuilder, Outcome, Test, Value, eqn};

use super::characters::lower_case;
use super::numbers::exact;
use crate::array::{Array, text_of, text_of_array};

pub const EQUALITY: Topic = Topic {
    title: "Common Lisp symbols and types",
    primitives: &[
        Primitive::new(
            "(EQUAL a b)",
            Two(|lisp, a, b| equal(lisp, a, b).map(Value::from)),
            "Like eql, but also true of lists and strings with the same contents.",
            "",
        ),
        Primitive::new(
            "(EQUALP a b)",
            Two(|lisp, a, b| equalp(lisp, a, b).map(Value::from)),
            "Like equal, but looks inside arrays, structures and tables, and ignores case and \
             the types of numbers.",
            "",
        ),
        Primitive::private("(TABLE-KEY key table)", Two(table_key)),
        Primitive::private("(STORED-VALUE key table)", Two(stored_value)),
        Primitive::private("(FOLDED-KEY key)", One(folded)),
        Primitive::private("(USES-EQUAL table)", One(|_, table| Ok(uses_equal(table).into()))),
    ],
};

fn equal(lisp: &mut Lisp, mut a: Value, mut b: Value) -> Outcome<bool> {
    while let Some((left, right)) = a.as_pair().zip(b.as_pair()).filter(|_| a != b) {
        lisp.poll()?;
        if left.car() != right.car() && !equal(lisp, left.car(), right.car())? {
            return Ok(false);
        }
        (a, b) = (left.cdr(), right.cdr());
    }
    Ok(eqn(a, b) || text_of(a).is_some_and(|text| Some(text) == text_of(b)))
}

fn equalp(lisp: &mut Lisp, a: Value, b: Value) -> Outcome<bool> {
    if a == b {
        return Ok(true);
    }
    if is_number(a) && is_number(b) {
        return Ok(compare(lisp, a, b)?.is_some_and(|order| order.is_eq()));
    }
    if let Some((left, right)) = HashTable::of(a).zip(HashTable::of(b)) {
        let mut is_same = left.test() == right.test() && left.count() == right.count();
        for (key, value) in left.iter() {
            lisp.poll()?;
            let other = right.get(lisp, key)?.filter(|_| is_same);
            is_same = other.map_or(Ok(false), |other| equalp(lisp, value, other))?;
        }
        return Ok(is_same);
    }
    let (a, b) = (folded(lisp, a)?, folded(lisp, b)?);
    lisp.equal(a, b)
}

fn uses_equal(table: Value) -> bool {
    HashTable::of(table).is_some_and(|table| table.test() == Test::Equal)
}

/// A string that can be changed is stored as one that cannot.
fn table_key(lisp: &mut Lisp, key: Value, table: Value) -> Outcome {
    match text_of_array(key).filter(|_| uses_equal(table)) {
        Some(text) => lisp.new_string(&text),
        None => Ok(key),
    }
}

/// `library/hash-tables.lisp` says how an `equalp` table is laid out.
fn stored_value(lisp: &mut Lisp, key: Value, table: Value) -> Outcome {
    if let Some(plain) = HashTable::of(table) {
        let key = if key.is(Kind::Instance) { table_key(lisp, key, table)? } else { key };
        return Ok(plain.get(lisp, key)?.unwrap_or(Value::NIL));
    }
    let fields = table.as_record(Kind::Instance).filter(|fields| !fields.get(0).is_pair());
    let inner = fields.and_then(|fields| HashTable::of(fields.iter().nth(1)?));
    let inner = inner.ok_or_else(|| lisp.expected("a hash table", table))?;
    let key = folded(lisp, key)?;
    Ok(inner.get(lisp, key)?.and_then(Value::as_pair).map_or(Value::NIL, |entry| entry.cdr()))
}

/// Values are `equalp` if Standard Lisp finds what this makes of them `equal`.
fn folded(lisp: &mut Lisp, value: Value) -> Outcome {
    lisp.poll()?;
    if let Some(character) = value.as_character() {
        return Ok(Value::character(lower_case(character)));
    }
    if let Some(ratio) = value.as_float().and_then(exact) {
        return lisp.ratio(ratio);
    }
    if let Some(text) = text_of(value).filter(|text| !text.is_empty()) {
        return lisp.new_string(&text.chars().map(lower_case).collect::<String>());
    }
    if value.as_str().is_some() {
        return folded_parts(lisp, Value::NIL, [].into_iter());
    }
    if let Some(array) = Array::of(value) {
        let characters: Option<String> = array.active().map(Value::as_character).collect();
        return match (array.several_dimensions(), characters) {
            (None, Some(text)) if !text.is_empty() => {
                lisp.new_string(&text).and_then(|text| folded(lisp, text))
            }
            (shape, _) => folded_parts(lisp, shape.unwrap_or(Value::NIL), array.active()),
        };
    }
    if let Some(instance) = value.as_record(Kind::Instance) {
        return folded_parts(lisp, instance.get(0), instance.iter().skip(1));
    }
    let (mut items, mut rest) = (ListBuilder::default(), value);
    while let Some(pair) = rest.as_pair() {
        folded(lisp, pair.car()).and_then(|item| items.push(lisp, item))?;
        rest = pair.cdr();
    }
    if items.is_empty() { Ok(value) } else { Ok(items.finish_with(folded(lisp, rest)?)) }
}

fn folded_parts(
    lisp: &mut Lisp,
    shape: Value,
    parts: impl ExactSizeIterator<Item = Value>,
) -> Outcome {
    let vector = lisp.vector(1 + parts.len(), shape)?;
    for (index, part) in parts.enumerate() {
        vector.set(1 + index, folded(lisp, part)?);
    }
    Ok(vector.into())
}
