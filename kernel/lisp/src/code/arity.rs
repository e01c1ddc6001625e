//! How many arguments a function takes, and making those of a call one for each parameter.

use alloc::format;

use scute_heap::Value;

use crate::Lisp;
use crate::base::error::{Cause, Outcome, Unwind};
use crate::code::function::Function;

/// A missing optional argument is nil. Any arguments after those make one list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Arity {
    pub required: usize,
    pub optional: usize,
    pub has_rest: bool,
}

impl Arity {
    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        count >= self.required && (self.has_rest || count <= self.required + self.optional)
    }

    #[inline]
    pub fn is_fixed(self) -> bool {
        self.optional == 0 && !self.has_rest
    }
}

impl Lisp {
    #[inline(always)]
    pub(crate) fn fit_arguments(
        &mut self,
        function: Function,
        arity: Arity,
        base: usize,
    ) -> Outcome<()> {
        if self.heap.stack.len() - base == arity.required && arity.is_fixed() {
            return Ok(());
        }
        self.fit_uneven_arguments(function, arity, base)
    }

    #[inline(never)]
    fn fit_uneven_arguments(
        &mut self,
        function: Function,
        arity: Arity,
        base: usize,
    ) -> Outcome<()> {
        let arguments = self.heap.stack.window(base);
        if !arity.accepts(arguments.len()) {
            return Err(self.wrong_count(function, arity, arguments.len()));
        }
        let named = arity.required + arity.optional;
        let rest = self.list(arguments.skip(named).iter())?;
        self.heap.stack.truncate(base + named);
        for _ in arguments.len()..named {
            self.heap.stack.push(Value::NIL)?;
        }
        if arity.has_rest {
            self.heap.stack.push(rest)?;
        }
        Ok(())
    }

    #[cold]
    pub(crate) fn wrong_count(&mut self, function: Function, arity: Arity, count: usize) -> Unwind {
        let name = function.name().as_symbol().and_then(|name| self.function_name_of(name).ok());
        let name = self.brief(name.unwrap_or(function.name()));
        self.error_of(Cause::Form, format!("{name} takes {arity}, but got {count}"))
    }
}

impl core::fmt::Display for Arity {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let Arity { required, optional, has_rest } = *self;
        let most = if has_rest { required } else { required + optional };
        match (has_rest, optional) {
            (true, _) => write!(out, "at least ")?,
            (_, 0) => {}
            (_, 1) => write!(out, "{required} or ")?,
            _ => write!(out, "{required} to ")?,
        }
        write!(out, "{most} argument{}", if most == 1 { "" } else { "s" })
    }
}
