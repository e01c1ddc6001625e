//! Which task has the console, and so reads its lines and gets Ctrl-C.
//!
//! It is the prompt's, except while other tasks claim it, which they do one after another.

use scute_heap::{Heap, StrandId};

use super::interruption::Request;
use crate::Lisp;
use crate::base::error::Outcome;
use crate::data::task_objects::TaskObject;

impl Lisp {
    pub(super) fn console_owner(&self) -> StrandId {
        self.scheduler.claims.front().copied().unwrap_or(Heap::FIRST_STRAND)
    }

    /// A task that is reading a line must give that up when this stops being true.
    pub fn has_console(&self) -> bool {
        self.console_owner() == self.heap.running_strand()
    }

    pub fn has_other_tasks(&self) -> bool {
        self.scheduler.has_other_tasks()
    }

    /// Whether the running task is the outermost prompt, and has not begun to read a form.
    pub fn is_idle_prompt(&self) -> bool {
        let task = &self.task;
        self.is_prompt_task()
            && self.has_console()
            && task.awaits_form
            && &*task.streams.prompt == "> "
    }

    pub(crate) fn is_prompt_task(&self) -> bool {
        self.heap.running_strand() == Heap::FIRST_STRAND
    }

    /// Waits for the console, and runs `body` with it.
    pub fn with_console<T>(&mut self, body: impl FnOnce(&mut Lisp) -> Outcome<T>) -> Outcome<T> {
        let strand = self.heap.running_strand();
        let is_new_claim = !self.is_prompt_task() && !self.scheduler.claims.contains(&strand);
        if is_new_claim {
            self.scheduler.claims.push_back(strand);
            self.scheduler.wake_listeners();
        }
        let outcome = self.await_console().and_then(|()| body(self));
        if is_new_claim {
            self.scheduler.claims.retain(|&other| other != strand);
            self.scheduler.wake_listeners();
            self.postpone_what_is_due();
        }
        outcome
    }

    /// Opens the debugger in another task, and waits until it has been left.
    pub(crate) fn break_into(&mut self, task: TaskObject) -> Outcome<()> {
        let strand = task.strand().ok_or_else(|| self.refuse("that task has ended"))?;
        if self.scheduler.claims.contains(&strand) {
            return Ok(());
        }
        self.request(strand, Request::Break);
        self.yield_turn()?;
        // What is typed next is meant for that task, so this one must not go on to read it.
        while self.console_owner() == strand && strand != Heap::FIRST_STRAND {
            self.wait_for_device(None)?;
        }
        Ok(())
    }

    fn await_console(&mut self) -> Outcome<()> {
        while !self.has_console() {
            self.wait_for_device(None)?;
        }
        Ok(())
    }
}
