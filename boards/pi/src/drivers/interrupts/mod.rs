//! Routes interrupts to core 0, through whichever controller the chip has.
//!
//! Every source is level-triggered: it keeps asking until its handler has quietened the device.

mod bcm2837;
mod gic;

use crate::chip::Chip;

#[derive(Clone, Copy)]
pub enum Source {
    Timer,
    Uart,
}

const SOURCES: [Source; 2] = [Source::Uart, Source::Timer];

pub fn init() {
    match Chip::current() {
        Chip::Bcm2837 => bcm2837::init(),
        Chip::Bcm2711 => gic::init(),
    }
}

pub fn take_pending() -> Option<Source> {
    match Chip::current() {
        Chip::Bcm2837 => bcm2837::pending(),
        Chip::Bcm2711 => gic::take_pending(),
    }
}
