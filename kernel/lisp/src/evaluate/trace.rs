//! Tracing. A traced name's definition is wrapped, so that other calls pay nothing.

use alloc::format;

use scute_heap::{Value, Window};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::function::{Function, FunctionKind};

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

    pub(crate) fn trace_exit(&mut self, name: Value, value: Value) -> Outcome {
        let name = self.brief(name);
        self.trace_line(&format!("{name} = "), value)?;
        Ok(value)
    }

    pub(crate) fn trace_line(&mut self, label: &str, value: Value) -> Outcome<()> {
        self.on_console(|lisp| {
            lisp.fresh_line()?;
            lisp.write(label)?;
            lisp.print_spoken(value)?;
            lisp.write("\n")
        })
    }
}
