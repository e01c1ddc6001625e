//! How a board gets the attention of running Lisp code.
//!
//! Lisp compares its stack pointer with a limit on every call. The limit is kept in the
//! tripwire, so storing the highest address there makes the very next comparison fail, and
//! watching for Ctrl-C costs nothing extra. Lisp then puts its limit back and asks for the cause.
//!
//! Compiled code keeps a copy of the tripwire in x18. A board that interrupts code in the Lisp
//! heap while the tripwire is pulled must set every bit of that register.

use core::sync::atomic::{AtomicU8, AtomicUsize, Ordering::SeqCst};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    ControlC = 1,
    InputOverflow = 2,
    LowMemory = 4,
}

#[derive(Default)]
pub struct Attention {
    pub tripwire: AtomicUsize,
    causes: AtomicU8,
    control_c_count: AtomicUsize,
}

impl Attention {
    pub const fn new() -> Self {
        Self {
            tripwire: AtomicUsize::new(0),
            causes: AtomicU8::new(0),
            control_c_count: AtomicUsize::new(0),
        }
    }

    /// May be called from an interrupt handler or from the allocator.
    pub fn raise(&self, cause: Cause) {
        self.control_c_count.fetch_add((cause == Cause::ControlC).into(), SeqCst);
        self.causes.fetch_or(cause as u8, SeqCst);
        self.nudge();
    }

    /// Pulls the tripwire with no cause, so that Lisp gives its host a turn and then carries on.
    pub fn nudge(&self) {
        self.tripwire.store(usize::MAX, SeqCst);
    }

    /// Counts those that have been taken too.
    pub fn control_c_count(&self) -> usize {
        self.control_c_count.load(SeqCst)
    }

    pub fn is_raised(&self, cause: Cause) -> bool {
        self.causes.load(SeqCst) & cause as u8 != 0
    }

    /// Takes one cause. If another is waiting, the tripwire is pulled again for it.
    pub fn take(&self) -> Option<Cause> {
        let cause = [Cause::ControlC, Cause::InputOverflow, Cause::LowMemory]
            .into_iter()
            .find(|&cause| self.is_raised(cause))?;
        if self.causes.fetch_and(!(cause as u8), SeqCst) != cause as u8 {
            self.tripwire.store(usize::MAX, SeqCst);
        }
        Some(cause)
    }
}
