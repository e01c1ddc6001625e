//! Seeded random data comes back the same from the printer and the reader.

use fastrand::Rng;
use scute_heap::{Kind, Record};
use scute_lisp::dialect::stored_name;
use scute_lisp::{Lisp, Value};

use crate::{Session, with_common};

const AWKWARD: &str = "\"'`,@;#|\\:./+-0123ED()\n\t\u{a0}\u{200b}\u{feff}éÉßẞİλΣ\u{212a}“’😀";
/// A comma can be read only inside a backquote.
const MARKERS: [&[&str]; 5] = [&["QUOTE"], &["FUNCTION"], &["`"], &["`", ","], &["`", ",@"]];

const DEFINITIONS: &str = "
    (make-package \"FAR|AWAY\")
    (defstruct node left |the right|)
    (defun grid (&rest items)
      (let ((grid (make-array '(2 1 2))))
        (dotimes (index 4 grid) (setf (row-major-aref grid index) (pop items)))))
    (defun two-slots (a b) (make-node :left a :|the right| b))
    (defun flat (x case pretty) (write-to-string x :case case :pretty pretty :circle t))
    (defun laid-out (x) (with-output-to-string (stream) (pprint x stream)))";

fn character(rng: &mut Rng) -> char {
    match rng.u8(..4) {
        0 => rng.uppercase(),
        1 => rng.char('\0'..),
        _ => rng.choice(AWKWARD.chars().collect::<Vec<_>>()).unwrap(),
    }
}

fn text(rng: &mut Rng) -> String {
    (0..rng.usize(..4)).map(|_| character(rng)).collect()
}

fn call<const N: usize>(lisp: &mut Lisp, name: &str, arguments: [Value; N]) -> Value {
    let function = lisp.intern(&stored_name(name)).unwrap();
    lisp.call(function, arguments).unwrap_or_else(|_| panic!("{}", lisp.failure().message))
}

fn integer(lisp: &mut Lisp, rng: &mut Rng) -> Value {
    lisp.read_standard(&(rng.i128(..) >> rng.u32(..128) | 1).to_string()).unwrap()
}

fn atom(lisp: &mut Lisp, rng: &mut Rng) -> Value {
    let float = Some(f64::from_bits(rng.u64(..))).filter(|number| number.is_finite());
    match rng.u8(..10) {
        0 => Value::NIL,
        1 => integer(lisp, rng),
        2 => {
            let parts = [integer(lisp, rng), integer(lisp, rng)];
            call(lisp, "/", parts)
        }
        3 => lisp.float(float.unwrap_or(-0.0)).unwrap(),
        4 => lisp.float(f64::from(rng.i32(..)) / 1000.0).unwrap(),
        5 => lisp.new_string(&text(rng)).unwrap(),
        6 => Value::character(character(rng)),
        7 => lisp.heap.new_symbol(Some(&text(rng))).unwrap().into(),
        8 => lisp.intern(&format!(":{}", text(rng))).unwrap(),
        _ => {
            let package = rng.choice(["CL-USER", "FAR|AWAY"]).unwrap();
            let arguments = [&text(rng), package].map(|name| lisp.new_string(name).unwrap());
            call(lisp, "INTERN", arguments)
        }
    }
}

fn tree(lisp: &mut Lisp, rng: &mut Rng, depth: usize) -> Value {
    if depth == 0 || rng.u8(..6) == 0 {
        return atom(lisp, rng);
    }
    let [a, b] = [(); 2].map(|()| tree(lisp, rng, depth - 1));
    match rng.u8(..9) {
        0 => call(lisp, "VECTOR", [a, b]),
        1 => call(lisp, "TWO-SLOTS", [a, b]),
        2 => {
            let [c, d] = [(); 2].map(|()| atom(lisp, rng));
            call(lisp, "GRID", [a, b, c, d])
        }
        3 | 4 => MARKERS[rng.usize(..MARKERS.len())].iter().rev().fold(a, |inner, marker| {
            let marker = lisp.intern(marker).unwrap();
            lisp.list([marker, inner]).unwrap()
        }),
        5 => lisp.cons(a, b).unwrap(),
        _ => lisp.list([a, b]).unwrap(),
    }
}

/// A vector of conses, vectors and structures, whose parts are atoms or one another.
fn graph(lisp: &mut Lisp, rng: &mut Rng) -> Value {
    let nodes = lisp.vector(rng.usize(1..12), Value::NIL).unwrap();
    for index in 0..nodes.len() {
        let maker = rng.choice(["", "CONS", "CONS", "VECTOR", "TWO-SLOTS"]).unwrap();
        let node =
            if maker.is_empty() { atom(lisp, rng) } else { call(lisp, maker, [Value::NIL; 2]) };
        nodes.set(index, node);
    }
    let mut any = || nodes.get(rng.usize(..nodes.len()));
    for node in nodes.iter() {
        if let Some(pair) = node.as_pair() {
            pair.set_car(any());
            pair.set_cdr(any());
        } else if let Some(record) = record_of(node) {
            (record.len() - 2..record.len()).for_each(|index| record.set(index, any()));
        }
    }
    nodes.into()
}

fn record_of(value: Value) -> Option<Record> {
    value.as_record(Kind::Vector).or(value.as_record(Kind::Instance))
}

/// Each object of the one must match just one of the other. Nothing here moves the heap.
fn is_copy(lisp: &mut Lisp, old: Value, new: Value, matches: &mut Vec<(Value, Value)>) -> bool {
    let gensym = |value: Value| value.as_symbol().filter(|name| !name.can_be_read());
    if old == new || !old.is_pair() && record_of(old).is_none() && gensym(old).is_none() {
        return lisp.equal(old, new).unwrap();
    }
    if let Some(&earlier) = matches.iter().find(|&&(a, b)| a == old || b == new) {
        return earlier == (old, new);
    }
    matches.push((old, new));
    if let Some((old, new)) = old.as_pair().zip(new.as_pair()) {
        is_copy(lisp, old.car(), new.car(), matches) && is_copy(lisp, old.cdr(), new.cdr(), matches)
    } else if let Some((old, new)) = record_of(old).zip(record_of(new)) {
        old.len() == new.len()
            && old.iter().zip(new.iter()).all(|(a, b)| is_copy(lisp, a, b, matches))
    } else {
        gensym(old).zip(gensym(new)).is_some_and(|(old, new)| old.name() == new.name())
    }
}

fn check(session: &mut Session, datum: Value, text: Value) {
    let copy = call(&mut session.lisp, "READ-FROM-STRING", [text]);
    let is_same = is_copy(&mut session.lisp, datum, copy, &mut Vec::new());
    let [text, again] = [text, call(&mut session.lisp, "FLAT", [copy, Value::NIL, Value::NIL])];
    assert!(is_same, "{:?}\nreads as\n{:?}", text.as_str().unwrap(), again.as_str().unwrap());
}

#[test]
fn what_is_printed_reads_back() {
    with_common(|session| {
        session.value(DEFINITIONS);
        let mut rng = Rng::with_seed(4);
        for round in 0..3000 {
            let lisp = &mut *session.lisp;
            let datum =
                if round % 3 == 0 { graph(lisp, &mut rng) } else { tree(lisp, &mut rng, 4) };
            let case = lisp.intern(if rng.bool() { ":UPCASE" } else { ":DOWNCASE" }).unwrap();
            let text = match round % 6 {
                1 => call(lisp, "LAID-OUT", [datum]),
                _ => call(lisp, "FLAT", [datum, case, rng.bool().into()]),
            };
            check(session, datum, text);
        }
    });
}
