//! Taking turns at something, across `await`s.

use core::cell::Cell;

use crate::Timer;

pub struct Lock {
    timer: Timer,
    is_taken: Cell<bool>,
    is_wanted: Cell<bool>,
    is_unfinished: Cell<bool>,
}

/// Dropping it ends the turn.
pub struct Turn<'a> {
    lock: &'a Lock,
    follows_unfinished: bool,
}

impl Lock {
    pub fn new(timer: Timer) -> Self {
        Self { timer, is_taken: false.into(), is_wanted: false.into(), is_unfinished: false.into() }
    }

    pub async fn take(&self) -> Turn<'_> {
        let attempt = || {
            let was_taken = self.is_taken.replace(true);
            self.is_wanted.set(was_taken || self.is_wanted.get());
            (!was_taken).then_some(())
        };
        self.timer.until(attempt).await;
        Turn { lock: self, follows_unfinished: self.is_unfinished.replace(true) }
    }
}

impl Turn<'_> {
    /// Whether the turn before was dropped without [`Turn::finish`], and may have left a mess.
    pub fn follows_unfinished(&self) -> bool {
        self.follows_unfinished
    }

    pub fn finish(self) {
        self.lock.is_unfinished.set(false);
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.lock.is_taken.set(false);
        if self.lock.is_wanted.take() {
            self.lock.timer.wake_now();
        }
    }
}
