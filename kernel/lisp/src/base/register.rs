//! The values that the kernel holds for a task, at the bottom of its stack of roots.

use scute_heap::Value;

use crate::Lisp;

#[derive(Clone, Copy)]
pub enum Register {
    /// What is being returned or thrown, the callee of a tail call, or a restart's start function.
    InFlight,
    ThrownTag,
    Unwinding,
    /// An empty holder for an unwinding that is put aside.
    SpareHolder,
    /// What the current error is about, until it has been signalled.
    Datum,
    /// The entries so far of the form that is being read: see `text/lines.rs`.
    Lines,
    Input,
    Output,
    /// The function that serves the task's terminal, or nil: see `task/terminal.rs`.
    Terminal,
    Count,
}

impl Lisp {
    #[inline]
    pub(crate) fn register(&self, register: Register) -> Value {
        self.task.registers.get(register as usize)
    }

    #[inline]
    pub(crate) fn set_register(&self, register: Register, value: Value) {
        self.task.registers.set(register as usize, value);
    }

    /// Empties the register too, so that it does not keep garbage alive.
    #[inline]
    pub(crate) fn take_register(&self, register: Register) -> Value {
        let value = self.register(register);
        self.set_register(register, Value::NIL);
        value
    }
}
