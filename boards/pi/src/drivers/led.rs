//! The green activity LED, which is all that a board without a cable or a monitor can show.
//!
//! It is lit during start-up, blinks three times when Scute first has nothing to do, and then
//! is lit only while the card is written. A fault repeats a code. There is no endless heartbeat,
//! so that an idle machine never has to wake.
//!
//! The Pi 400 has only its power light, so that rests lit, and goes dark for activity.

use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{
    firmware::{self, ExpanderPin},
    gpio, timer,
};
use crate::model::Model;

const STEP_MICROSECONDS: u64 = 200_000;
const FLICKER_MICROSECONDS: u64 = 40_000;
const GREETING_BLINKS: u64 = 3;

/// The Pi 3B's LED is on no pin of the chip.
pub fn pin() -> Option<usize> {
    match Model::current() {
        Model::Pi3BPlus | Model::Pi3APlus | Model::Zero2W => Some(29),
        Model::Pi4B | Model::Pi400 => Some(42),
        Model::Pi3B | Model::Other => None,
    }
}

/// Says whether there was anything to obey.
pub fn set(lit: bool) -> bool {
    match (Model::current(), pin()) {
        (Model::Pi3B, _) => return firmware::set_expander_pin(ExpanderPin::Pi3BActivityLed, lit),
        (Model::Zero2W, Some(pin)) => gpio::drive(pin, !lit),
        (_, Some(pin)) => gpio::drive(pin, lit),
        (_, None) => return false,
    }
    true
}

pub fn show_activity(is_active: bool) -> bool {
    set(is_active != (Model::current() == Model::Pi400))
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
        show_activity(step % 2 == 1);
        STEPS_DONE.store(step + 1, Relaxed);
        NEXT_STEP_AT.store(now + STEP_MICROSECONDS, Relaxed);
    }
    Some(NEXT_STEP_AT.load(Relaxed))
}

pub fn repeat_code(blinks: u32) -> ! {
    loop {
        blink(blinks, STEP_MICROSECONDS);
        timer::sleep(8 * STEP_MICROSECONDS);
    }
}

/// The flicker sets this apart from the firmware's codes, which have long blinks too.
pub fn repeat_step_of_start_up(number: u32) -> ! {
    loop {
        blink(12, FLICKER_MICROSECONDS);
        timer::sleep(5 * STEP_MICROSECONDS);
        blink(number, 2 * STEP_MICROSECONDS);
        timer::sleep(8 * STEP_MICROSECONDS);
    }
}

fn blink(times: u32, microseconds: u64) {
    for _ in 0..times {
        for lit in [true, false] {
            set(lit);
            timer::sleep(microseconds);
        }
    }
}
