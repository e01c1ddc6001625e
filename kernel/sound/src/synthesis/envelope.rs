//! How the loudness of a note changes, from 0 to 1.
//!
//! ```text
//!    /\
//!   /  `-.________          sustain
//!  /              `-._
//! attack decay     release, which begins when the key is let go
//! ```

use super::MILLISECOND;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Envelope {
    pub attack: u32,
    pub decay: u32,
    pub sustain: f32,
    pub release: u32,
}

impl Envelope {
    /// The times are in milliseconds.
    pub const fn new(attack: u32, decay: u32, sustain: f32, release: u32) -> Self {
        Self {
            attack: attack * MILLISECOND,
            decay: decay * MILLISECOND,
            sustain,
            release: release * MILLISECOND,
        }
    }

    /// The loudness at `age` of a note whose key is down for `held`.
    pub fn level(&self, age: u32, held: u32) -> f32 {
        match age.checked_sub(held) {
            None => self.level_while_held(age),
            Some(time) => self.level_while_held(held) * dying(time, self.release),
        }
    }

    fn level_while_held(&self, age: u32) -> f32 {
        match age.checked_sub(self.attack) {
            None => age as f32 / self.attack as f32,
            Some(time) => self.sustain + (1.0 - self.sustain) * dying(time, self.decay),
        }
    }
}

/// Falls from 1 to 0 in `length`: fast and then slowly, as a struck string does.
fn dying(time: u32, length: u32) -> f32 {
    if time >= length {
        return 0.0;
    }
    let left = 1.0 - time as f32 / length as f32;
    left * left
}
