//! Trials of the header. Anything may be wired to it, so pins are only read, and a controller
//! only has a register tried that it does not use between transfers.

use alloc::{format, string::String};

use scute_hal::{
    Finding, Serial,
    Verdict::{Absent, Failed, Unproven, Works},
    pins::Edge,
};

use super::holds;
use crate::{
    board::{edges, header::LAST_HEADER_PIN, ports, serial::Console},
    chip::{self, Device},
    drivers::{
        gpio::{self, Function},
        timer, uart,
    },
};

pub fn pins() -> Finding {
    let row = |letter: fn(usize) -> char| (0..=LAST_HEADER_PIN).map(letter).collect::<String>();
    let jobs = row(|pin| match pin {
        _ if gpio::has_function(pin, Function::Input) => 'i',
        _ if gpio::has_function(pin, Function::Output) => 'o',
        _ => 'd',
    });
    let levels = row(|pin| if gpio::read(pin) { '1' } else { '0' });
    let is_serial = gpio::has_function(uart::TRANSMIT_PIN, Function::Alt0)
        || ports::has_pin(uart::TRANSMIT_PIN);
    Unproven.provided(is_serial).with(format!(
        "{jobs} 0 to {LAST_HEADER_PIN}: in, out or a device's\n{levels} their levels"
    ))
}

/// Watches the serial line's own output, which is the one pin that is ours to move.
pub fn edge_interrupt() -> Finding {
    const PIN: u8 = uart::TRANSMIT_PIN as u8;
    /// So that no event is queued.
    const NEVER_SETTLES: u64 = 3_600_000_000;
    if ports::has_pin(uart::TRANSMIT_PIN) {
        return Unproven.with("not tried, because a serial port has the console's pins");
    }
    let before = edges::interrupts_taken();
    edges::watch(PIN, Edge::Both, NEVER_SETTLES);
    if !chip::is_emulated() {
        Console.write(&[0]);
    }
    let outcome = timer::wait_for(20_000, || edges::interrupts_taken() > before);
    edges::unwatch(PIN);
    match outcome {
        Some(()) => Works.with("the serial line's own edges interrupt"),
        None if chip::is_emulated() => Absent.with("QEMU has no edge detector"),
        None => Failed.with("the serial line's own edges do not interrupt"),
    }
}

pub fn pwm() -> Finding {
    // Its registers cannot be written until its clock runs, and then they are in use.
    controller(Device::Pwm.is_present())
}

pub fn i2c() -> Finding {
    const DEVICE_ADDRESS: usize = 0x0c;
    controller(holds(Device::I2c.address() + DEVICE_ADDRESS, 0x55))
}

pub fn spi() -> Finding {
    const DIVISOR: usize = 0x08;
    controller(holds(Device::Spi.address() + DIVISOR, 0x5554))
}

fn controller(answers: bool) -> Finding {
    if answers {
        Unproven.with("the controller answers; nothing was sent")
    } else if chip::is_emulated() {
        Absent.with("this QEMU has no such controller")
    } else {
        Failed.with("the controller does not answer")
    }
}
