//! Noticing Ctrl-C and a full stack, by one comparison.
//!
//! The *tripwire* holds the lowest that the stack pointer may go. The host interrupts Lisp by
//! setting all its bits, so that no stack pointer is high enough.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use scute_heap::stack_pointer;

use crate::Lisp;
use crate::base::error::{Outcome, Unwind};
use crate::base::limits::STACK_MARGIN;

impl Lisp {
    pub fn tripwire(&self) -> &'static AtomicUsize {
        self.tripwire
    }

    pub(crate) fn stack_limit(&self) -> usize {
        self.heap.machine_stack().bottom() + STACK_MARGIN
    }

    /// Fails on Ctrl-C or if the stack is nearly full. Every long loop and recursion calls this.
    #[inline(always)]
    pub fn poll(&mut self) -> Outcome<()> {
        if stack_pointer() < self.tripwire.load(Relaxed) { self.attend() } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn attend(&mut self) -> Outcome<()> {
        self.tripwire.store(self.stack_limit(), Relaxed);
        match self.host.take_interruption() {
            Some(interruption) => Err(self.interrupted(interruption)),
            None => self.require_stack(0),
        }
    }

    /// Fails unless `bytes` of machine stack are left.
    pub fn require_stack(&self, bytes: usize) -> Outcome<()> {
        if stack_pointer() < self.stack_limit() + bytes {
            Err(Unwind::StackOverflow)
        } else {
            Ok(())
        }
    }
}
