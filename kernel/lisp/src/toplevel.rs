//! Evaluating a form, and the loop at the prompt, where all unwinding ends.

use alloc::format;

use scute_heap::{Value, scrub_stack};

use crate::dialect::is_keyword;
use crate::function::Trait;
use crate::{Cause, Function, FunctionKind, Items, Lisp, Outcome, Register, Unwind};

impl Lisp {
    pub fn eval(&mut self, form: Value) -> Outcome {
        self.eval_with(form, &[])
    }

    /// A `progn` is taken form by form, so that one may define a macro for the next.
    pub(crate) fn eval_with(&mut self, form: Value, traits: &[Trait]) -> Outcome {
        self.poll()?;
        let Some(pair) = form.as_pair() else {
            if !traits.is_empty() && is_keyword(form) {
                return Ok(form);
            }
            return form.as_symbol().map_or(Ok(form), |symbol| self.value_of(symbol));
        };
        match (
            pair.car().as_symbol().and_then(|name| Function::of(name.function())),
            Items::of(pair.cdr()),
        ) {
            (Some(definition), _) if definition.untraced().kind() == FunctionKind::Macro => {
                let expansion = self.expand(definition, form)?;
                // Not a tail call, or a macro that expands to itself would loop for ever.
                core::hint::black_box(self.eval_with(expansion, traits))
            }
            (Some(definition), Some(mut forms))
                if self.names.progn.built_in() == definition.into() =>
            {
                forms.try_fold(Value::NIL, |_, form| self.eval_with(form, traits))
            }
            _ => {
                let source = self.list([self.names.lambda.into(), Value::NIL, form])?;
                let function = self.new_lambda(Value::NIL, source)?;
                function.set(Trait::Fleeting, true);
                traits.iter().for_each(|&quality| function.set(quality, true));
                scrub_stack();
                self.scoped(|lisp| lisp.run_form(function))
            }
        }
    }

    /// Most forms free their tree at once. Were it left to the collector, a loop round `eval` would
    /// collect often, however much was live.
    #[inline(never)]
    fn run_form(&mut self, function: Function) -> Outcome {
        let Some(tree) = self.analysed_for_one_call(function)? else {
            return self.call(function.into(), []);
        };
        let outcome = self.interpret(&tree, function.into(), self.heap.stack.len());
        drop(tree);
        if outcome == Err(Unwind::TailCall) { self.finish_tail_call() } else { outcome }
    }

    /// Reads, evaluates and prints one form. Returns false when the console's input has ended.
    pub fn read_eval_print(&mut self) -> bool {
        let mut has_ended = false;
        scrub_stack();
        self.at_prompt(|lisp| {
            // If the language cannot be had, the next prompt must not try again.
            let switch = lisp.names.common;
            (lisp.speak_common(switch.value().is_true()))
                .inspect_err(|_| switch.set_value(Value::NIL))?;
            lisp.streams.prompt = "> ".into();
            lisp.has_read_not_equal = false;
            let read = lisp.read_spoken();
            lisp.streams.prompt = lisp.streams.program_prompt.clone();
            match read? {
                (Value::EOF, _) => has_ended = lisp.select_input(Value::NIL)?.is_nil(),
                (form, place) => {
                    lisp.warn_of_habits();
                    let value = lisp.eval_spoken(form, true).map_err(|unwind| {
                        let cause = lisp.failure().cause;
                        if matches!(cause, Cause::UnsetVariable | Cause::Form) {
                            lisp.advise_on_split_name(form);
                        }
                        lisp.locate(unwind, place)
                    })?;
                    lisp.show_value(value)?;
                }
            }
            Ok(())
        });
        !has_ended
    }

    /// Each of multiple values has a line of its own.
    pub(crate) fn show_value(&mut self, result: Value) -> Outcome<()> {
        self.report_collections();
        let values = self.unbundle(result)?;
        self.on_console(|lisp| {
            lisp.items(values)?.try_for_each(|value| {
                lisp.fresh_line()
                    .and_then(|()| lisp.write("Value: "))
                    .and_then(|()| lisp.print_spoken(value))
                    .and_then(|()| lisp.write("\n"))
            })
        })
    }

    /// Runs `body` as if it had been typed: an error is reported, and a restart carried out.
    /// Returns whether it ran to its end. No other Lisp may be running.
    #[inline(never)]
    pub fn at_prompt(&mut self, body: impl FnOnce(&mut Lisp) -> Outcome<()>) -> bool {
        let mut outcome = self.scoped(body);
        let has_succeeded = outcome.is_ok();
        while let Err(unwind) = outcome {
            self.select_console();
            outcome = match self.settle(unwind) {
                Unwind::Restart => self.scoped(Lisp::restart),
                _ => {
                    self.set_register(Register::InFlight, Value::NIL);
                    self.publish_failure();
                    self.report_failure(true, true);
                    Ok(())
                }
            };
        }
        self.errors.control_c = None;
        has_succeeded
    }

    /// Prints the collector's statistics, if they are wanted and have changed.
    pub(crate) fn report_collections(&mut self) {
        let statistics = self.heap.statistics();
        let count = statistics.collections
            - core::mem::replace(&mut self.reported_collections, statistics.collections);
        if count > 0 && (self.names.gc.value().is_true() || self.names.gcflag.value().is_true()) {
            self.tell_console(&format!(
                "Garbage collections: {count} new, {} in all, taking {} ms. {} KB live of {} KB.\n",
                statistics.collections,
                statistics.time / 1000,
                statistics.live >> 10,
                statistics.capacity >> 10
            ));
        }
    }
}
