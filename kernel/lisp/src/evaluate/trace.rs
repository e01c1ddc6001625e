//! Tracing. A traced name's definition is wrapped, so that other calls pay nothing.

use alloc::format;

use scute_heap::{Value, Window};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::function::{Function, FunctionKind};

/// Deeper lines stay at this indent, and start with their depth.
const DEEPEST_INDENT: usize = 20;

impl Lisp {
    pub(crate) fn set_traced(&mut self, name: Value, on: bool) -> Outcome<()> {
        let symbol = self.definable(name).map(|name| self.defining_name(name))?;
        let Some(function) = Function::of(symbol.function()).map(Function::untraced) else {
            return if on { Err(self.undefined_function(symbol)) } else { Ok(()) };
        };
        let function = match on {
            true => self.new_function(FunctionKind::Traced, name, function.into())?,
            false => function,
        };
        self.set_function(symbol, function.into());
        Ok(())
    }

    pub(crate) fn trace_entry(&mut self, name: Value, arguments: Window) -> Outcome<()> {
        self.trace_line("Calling: ", name)?;
        for (index, argument) in arguments.iter().enumerate() {
            self.trace_line(&format!("Arg{}: ", index + 1), argument)?;
        }
        Ok(())
    }

    pub(crate) fn call_traced(&mut self, function: Value, arguments: Window) -> Outcome {
        let depth = Value::count(self.trace_depth() + 1);
        self.scoped(|lisp| {
            lisp.bind(lisp.world.names.trace_depth, depth)?;
            lisp.call(function, arguments.iter())
        })
    }

    fn trace_depth(&self) -> usize {
        self.world.names.trace_depth.value().as_count().unwrap_or(0)
    }

    pub(crate) fn trace_exit(&mut self, name: Value, value: Value) -> Outcome {
        let name = self.brief(name);
        self.trace_line(&format!("{name} = "), value)?;
        Ok(value)
    }

    fn trace_line(&mut self, label: &str, value: Value) -> Outcome<()> {
        let is_indented = self.world.names.trace_indent.value().is_true();
        let depth = if is_indented { self.trace_depth() } else { 0 };
        match self.spoken_dialect() {
            Some(dialect) => {
                (dialect.tracing)(self, &|lisp| lisp.write_indented(depth, label, value))
            }
            None => self.indented_line(depth, label, value),
        }
    }

    pub(crate) fn indented_line(&mut self, depth: usize, label: &str, value: Value) -> Outcome<()> {
        self.on_console(|lisp| lisp.write_indented(depth, label, value))
    }

    fn write_indented(&mut self, depth: usize, label: &str, value: Value) -> Outcome<()> {
        let margin = match depth {
            ..=DEEPEST_INDENT => "  ".repeat(depth),
            _ => format!("{depth:<0$}", 2 * DEEPEST_INDENT),
        };
        self.fresh_line()?;
        self.write(&margin)?;
        self.write(label)?;
        self.print_spoken(value)?;
        self.write("\n")
    }
}
