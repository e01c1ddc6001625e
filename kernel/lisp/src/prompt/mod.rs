//! The loop at the prompt, where all unwinding ends, and what it shares with loading a file.

mod load;
mod report;

use alloc::format;

use scute_heap::{Value, scrub_stack};

use crate::Lisp;
use crate::base::error::{Cause, Outcome, Unwind};
use crate::base::register::Register;

impl Lisp {
    /// Reads, evaluates and prints one form. Returns false when the console's input has ended.
    pub fn read_eval_print(&mut self) -> bool {
        let mut has_ended = false;
        scrub_stack();
        self.at_prompt(|lisp| {
            // If the language cannot be had, the next prompt must not try again.
            let switch = lisp.world.names.common;
            (lisp.speak_common(switch.value().is_true()))
                .inspect_err(|_| switch.set_value(Value::NIL))?;
            lisp.task.streams.prompt = "> ".into();
            lisp.task.has_read_not_equal = false;
            let read = lisp.read_spoken();
            lisp.task.streams.prompt = lisp.task.streams.program_prompt.clone();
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
        self.task.errors.control_c = None;
        has_succeeded
    }

    /// Prints the collector's statistics, if they are wanted and have changed.
    pub(crate) fn report_collections(&mut self) {
        let statistics = self.heap.statistics();
        let count = statistics.collections
            - core::mem::replace(&mut self.world.reported_collections, statistics.collections);
        if count > 0
            && (self.world.names.gc.value().is_true() || self.world.names.gcflag.value().is_true())
        {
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
