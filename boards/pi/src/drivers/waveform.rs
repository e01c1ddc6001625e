//! Moves one pin by the clock, for signals that no controller makes.

use scute_hal::pins::Step;

use super::{gpio, timer};
use crate::cpu;

/// `after_change` is called, with interrupts masked, whenever the pin may have moved.
pub fn perform(pin: usize, steps: &[Step], after_change: impl Fn()) -> bool {
    let mut sample = false;
    for stretch in steps.split_inclusive(|step| matches!(step, Step::AtLeast(_))) {
        cpu::without_interrupts(|| {
            for &step in stretch {
                match step {
                    Step::Drive(high) => gpio::drive(pin, high),
                    Step::Release => gpio::release(pin),
                    Step::Sample => sample = gpio::read(pin),
                    Step::Exactly(microseconds) => pause(microseconds),
                    Step::AtLeast(_) => {}
                }
                if matches!(step, Step::Drive(_) | Step::Release) {
                    after_change();
                }
            }
        });
        if let Some(&Step::AtLeast(microseconds)) = stretch.last() {
            pause(microseconds);
        }
    }
    sample
}

fn pause(microseconds: u32) {
    timer::spin(u64::from(microseconds) * 1000);
}
