//! `onpin`. The board queues the edges of all pins together, and they are shared out here.

use alloc::{collections::BTreeMap, format};

use scute_hal::pins::Edge;
use scute_heap::Window;
use scute_lisp::{Lisp, Outcome, Value};

use super::{single::pin_number, with_pins};
use crate::primitives::machine;

const LONGEST_DEBOUNCE: f64 = 10_000.0;

/// The pins that have a task, each with a count of the edges that it has yet to serve.
#[derive(Default)]
pub struct Watchers(BTreeMap<u8, usize>);

pub fn on_pin(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let pin = pin_number(lisp, arguments.get(0))?;
    let edge = edge_named(lisp, arguments.get(1))?;
    let function = arguments.get(2);
    let name = lisp.task_name(function)?;
    let debounce = arguments.optional(3).map_or(Ok(0.0), |time| lisp.number(time))?;
    if !(0.0..=LONGEST_DEBOUNCE).contains(&debounce) {
        return Err(lisp.expected("from 0 to 10000 milliseconds", arguments.get(3)));
    }
    if machine(lisp).watchers.0.contains_key(&pin) {
        return Err(lisp.refuse(format!("pin {pin} has a task already: kill that first")));
    }
    with_pins(lisp, |pins| pins.watch(pin, edge, (debounce * 1000.0) as u64))?;
    machine(lisp).watchers.0.insert(pin, 0);
    let task = lisp.spawn_urgently(name, function, move |lisp, function| {
        let outcome = serve(lisp, pin, function);
        stop_watching(lisp, pin);
        outcome
    });
    task.inspect_err(|_| stop_watching(lisp, pin))
}

fn edge_named(lisp: &mut Lisp, name: Value) -> Outcome<Edge> {
    let text = name.as_symbol().and_then(|name| name.name()).unwrap_or_default();
    let edges = [("rising", Edge::Rising), ("falling", Edge::Falling), ("both", Edge::Both)];
    let found =
        edges.into_iter().find(|(word, _)| word.eq_ignore_ascii_case(text.trim_start_matches(':')));
    found.map(|(_, edge)| edge).ok_or_else(|| lisp.expected("rising, falling or both", name))
}

fn stop_watching(lisp: &mut Lisp, pin: u8) {
    let machine = machine(lisp);
    machine.pins.unwatch(pin);
    machine.watchers.0.remove(&pin);
}

fn serve(lisp: &mut Lisp, pin: u8, function: Value) -> Outcome {
    loop {
        share_out_edges(lisp);
        match machine(lisp).watchers.0.get_mut(&pin).filter(|waiting| **waiting > 0) {
            Some(waiting) => {
                *waiting -= 1;
                lisp.call(function, [])?;
            }
            None => lisp.wait_for_pin()?,
        }
    }
}

fn share_out_edges(lisp: &mut Lisp) {
    let machine = machine(lisp);
    while let Some(event) = machine.pins.take_edge() {
        machine.watchers.0.entry(event.pin).and_modify(|waiting| *waiting += 1);
    }
    let lost = machine.pins.take_lost_edges();
    if lost > 0 {
        lisp.tell_console(&format!("Pins changed too fast: {lost} or more edges were lost.\n"));
    }
}
