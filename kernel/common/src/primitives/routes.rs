//! From a stream designator to whoever serves its characters: the kernel, or the library.
//!
//! The kernel has streams of strings and files, and t for the one that Standard Lisp has selected.
//! A stream of the library's is an instance that starts with a source and a sink. Either may name
//! another stream, or a variable that holds one, to which text goes with no help from Lisp.

use scute_heap::{Kind, Placement, Record};
use scute_lisp::dialect::Writer;
use scute_lisp::{Lisp, Outcome, Value};

use crate::library::{call, is_named};
use crate::variables::value_of;

/// All start as the [`terminal`].
pub const STANDARD_STREAMS: [&str; 7] = [
    "*STANDARD-INPUT*",
    "*STANDARD-OUTPUT*",
    "*ERROR-OUTPUT*",
    "*TRACE-OUTPUT*",
    "*DEBUG-IO*",
    "*QUERY-IO*",
    "*TERMINAL-IO*",
];

/// The slots that all the library's streams have. See `library/streams/protocol.lisp`.
const SLOTS: [&str; 4] = ["%SOURCE", "%SINK", "HANDLER", "IS-CLOSED"];
/// A longer chain of streams is taken for a circle.
const LONGEST_ROUTE: usize = 1000;

/// Each is the index of its field.
#[derive(Clone, Copy)]
pub enum Way {
    In = 1,
    Out = 2,
}

pub enum Route {
    Kernel(Value),
    /// Or something that is no stream at all, of which the library complains.
    Library(Value),
}

/// A stream to and from whatever Standard Lisp has selected: normally the console.
pub fn terminal(lisp: &mut Lisp) -> Outcome {
    let mut slots = Value::NIL;
    for name in SLOTS.into_iter().rev() {
        slots = lisp.intern(name).and_then(|name| lisp.cons(name, slots))?;
    }
    let lineage = lisp.intern("STREAM").and_then(|name| lisp.list([name]))?;
    let layout = lisp.cons(lineage, slots)?;
    let fields =
        lisp.heap.record(Kind::Instance, SLOTS.len() + 1, Value::NIL, Placement::Movable)?;
    fields.set(0, layout);
    fields.set(Way::In as usize, Value::T);
    fields.set(Way::Out as usize, Value::T);
    Ok(fields.into())
}

/// `None` unless it is a stream of the library's.
pub fn fields_of(value: Value) -> Option<Record> {
    let fields = value.as_record(Kind::Instance).filter(|fields| fields.len() > SLOTS.len())?;
    let first_slot = fields.get(0).as_pair()?.cdr().as_pair()?.car();
    is_named(first_slot, SLOTS[0]).then_some(fields)
}

pub fn route(lisp: &mut Lisp, designator: Value, way: Way) -> Outcome<Route> {
    let mut stream = match (designator, way) {
        (Value::NIL, Way::In) => value_of(lisp, "*STANDARD-INPUT*"),
        (Value::NIL, Way::Out) => value_of(lisp, "*STANDARD-OUTPUT*"),
        (Value::T, _) => value_of(lisp, "*TERMINAL-IO*"),
        _ => designator,
    };
    for _ in 0..LONGEST_ROUTE {
        if stream == Value::T || stream.is(Kind::Foreign) {
            return Ok(Route::Kernel(stream));
        }
        let next = fields_of(stream).map_or(Value::NIL, |fields| fields.get(way as usize));
        stream = match next.as_symbol().map(|variable| variable.value()) {
            _ if next == Value::T => next,
            _ if next.is_nil() => return Ok(Route::Library(stream)),
            Some(Value::UNBOUND) => return Ok(Route::Library(stream)),
            value => value.unwrap_or(next),
        };
    }
    Err(lisp.error("a synonym stream leads back to itself"))
}

/// Runs `body` with one of the kernel's streams selected.
pub fn using(
    lisp: &mut Lisp,
    stream: Value,
    way: Way,
    body: impl FnOnce(&mut Lisp) -> Outcome,
) -> Outcome {
    if stream == Value::T {
        return body(lisp);
    }
    let select = match way {
        Way::In => Lisp::select_input,
        Way::Out => Lisp::select_output,
    };
    let outside = select(lisp, stream)?;
    let outcome = body(lisp);
    select(lisp, outside).and(outcome)
}

/// Runs `body` with what it writes going to any stream. The library's get it all at the end.
pub fn writing(
    lisp: &mut Lisp,
    designator: Value,
    body: impl FnOnce(&mut Lisp) -> Outcome,
) -> Outcome {
    let stream = match route(lisp, designator, Way::Out)? {
        Route::Kernel(stream) => return using(lisp, stream, Way::Out, body),
        Route::Library(stream) => stream,
    };
    let column = call(lisp, "RELAY-COLUMN", [stream])?.as_count().unwrap_or(0);
    let relay = lisp.relay_output(column)?;
    let value = using(lisp, relay, Way::Out, body)?;
    let text = lisp.take_output(relay)?;
    call(lisp, "RELAY-TEXT", [text, stream]).and(Ok(value))
}

/// The terminal means the console here, so that a trace stays out of a file that `wrs` selected.
pub fn tracing(lisp: &mut Lisp, write: &Writer) -> Outcome<()> {
    let stream = value_of(lisp, "*TRACE-OUTPUT*");
    match route(lisp, stream, Way::Out)? {
        Route::Kernel(Value::T) => lisp.on_console(write),
        _ => writing(lisp, stream, |lisp| write(lisp).and(Ok(Value::NIL))).map(drop),
    }
}

/// Runs `body` with what it reads coming from any stream.
pub fn reading(
    lisp: &mut Lisp,
    designator: Value,
    body: impl FnOnce(&mut Lisp) -> Outcome,
) -> Outcome {
    let stream = match route(lisp, designator, Way::In)? {
        Route::Kernel(stream) => return using(lisp, stream, Way::In, body),
        Route::Library(stream) => stream,
    };
    let relay = lisp.relay_input(stream, |lisp, stream| {
        Ok(call(lisp, "RELAY-CHARACTER", [stream])?.as_character().into_iter().collect())
    })?;
    let mut look_ahead = None;
    let value = using(lisp, relay, Way::In, |lisp| {
        let outcome = body(lisp);
        look_ahead = lisp.with_buffered(|text| text.chars().next());
        outcome
    })?;
    if let Some(character) = look_ahead {
        call(lisp, "RELAY-UNREAD", [Value::character(character), stream])?;
    }
    Ok(value)
}
