//! `equal` and `equalp`.

use scute_heap::Kind;
use scute_lisp::number::{compare, is_number};
use scute_lisp::primitives::Code::Two;
use scute_lisp::primitives::{Primitive, Topic};
use scute_lisp::{HashTable, Lisp, Outcome, Value, eqn};

use super::characters::lower_case;
use crate::array::{Array, contents, is_string};

pub const EQUALITY: Topic = Topic {
    title: "Common Lisp symbols and types",
    primitives: &[
        Primitive::new(
            "(EQUAL a b)",
            Two(|lisp, a, b| are_alike(lisp, a, b, equal_atoms).map(Value::from)),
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
    ],
};

/// Whether two trees have one shape, and atoms that pass the test.
fn are_alike(
    lisp: &mut Lisp,
    mut a: Value,
    mut b: Value,
    test: impl Copy + Fn(&mut Lisp, Value, Value) -> Outcome<bool>,
) -> Outcome<bool> {
    while a != b {
        lisp.poll()?;
        let Some((left, right)) = a.as_pair().zip(b.as_pair()) else { return test(lisp, a, b) };
        if !are_alike(lisp, left.car(), right.car(), test)? {
            return Ok(false);
        }
        (a, b) = (left.cdr(), right.cdr());
    }
    Ok(true)
}

fn equal_atoms(_: &mut Lisp, a: Value, b: Value) -> Outcome<bool> {
    Ok(match a.as_str().zip(b.as_str()) {
        Some((left, right)) => left == right,
        None if is_string(a) && is_string(b) => {
            contents(a).zip(contents(b)).is_some_and(|(left, right)| left.eq(right))
        }
        None => eqn(a, b),
    })
}

fn equalp(lisp: &mut Lisp, a: Value, b: Value) -> Outcome<bool> {
    are_alike(lisp, a, b, equalp_atoms)
}

fn equalp_atoms(lisp: &mut Lisp, a: Value, b: Value) -> Outcome<bool> {
    if let Some((left, right)) = a.as_character().zip(b.as_character()) {
        return Ok(lower_case(left) == lower_case(right));
    }
    if let Some((left, right)) = a.as_bytes().zip(b.as_bytes()) {
        return Ok(left == right);
    }
    if is_number(a) && is_number(b) {
        return Ok(compare(lisp, a, b)?.is_some_and(|order| order.is_eq()));
    }
    if let Some((left, right)) = HashTable::of(a).zip(HashTable::of(b)) {
        return equalp_tables(lisp, left, right);
    }
    if let Some((left, right)) = contents(a).zip(contents(b)) {
        let shape = |x| Array::of(x).and_then(Array::several_dimensions).unwrap_or(Value::T);
        return Ok(lisp.equal(shape(a), shape(b))? && equalp_parts(lisp, left, right)?);
    }
    match a.as_record(Kind::Instance).zip(b.as_record(Kind::Instance)) {
        Some((left, right)) => equalp_parts(lisp, left.iter(), right.iter()),
        None => Ok(false),
    }
}

fn equalp_parts<I: Iterator<Item = Value>>(lisp: &mut Lisp, mut a: I, mut b: I) -> Outcome<bool> {
    loop {
        match (a.next(), b.next()) {
            (Some(left), Some(right)) if equalp(lisp, left, right)? => {}
            ends => return Ok(ends == (None, None)),
        }
    }
}

fn equalp_tables(lisp: &mut Lisp, a: HashTable, b: HashTable) -> Outcome<bool> {
    for (key, value) in a.iter() {
        match b.get(lisp, key)? {
            Some(other) if equalp(lisp, value, other)? => {}
            _ => return Ok(false),
        }
    }
    Ok(a.test() == b.test() && a.count() == b.count())
}
