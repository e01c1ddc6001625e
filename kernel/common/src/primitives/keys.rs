//! The keys that make Standard Lisp's hash tables follow `equal` and `equalp`.
//!
//! Images hold these keys, so what is made of a value must never change.

use scute_heap::Kind;
use scute_lisp::number::Ratio;
use scute_lisp::primitives::Code::{One, Two};
use scute_lisp::primitives::{Primitive, Topic};
use scute_lisp::{HashTable, Lisp, ListBuilder, Outcome, Test, Value};

use super::characters::lower_case;
use crate::array::{Array, bounded_text, contents, text_of_array};

/// How many conses of a key are searched for strings, so that a circular one can be.
const SEARCHED_CONSES: usize = 256;

pub const KEYS: Topic = Topic {
    title: "Common Lisp collections",
    primitives: &[
        Primitive::private("(TABLE-KEY key table)", Two(table_key)),
        Primitive::private("(STORED-VALUE key table)", Two(stored_value)),
        Primitive::private("(FOLDED-KEY key)", One(folded)),
        Primitive::private(
            "(USES-EQUAL table)",
            One(|_, table| Ok(equal_table(table).is_some().into())),
        ),
    ],
};

fn equal_table(table: Value) -> Option<HashTable> {
    HashTable::of(table).filter(|table| table.test() == Test::Equal)
}

fn table_key(lisp: &mut Lisp, key: Value, table: Value) -> Outcome {
    let Some(table) = equal_table(table) else {
        return Ok(key);
    };
    let copy = frozen(lisp, key, &mut { SEARCHED_CONSES })?;
    // Standard Lisp stores a list as it is, and so may an image.
    let is_stored_as_it_is = copy != key && key.is_pair() && table.get(lisp, key)?.is_some();
    Ok(if is_stored_as_it_is { key } else { copy })
}

/// The key, or a copy in which strings that can be changed have become ones that cannot.
fn frozen(lisp: &mut Lisp, key: Value, budget: &mut usize) -> Outcome {
    let Some(pair) = key.as_pair().filter(|_| *budget > 0) else {
        let text = if key.is(Kind::Instance) { text_of_array(key) } else { None };
        return text.map_or(Ok(key), |text| lisp.new_string(&text));
    };
    *budget -= 1;
    let (car, cdr) = (frozen(lisp, pair.car(), budget)?, frozen(lisp, pair.cdr(), budget)?);
    if (car, cdr) == (pair.car(), pair.cdr()) { Ok(key) } else { lisp.cons(car, cdr) }
}

/// `library/hash-tables.lisp` says how an `equalp` table is laid out.
fn stored_value(lisp: &mut Lisp, key: Value, table: Value) -> Outcome {
    if let Some(plain) = HashTable::of(table) {
        let key = table_key(lisp, key, table)?;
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
    if let Some(ratio) = value.as_float().and_then(Ratio::of_float) {
        return lisp.ratio(ratio);
    }
    let array = Array::of(value);
    let shape = array.and_then(Array::several_dimensions);
    let elements = || contents(value).into_iter().flatten();
    if shape.is_none()
        && elements().next().is_some()
        && elements().all(|element| element.as_character().is_some())
    {
        let characters = elements().filter_map(Value::as_character);
        return lisp.new_string(&bounded_text(characters.map(lower_case)));
    }
    if let Some(array) = array {
        return folded_parts(lisp, shape.unwrap_or(Value::NIL), array.active());
    }
    if value.as_str().is_some() {
        return folded_parts(lisp, Value::NIL, [].into_iter());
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
