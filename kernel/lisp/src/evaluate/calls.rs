//! The steps that call primitives and functions.

use alloc::vec::Vec;

use scute_heap::{Symbol, Value, Window};

use super::{Operand, Step, step};
use crate::Lisp;
use crate::base::error::{Outcome, Unwind};
use crate::code::function::Function;
use crate::code::primitive::{Code, Primitive};
use crate::code::tree::{Call, Callee, Position, Tree};

fn array<const N: usize>(operands: Vec<Operand>) -> [Operand; N] {
    operands.try_into().unwrap_or_else(|_| unreachable!("they have been counted"))
}

#[cold]
#[inline(never)]
fn failed(
    lisp: &mut Lisp,
    unwind: Unwind,
    primitive: &Primitive,
    a: Value,
    b: Option<Value>,
) -> Unwind {
    lisp.note_primitive(unwind, primitive, &mut [a].into_iter().chain(b).map(Some))
}

pub fn primitive(primitive: &'static Primitive, operands: Vec<Operand>) -> Step {
    match (primitive.code, operands.len()) {
        (Code::One(code), 1) => {
            let [a] = array(operands);
            step(move |lisp, frame| {
                let a = a.get(lisp, frame)?;
                code(lisp, a).map_err(|unwind| failed(lisp, unwind, primitive, a, None))
            })
        }
        (Code::Two(code) | Code::Fold(code, _), 2) => {
            let [a, b] = array(operands);
            step(move |lisp, frame| {
                let (a, b) = (a.get(lisp, frame)?, b.get(lisp, frame)?);
                code(lisp, a, b).map_err(|unwind| failed(lisp, unwind, primitive, a, Some(b)))
            })
        }
        _ => step(move |lisp, frame| {
            let base = lisp.push_values(&operands, frame)?;
            let values = lisp.heap.stack.window(base);
            let value = lisp.run_primitive(primitive, values)?;
            lisp.heap.stack.truncate(base);
            Ok(value)
        }),
    }
}

/// The commonest call: a few arguments, by name, and not in tail position.
fn short_call<const N: usize>(name: Symbol, operands: Vec<Operand>) -> Step {
    let operands = array::<N>(operands);
    step(move |lisp, frame| {
        let mut arguments = [Value::NIL; N];
        for (argument, operand) in arguments.iter_mut().zip(&operands) {
            *argument = operand.get(lisp, frame)?;
        }
        let function = lisp.function_named(name)?;
        let holder =
            function.tree_holder().as_foreign().filter(|_| lisp.stays_uncompiled(function));
        let outcome = holder.and_then(|holder| {
            holder.with(|tree: &Tree| lisp.call_plain(function, tree, &arguments))?
        });
        outcome.unwrap_or_else(|| lisp.call_slowly(function, &arguments))
    })
}

impl Lisp {
    pub(super) fn call_step(&mut self, call: &Call) -> Outcome<Step> {
        let (operands, is_tail) =
            (self.operands(&call.arguments)?, call.position == Position::Tail);
        let finish = move |lisp: &mut Lisp, callee: Value, base: usize| match is_tail {
            true => Err(lisp.tail_call(callee, lisp.heap.stack.len() - base)),
            false => lisp.call_from(callee, base),
        };
        Ok(match call.callee {
            Callee::Named(name) => match operands.len() {
                1 if !is_tail => short_call::<1>(name, operands),
                2 if !is_tail => short_call::<2>(name, operands),
                3 if !is_tail => short_call::<3>(name, operands),
                _ => step(move |lisp, frame| {
                    let base = lisp.push_values(&operands, frame)?;
                    let function = lisp.function_named(name)?;
                    finish(lisp, function.into(), base)
                }),
            },
            Callee::Fixed(function) => step(move |lisp, frame| {
                let base = lisp.push_values(&operands, frame)?;
                finish(lisp, function.into(), base)
            }),
            Callee::Computed(ref callee) => {
                let callee = self.operand(callee)?;
                step(move |lisp, frame| {
                    let callee = callee.get(lisp, frame)?;
                    let base = lisp.push_values(&operands, frame)?;
                    finish(lisp, callee, base)
                })
            }
        })
    }

    #[inline(always)]
    fn function_named(&mut self, name: Symbol) -> Outcome<Function> {
        Function::of(name.function()).ok_or_else(|| self.undefined_function(name))
    }

    #[inline(never)]
    fn call_slowly(&mut self, function: Function, arguments: &[Value]) -> Outcome {
        self.call(function.into(), arguments.iter().copied())
    }

    /// Calls a function that needs no frame, without putting its arguments on the heap's stack.
    /// `None` if it is not one, or has not been run before.
    #[inline(always)]
    fn call_plain<const N: usize>(
        &mut self,
        function: Function,
        tree: &Tree,
        arguments: &[Value; N],
    ) -> Option<Outcome> {
        let program = tree.program.get()?;
        let symbols: &[Symbol; N] = program.plain_parameters.as_deref()?.try_into().ok()?;
        let mark = self.heap.bindings.mark();
        if let Err(unwind) =
            self.poll().and_then(|()| Ok(self.heap.bindings.bind_all(symbols, arguments)?))
        {
            return Some(Err(unwind));
        }
        let outcome = match (program.body)(self, &Window::EMPTY) {
            Ok(value) => Ok(value),
            Err(Unwind::TailCall) => self.finish_tail_call(),
            Err(unwind) => {
                Err(self.note_call(unwind, function, &mut arguments.iter().copied().map(Some)))
            }
        };
        self.heap.bindings.unbind(mark);
        Some(outcome)
    }
}
