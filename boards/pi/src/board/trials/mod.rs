//! The board's share of `(selftest)`. No trial drives a pin of the header.

mod chip;
mod console;
mod header;
mod pcie;

use scute_hal::{BadAddress, Bus, Trial, Width};

pub use console::{note_card, note_screen};

use crate::memory::probe::Probe;

const TRIALS: &[Trial] = &[
    Trial { device: "Board", run: chip::board },
    Trial { device: "Power", run: chip::power },
    Trial { device: "Memory", run: chip::memory },
    Trial { device: "Clock", run: chip::clock },
    Trial { device: "Timer", run: chip::alarm },
    Trial { device: "Random", run: chip::random },
    Trial { device: "Serial", run: console::serial },
    Trial { device: "Screen", run: console::screen },
    Trial { device: "PCIe", run: pcie::vl805 },
    Trial { device: "USB", run: console::usb },
    Trial { device: "LED", run: console::led },
    Trial { device: "Pins", run: header::pins },
    Trial { device: "Edges", run: header::edge_interrupt },
    Trial { device: "PWM", run: header::pwm },
    Trial { device: "I2C", run: header::i2c },
    Trial { device: "SPI", run: header::spi },
    Trial { device: "Slot", run: console::slot },
];

pub struct Devices;

impl Bus for Devices {
    fn read(&mut self, address: u64, width: Width) -> Result<u64, BadAddress> {
        Probe.read(address, width)
    }

    fn write(&mut self, address: u64, width: Width, value: u64) -> Result<(), BadAddress> {
        Probe.write(address, width, value)
    }

    fn trials(&self) -> &'static [Trial] {
        TRIALS
    }
}

/// Whether the word at `address` holds what is written to it. Its old value is put back.
fn holds(address: usize, pattern: u32) -> bool {
    let read = || Probe.read(address as u64, Width::Bits32);
    let write = |value| Probe.write(address as u64, Width::Bits32, value);
    let Ok(old) = read() else { return false };
    let is_held = write(pattern.into()).is_ok() && read() == Ok(pattern.into());
    write(old).is_ok() && is_held
}
