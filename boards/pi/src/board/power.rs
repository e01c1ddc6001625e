//! Halting and rebooting, once all output has been sent.

use scute_hal::Power;

use super::serial;
use crate::{
    cpu,
    drivers::{
        interrupts,
        power::{self, Afterwards},
    },
};

pub struct Switch;

fn reset(afterwards: Afterwards) -> ! {
    cpu::mask_interrupts();
    interrupts::reset();
    // SAFETY: interrupts are masked, and this function never returns.
    unsafe { serial::send_the_rest() };
    power::reset(afterwards)
}

impl Power for Switch {
    fn halt(&self, _status: i32) -> ! {
        reset(Afterwards::Halt)
    }

    fn reboot(&self) -> ! {
        reset(Afterwards::Boot)
    }
}
