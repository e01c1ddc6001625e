//! `step`, which opens the debugger before each form.
//!
//! It runs copies of the program's functions, in whose trees each form is wrapped in `step_into` and
//! `step_out`. So nothing else pays for it.

use scute_heap::Value;

use super::debugger::Command;
use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::function::{Function, FunctionKind, Trait};
use crate::task::{Reason, Stepping};

const ADVICE: &str =
    "Enter takes a step, (stepover) finishes a form, and (continue) finishes all.\n";

impl Lisp {
    pub(crate) fn step_through(&mut self, form: Value) -> Outcome {
        self.tell_console(ADVICE);
        let outside = self.task.stepping.replace(Stepping { depth: 0, deepest_stop: usize::MAX });
        let outcome = match self.speaks_common() {
            true => {
                self.eval_with(form, Value::NIL, &[Trait::Stepping, Trait::Lexical, Trait::Common])
            }
            false => self.eval_with(form, Value::NIL, &[Trait::Stepping]),
        };
        self.task.stepping = outside;
        outcome
    }

    /// Gives the form's depth, or nil if it is passed without a stop.
    pub(crate) fn step_into(&mut self, form: Value) -> Outcome {
        let Some(stepping) = self.task.stepping.as_mut().filter(|it| it.depth <= it.deepest_stop)
        else {
            return Ok(Value::NIL);
        };
        let depth = stepping.depth;
        stepping.depth += 1;
        self.open_level(Reason::Step, |lisp| _ = lisp.indented_line(depth, "", form))?;
        Ok(Value::count(depth))
    }

    pub(crate) fn step_out(&mut self, depth: Value, value: Value) -> Outcome {
        if let Some((stepping, depth)) = self.task.stepping.as_mut().zip(depth.as_count()) {
            *stepping = Stepping { depth, deepest_stop: usize::MAX };
            self.indented_line(depth, "= ", value)?;
        }
        Ok(value)
    }

    /// What a call of `name` should use.
    pub(crate) fn stepping_copy(&mut self, name: Value) -> Outcome {
        let is_wanted = self.task.stepping.is_some_and(|it| it.depth <= it.deepest_stop);
        let function = name.as_symbol().and_then(|name| Function::of(name.function()));
        match function
            .filter(|it| is_wanted && it.kind() == FunctionKind::Lambda && !it.is_library())
        {
            Some(function) => self.variant_of(function, Trait::Stepping).map(Value::from),
            None => Ok(name),
        }
    }

    /// Follows a command that has left the debugger.
    pub(super) fn step_on(&mut self, command: Command) {
        self.task.stepping = self.task.stepping.and_then(|Stepping { depth, .. }| match command {
            Command::Step => Some(Stepping { depth, deepest_stop: usize::MAX }),
            Command::StepOver => Some(Stepping { depth, deepest_stop: depth.saturating_sub(1) }),
            _ => None,
        });
    }

    pub(crate) fn step_command(&mut self, command: Command) -> Outcome {
        match self.stop()?.reason {
            Reason::Step => self.command(command, Value::NIL),
            _ => Err(self.refuse("nothing is being stepped: start with (step form)")),
        }
    }

    /// At a step's prompt, Enter by itself is `(step)`.
    pub(super) fn step_on_empty_line(&mut self) -> Outcome<()> {
        if self.task.stops.last().is_none_or(|stop| stop.reason != Reason::Step) {
            return Ok(());
        }
        self.task.streams.input.borrow_mut().discard_if_blank();
        if self.peek()?.is_some() && self.task.streams.input.borrow_mut().discard_if_blank() {
            return self.command(Command::Step, Value::NIL).map(drop);
        }
        Ok(())
    }
}
