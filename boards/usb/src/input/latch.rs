//! Keeps a brief press for a program that looks only once in each of its frames.

use crate::MILLISECOND;

/// A press that nobody has asked about within this time was not meant for a program.
pub const MEMORY: u64 = 250 * MILLISECOND;

/// Has a bit for each button.
#[derive(Default)]
pub struct Latch {
    unseen: u32,
    until: u64,
}

impl Latch {
    pub fn note(&mut self, pressed: u32, now: u64) {
        if pressed != 0 {
            self.unseen = self.take(now) | pressed;
            self.until = now + MEMORY;
        }
    }

    pub fn take(&mut self, now: u64) -> u32 {
        let unseen = core::mem::take(&mut self.unseen);
        if now < self.until { unseen } else { 0 }
    }
}
