//! The errors that come from outside a program: Ctrl-C, and the Rust heap running out.
//!
//! No program can keep the user from the prompt. Ctrl-C is an error like any other, but a second in
//! quick succession gets past `errorset`, and a third also skips the cleanups of `unwind-protect`.

use crate::Lisp;
use crate::base::error::{Origin, Unwind};
use crate::base::host::Interruption;

const QUICK_MICROSECONDS: u64 = 1_000_000;

impl Lisp {
    #[cold]
    pub fn interrupted(&mut self, interruption: Interruption) -> Unwind {
        let (origin, message) = match interruption {
            Interruption::ControlC => (self.count_control_c(), "interrupted by Ctrl-C"),
            Interruption::InputOverflow => {
                (Origin::Interruption, "too much was typed ahead, so some input was lost")
            }
            Interruption::LowMemory => {
                self.reclaim();
                return self.working_space_is_full();
            }
        };
        self.discard_console_input();
        self.raise(origin, message)
    }

    fn count_control_c(&mut self) -> Origin {
        let now = self.host.microseconds();
        let recent =
            self.task.errors.control_c.filter(|&(_, then)| now - then < QUICK_MICROSECONDS);
        let count = 1 + recent.map_or(0, |(count, _)| count);
        self.task.errors.control_c = Some((count, now));
        match count {
            1 => Origin::Interruption,
            2 => Origin::Insistence,
            _ => Origin::Escape,
        }
    }
}
