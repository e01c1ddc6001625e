//! Seeded random data comes back the same from the printer and the reader, and from an image.

use std::collections::BTreeMap;

use fastrand::Rng;
use scute_heap::Kind;
use scute_lisp::{Lisp, Value};

use crate::session::with_session;

fn text(rng: &mut Rng) -> String {
    let character = |rng: &mut Rng| match rng.u8(..4) {
        0 => rng.alphanumeric(),
        1 => rng.char(' '..='~'),
        2 => rng
            .choice("!\"%.e+-0x<=\n\t\u{a0}\u{200b}\u{feff}éÉİλΣ“😀".chars().collect::<Vec<_>>())
            .unwrap(),
        _ => rng.char(' '..),
    };
    (0..rng.usize(1..6)).map(|_| character(rng)).collect()
}

fn atom(lisp: &mut Lisp, rng: &mut Rng) -> Value {
    let float = Some(f64::from_bits(rng.u64(..))).filter(|number| number.is_finite());
    match rng.u8(..7) {
        0 => Ok(Value::NIL),
        1 => lisp.integer(rng.i64(..) >> rng.u32(..64)),
        2 => lisp.read_standard(&rng.i128(..).to_string()),
        3 => lisp.float(float.unwrap_or(-0.0)),
        4 => lisp.float(f64::from(rng.i32(..)) / 1000.0),
        5 => lisp.new_string(&text(rng)),
        _ => lisp.intern(&text(rng)),
    }
    .unwrap()
}

fn tree(lisp: &mut Lisp, rng: &mut Rng, depth: usize) -> Value {
    match if depth == 0 { 0 } else { rng.u8(..6) } {
        0 => atom(lisp, rng),
        1 => {
            let vector = lisp.vector(rng.usize(..4), Value::NIL).unwrap();
            (0..vector.len()).for_each(|index| vector.set(index, tree(lisp, rng, depth - 1)));
            vector.into()
        }
        _ => {
            let (car, cdr) = (tree(lisp, rng, depth - 1), tree(lisp, rng, depth - 1));
            lisp.cons(car, cdr).unwrap()
        }
    }
}

#[test]
fn what_is_printed_reads_back() {
    with_session(|session| {
        let mut rng = Rng::with_seed(2);
        session.value("(print!-precision 17)");
        for round in 0..3000 {
            let datum = tree(&mut session.lisp, &mut rng, 5);
            session.set("datum", datum);
            let radix = if round % 2 == 0 { 10 } else { rng.u32(2..=36) };
            let printer = if round % 3 == 0 { "prettyprint" } else { "prin" };
            let printed = session.eval(&format!(
                "(progn (radix {radix}) (setq text (outputstring (linelength 40) ({printer} datum))))"
            ));
            let same = session.eval("(equal (readstring text) datum)");
            assert!(same.is_true(), "radix {radix}: {}", printed.as_str().unwrap());
        }
    });
}

/// A vector of pairs and vectors, whose fields are atoms, gensyms or one another.
fn graph(lisp: &mut Lisp, rng: &mut Rng) -> Value {
    let nodes = lisp.vector(rng.usize(1..60), Value::NIL).unwrap();
    for index in 0..nodes.len() {
        let node = match rng.u8(..5) {
            0 => atom(lisp, rng),
            1 => lisp.heap.new_symbol(None).unwrap().into(),
            2 => lisp.vector(rng.usize(..5), Value::NIL).unwrap().into(),
            _ => lisp.cons(Value::NIL, Value::NIL).unwrap(),
        };
        nodes.set(index, node);
    }
    let mut any = || nodes.get(rng.usize(..nodes.len()));
    for node in nodes.iter() {
        if let Some(pair) = node.as_pair() {
            pair.set_car(any());
            pair.set_cdr(any());
        } else if let Some(vector) = node.as_record(Kind::Vector) {
            (0..vector.len()).for_each(|index| vector.set(index, any()));
        }
    }
    nodes.into()
}

/// Allocates nothing in the Lisp heap, so the maps stay true.
fn assert_same_shape(lisp: &mut Lisp, old: Value, new: Value) {
    let (mut forwards, mut backwards) = (BTreeMap::new(), BTreeMap::new());
    let mut waiting = vec![(old, new)];
    while let Some((old, new)) = waiting.pop() {
        assert!(*backwards.entry(new).or_insert(old) == old, "two objects became one");
        if let Some(earlier) = forwards.insert(old, new) {
            assert!(earlier == new, "one object became two");
        } else if let (Some(old), Some(new)) = (old.as_pair(), new.as_pair()) {
            waiting.extend([(old.car(), new.car()), (old.cdr(), new.cdr())]);
        } else if let [Some(old), Some(new)] = [old, new].map(|v| v.as_record(Kind::Vector)) {
            assert_eq!(old.len(), new.len());
            waiting.extend(old.iter().zip(new.iter()));
        } else {
            let is_gensym = |value: Value| value.as_symbol().is_some_and(|s| s.name().is_none());
            assert!(lisp.equal(old, new).unwrap() || is_gensym(old) && is_gensym(new));
        }
    }
}

#[test]
fn what_is_preserved_comes_back_with_its_sharing_and_its_cycles() {
    with_session(|session| {
        let mut rng = Rng::with_seed(3);
        for _ in 0..500 {
            let old = graph(&mut session.lisp, &mut rng);
            session.set("graph", old);
            session.value("(preserve) (setq graph nil) (restart!-csl t) t");
            let new = session.eval("graph");
            assert!(old != new);
            assert_same_shape(&mut session.lisp, old, new);
        }
    });
}
