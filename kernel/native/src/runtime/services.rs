//! Small jobs that compiled code asks of Rust. They are primitives that have no name in Lisp.

use scute_heap::{Kind, Placement, Value};
use scute_lisp::primitives::Code::{One, Three, Two, Zero};
use scute_lisp::primitives::Primitive;
use scute_lisp::{Lisp, Outcome, Unwind};

pub static POLL: Primitive =
    Primitive::private("(poll)", Zero(|lisp| lisp.safe_point().and(Ok(Value::NIL))));
pub static OVERFLOW: Primitive =
    Primitive::private("(overflow)", Zero(|_| Err(Unwind::StackOverflow)));
pub static MAKE_ROOM: Primitive = Primitive::private("(make_room bytes)", One(make_room));
pub static EMPTY_LOG: Primitive = Primitive::private("(empty_log)", Zero(empty_log));
pub static UNBOUND: Primitive = Primitive::private(
    "(unbound name)",
    One(|lisp, name| lisp.symbol(name).and_then(|name| lisp.ask_for_value(name))),
);
pub static UNDEFINED: Primitive = Primitive::private(
    "(undefined name)",
    One(|lisp, name| lisp.ask_for_function(name, |_| ()).map(Value::from)),
);
pub static NOT_REAL: Primitive = Primitive::private(
    "(not_real number)",
    One(|lisp, number| Err(lisp.expected("a real number", number))),
);
pub static ARRIVE: Primitive = Primitive::private("(arrive)", Zero(Lisp::finish_departure));
pub static NEW_CLOSURE: Primitive =
    Primitive::private("(new_closure function count)", Two(new_closure));
pub static MERGE: Primitive = Primitive::private("(merge words)", One(merge));
pub static CALL_READER: Primitive = Primitive::private(
    "(call_reader structure name)",
    Two(|lisp, structure, name| lisp.call(name, [structure])),
);
pub static CALL_WRITER: Primitive = Primitive::private(
    "(call_writer structure name value)",
    Three(|lisp, structure, name, value| lisp.call(name, [value, structure])),
);

fn make_room(lisp: &mut Lisp, bytes: Value) -> Outcome {
    let bytes = lisp.count(bytes)?;
    lisp.heap.make_room(bytes)?;
    Ok(Value::NIL)
}

fn empty_log(lisp: &mut Lisp) -> Outcome {
    lisp.heap.collect_young();
    Ok(Value::NIL)
}

fn new_closure(lisp: &mut Lisp, function: Value, count: Value) -> Outcome {
    let length = 1 + lisp.count(count)?;
    Ok(lisp.heap.record(Kind::Closure, length, function, Placement::Movable)?.into())
}

/// Merges the top `words` of the binding stack, and says how far they may grow before the next time.
fn merge(lisp: &mut Lisp, words: Value) -> Outcome {
    let mark = lisp.heap.bindings.mark().offset(-(lisp.count(words)? as isize / 2));
    Ok(Value::count(2 * lisp.heap.bindings.merge(mark).above(mark)))
}
