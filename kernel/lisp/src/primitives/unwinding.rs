//! The private primitives behind `catch`, `unwind-protect`, and a `go` out of a closure.

use alloc::rc::Rc;
use core::cell::Cell;

use scute_heap::Value;

use super::Code::{One, Two, Zero};
use super::control::{is_caught, throw};
use super::{Operation, Primitive, Topic};
use crate::Lisp;
use crate::base::error::{Cause, Failure, Origin, Outcome, Unwind};
use crate::base::register::Register;
use crate::data::equal::eq;

pub const UNWINDING: Topic = Topic {
    title: "Internal",
    primitives: &[
        Primitive::private(
            "(catchers_variable)",
            Zero(|lisp| Ok(lisp.world.names.catchers.into())),
        ),
        Primitive::private("(jump tag value)", Two(jump)).doing(Operation::Unwind),
        Primitive::private("(caught tag)", One(caught)),
        Primitive::private("(suspend)", Zero(suspend)),
        Primitive::private("(resume suspended)", One(resume)),
    ],
};

fn jump(lisp: &mut Lisp, tag: Value, value: Value) -> Outcome {
    match is_caught(lisp, tag) {
        true => throw(lisp, tag, value),
        false => Err(lisp
            .error_of(Cause::Jump, "the prog that this go or return belongs to has already ended")),
    }
}

/// In a guard's handler: gives what was thrown to `tag`, or carries on unwinding.
fn caught(lisp: &mut Lisp, tag: Value) -> Outcome {
    match lisp.handled_unwind() {
        Unwind::Throw if eq(lisp.register(Register::ThrownTag), tag) => {
            Ok(lisp.take_register(Register::InFlight))
        }
        unwind => Err(unwind),
    }
}

type Suspended = Cell<Option<(Unwind, Failure)>>;

/// In a guard's handler: puts the unwinding aside, so that other code can run.
fn suspend(lisp: &mut Lisp) -> Outcome {
    if lisp.handled_unwind() == Unwind::Error && lisp.failure().origin == Origin::Escape {
        return Err(Unwind::Error);
    }
    // One error may pass through millions of guards, so the last holder is used again.
    let holder = match lisp.take_register(Register::SpareHolder).as_foreign() {
        Some(holder) => holder,
        None => {
            let in_flight = lisp.cons(Value::NIL, Value::NIL)?;
            lisp.heap.foreign(Rc::new(Suspended::new(None)), in_flight, 1024)?
        }
    };
    let in_flight = lisp.pair(holder.kept())?;
    in_flight.set_car(lisp.take_register(Register::ThrownTag));
    in_flight.set_cdr(lisp.take_register(Register::InFlight));
    let state = (lisp.handled_unwind(), core::mem::take(&mut lisp.task.errors.current));
    holder.with(|suspended: &Suspended| suspended.set(Some(state)));
    Ok(holder.into())
}

fn resume(lisp: &mut Lisp, suspended: Value) -> Outcome {
    let state = suspended
        .as_foreign()
        .and_then(|holder| Some((holder.with(Suspended::take)??, holder.kept().as_pair()?)));
    let Some(((unwind, failure), in_flight)) = state else { return Ok(Value::NIL) };
    lisp.task.errors.current = failure;
    lisp.set_register(Register::ThrownTag, in_flight.car());
    lisp.set_register(Register::InFlight, in_flight.cdr());
    in_flight.set_cdr(Value::NIL);
    lisp.set_register(Register::SpareHolder, suspended);
    Err(unwind)
}
