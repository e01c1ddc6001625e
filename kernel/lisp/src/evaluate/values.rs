//! Multiple values, which cost nothing until someone asks for them.
//!
//! An ordinary call gives one value. A caller that wants them all calls the function's *twin*
//! instead: the same source, analysed again with [`Trait::Values`]. A twin gives one value as it
//! is, and any other number as a *bundle*, which is a cell that holds their list.

use scute_heap::{Kind, Pair, Placement, Value, Window};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::function::{Function, FunctionKind, Trait};
use crate::code::operation::{Operation, Shortcut};
use crate::code::primitive::Code::{Many, One, Two};
use crate::code::primitive::{Primitive, Topic};
use crate::data::list::pairs;

pub const VALUES: Topic = Topic {
    title: "Internal",
    primitives: &[
        Primitive::private("(BUNDLE values)", One(bundle)),
        // Not for just one value.
        Primitive::private("(NEW-BUNDLE value...)", Many(new_bundle)).doing(Operation::NewBundle),
        Primitive::private("(VALUE-AT result index)", Two(value_at)).taking(Shortcut::ValueAt),
        Primitive::private("(UNBUNDLE result)", One(Lisp::unbundle)),
        // The analyser takes this away where all the values are wanted...
        Primitive::private(
            "(PRIMARY result)",
            One(|lisp, result| value_at(lisp, result, Value::ZERO)),
        )
        .doing(Operation::FirstValue),
        // ...and then wants them of each form inside it that is marked with this.
        Primitive::private("(CARRIED form)", One(|_, value| Ok(value)))
            .doing(Operation::CarryValues),
        Primitive::private("(TWIN function)", One(twin)).taking(Shortcut::Twin),
    ],
};

fn bundle(lisp: &mut Lisp, values: Value) -> Outcome {
    match lisp.items(values)?.exactly() {
        Some([only]) => Ok(only),
        None => Ok(lisp.heap.record(Kind::Cell, 1, values, Placement::Movable)?.into()),
    }
}

fn new_bundle(lisp: &mut Lisp, values: Window) -> Outcome {
    let values = lisp.list(values.iter())?;
    Ok(lisp.heap.record(Kind::Cell, 1, values, Placement::Movable)?.into())
}

fn value_at(lisp: &mut Lisp, result: Value, index: Value) -> Outcome {
    let index = lisp.count(index)?;
    let value = match result.as_record(Kind::Cell) {
        Some(bundle) => pairs(bundle.get(0)).nth(index).map(Pair::car),
        None => (index == 0).then_some(result),
    };
    Ok(value.unwrap_or(Value::NIL))
}

fn twin(lisp: &mut Lisp, callee: Value) -> Outcome {
    lisp.poll()?;
    let target = lisp.resolve(callee)?;
    let function = target.function;
    match (function.kind(), target.object.as_record(Kind::Closure)) {
        (FunctionKind::Named, _) => twin(lisp, function.source()),
        (FunctionKind::Traced, _) => {
            let inner = twin(lisp, function.source())?;
            lisp.new_function(FunctionKind::Traced, function.name(), inner).map(Value::from)
        }
        (_, Some(closure)) if function.has(Trait::Common) => {
            let twin = lisp.twin_of(function)?.into();
            let copy = lisp.heap.record(Kind::Closure, closure.len(), twin, Placement::Movable)?;
            (1..closure.len()).for_each(|index| copy.set(index, closure.get(index)));
            Ok(copy.into())
        }
        (_, Some(_)) => Ok(target.object),
        (_, None) => lisp.twin_of(function).map(Value::from),
    }
}

impl Lisp {
    pub(crate) fn unbundle(&mut self, result: Value) -> Outcome {
        match result.as_record(Kind::Cell) {
            Some(bundle) => Ok(bundle.get(0)),
            None => self.list([result]),
        }
    }

    /// A function that can give only one value is its own twin.
    pub(crate) fn twin_of(&mut self, function: Function) -> Outcome<Function> {
        if let Some(twin) = function.twin() {
            return Ok(twin);
        }
        if function.kind() != FunctionKind::Lambda || !function.has(Trait::Common) {
            return Ok(function);
        }
        let twin = self.variant_of(function, Trait::Values)?;
        function.set_twin(twin);
        Ok(twin)
    }
}
