//! The right to read keys.

use core::cell::RefMut;

use super::{Console, Interruption, Output, Reader};

/// Holding one proves that nobody else is reading. It borrows nothing that others need, so it
/// may be held across a wait. When it is dropped, text that was held back is shown.
pub struct Turn<'a> {
    pub(super) console: &'a Console,
}

impl<'a> Turn<'a> {
    /// Waits for any other reader to finish.
    pub fn take(console: &'a Console, reader: Reader) -> Result<Self, Interruption> {
        loop {
            match Self::take_if_free(console, reader) {
                Some(turn) => {
                    turn.end_watch();
                    return Ok(turn);
                }
                None => console.wait(None)?,
            }
        }
    }

    pub(super) fn take_if_free(console: &'a Console, reader: Reader) -> Option<Self> {
        let is_admitted = console.0.output.borrow_mut().admit(reader);
        is_admitted.then(|| Self { console })
    }

    /// Let go of it before asking for input, which may wait.
    pub fn output(&self) -> RefMut<'a, Output> {
        self.console.0.output.borrow_mut()
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let is_awaited = self.output().dismiss_reader();
        if is_awaited {
            self.console.waiter().wake();
        }
    }
}
