//! The green activity LED, which is all that a board without a cable or a monitor can show.
//!
//! It is lit during start-up, blinks three times when Scute first has nothing to do, and then
//! is lit only while the card is written. A fault repeats a code. There is no endless heartbeat,
//! so that an idle machine never has to wake.

use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{
    firmware::{self, ExpanderPin},
    gpio::{self, Function},
    timer,
};
use crate::model::Model;

const STEP_MICROSECONDS: u64 = 200_000;
const GREETING_BLINKS: u64 = 3;

pub fn set(lit: bool) {
    let (pin, high) = match Model::current() {
        Model::Pi3B => return firmware::set_expander_pin(ExpanderPin::Pi3BActivityLed, lit),
        Model::Pi3BPlus | Model::Pi3APlus => (29, lit),
        Model::Zero2W => (29, !lit),
        Model::Pi4B | Model::Pi400 => (42, lit),
        Model::Other => return,
    };
    gpio::set_function(pin, Function::Output);
    gpio::write(pin, high);
}

/// Moves the greeting on, without waiting. Returns the time of its next step, if it has one.
pub fn greet(now: u64) -> Option<u64> {
    static STEPS_DONE: AtomicU64 = AtomicU64::new(0);
    static NEXT_STEP_AT: AtomicU64 = AtomicU64::new(0);

    let step = STEPS_DONE.load(Relaxed);
    if step > 2 * GREETING_BLINKS {
        return None;
    }
    if now >= NEXT_STEP_AT.load(Relaxed) {
        set(step % 2 == 1);
        STEPS_DONE.store(step + 1, Relaxed);
        NEXT_STEP_AT.store(now + STEP_MICROSECONDS, Relaxed);
    }
    Some(NEXT_STEP_AT.load(Relaxed))
}

pub fn repeat_code(blinks: u32) -> ! {
    loop {
        for _ in 0..blinks {
            for lit in [true, false] {
                set(lit);
                timer::sleep(STEP_MICROSECONDS);
            }
        }
        timer::sleep(8 * STEP_MICROSECONDS);
    }
}
