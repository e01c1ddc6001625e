//! Dynamic binding, which is shallow: a symbol holds its present value, and the binding stack
//! holds, as symbol then value, what each binding hides.

use scute_heap::{Flag, Symbol, Value};

use crate::{Lisp, Outcome, Unwind};

/// How far the two stacks reached at some moment.
#[derive(Clone, Copy)]
pub(crate) struct Marks {
    bindings: usize,
    stack: usize,
}

impl Lisp {
    #[inline(always)]
    pub fn bind(&mut self, symbol: Symbol, value: Value) -> Outcome<()> {
        self.heap.bindings.push_two(symbol.into(), symbol.value())?;
        symbol.set_value(value);
        Ok(())
    }

    /// Undoes the bindings made since the binding stack had the length `mark`.
    #[inline(always)]
    pub fn unbind(&mut self, mark: usize) {
        self.heap.bindings.restore_values(mark);
    }

    #[inline(always)]
    pub(crate) fn marks(&self) -> Marks {
        Marks { bindings: self.heap.bindings.len(), stack: self.heap.stack.len() }
    }

    #[inline(always)]
    pub(crate) fn unwind_to(&mut self, marks: Marks) {
        self.unbind(marks.bindings);
        self.heap.stack.truncate(marks.stack);
    }

    /// Runs `body`, then drops whatever it left on the two stacks.
    pub fn scoped<T>(&mut self, body: impl FnOnce(&mut Lisp) -> T) -> T {
        let marks = self.marks();
        let result = body(self);
        self.unwind_to(marks);
        result
    }

    /// A chain of tail calls undoes all its bindings at once, so only the first value that it
    /// hid of each symbol matters. This drops the others, and returns the length at which
    /// doing so again will be worth while.
    #[cold]
    pub fn merge_bindings(&mut self, mark: usize) -> usize {
        let saved = self.heap.bindings.window(mark);
        let mut kept = 0;
        for index in (0..saved.len()).step_by(2) {
            if let Some(symbol) = saved.get(index).as_symbol().filter(|it| !it.has(Flag::Seen)) {
                symbol.set(Flag::Seen, true);
                saved.set(kept, symbol.into());
                saved.set(kept + 1, saved.get(index + 1));
                kept += 2;
            }
        }
        let symbols = saved.iter().take(kept).step_by(2).filter_map(Value::as_symbol);
        symbols.for_each(|symbol| symbol.set(Flag::Seen, false));
        self.heap.bindings.truncate(mark + kept);
        mark + 2 * kept + Lisp::CHAIN_SLACK
    }

    /// How far a chain's bindings may grow before they are merged.
    pub const CHAIN_SLACK: usize = 512;

    /// Runs `body` with every variable at its top-level value.
    pub(crate) fn at_top_level<T>(&mut self, body: impl FnOnce(&mut Lisp) -> T) -> T {
        let saved = self.heap.bindings.window(0);
        let exchange = |index: usize| {
            if let Some(symbol) = saved.get(2 * index).as_symbol() {
                let hidden = saved.get(2 * index + 1);
                saved.set(2 * index + 1, symbol.value());
                symbol.set_value(hidden);
            }
        };
        (0..saved.len() / 2).rev().for_each(exchange);
        let result = body(self);
        (0..saved.len() / 2).for_each(exchange);
        result
    }

    #[inline(always)]
    pub fn value_of(&mut self, symbol: Symbol) -> Outcome {
        match symbol.value() {
            Value::UNBOUND => Err(self.unbound_variable(symbol)),
            value => Ok(value),
        }
    }

    /// Checks that `value` is a symbol that can be set or bound.
    pub fn variable(&mut self, value: Value) -> Result<Symbol, Unwind> {
        value.as_symbol().ok_or_else(|| self.expected("a variable", value))
    }
}
