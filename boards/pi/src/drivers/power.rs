//! Halting and rebooting. The watchdog does both, by resetting the chip. No datasheet covers it.

use tock_registers::{
    interfaces::{Readable, Writeable},
    register_structs,
    registers::ReadWrite,
};

use crate::chip::Device;

register_structs! {
    Registers {
        (0x00 => _gap),
        (0x1c => reset_control: ReadWrite<u32>),
        (0x20 => reset_status: ReadWrite<u32>),
        (0x24 => watchdog_ticks: ReadWrite<u32>),
        (0x28 => @END),
    }
}

const PASSWORD: u32 = 0x5a00_0000;
const RESET_KIND: u32 = 0x30;
const FULL_RESET: u32 = 0x20;
/// These bits survive the reset and tell the firmware which partition to boot.
const PARTITION: u32 = 0x555;
const USUAL_PARTITION: u32 = 0;
/// Asked for partition 63, the firmware halts, and QEMU exits.
const HALT_PARTITION: u32 = PARTITION;

pub enum Afterwards {
    Boot,
    Halt,
}

pub fn reset(afterwards: Afterwards) -> ! {
    // SAFETY: `Registers` is the power manager's layout.
    let power: &Registers = unsafe { Device::Power.registers() };
    let partition = match afterwards {
        Afterwards::Boot => USUAL_PARTITION,
        Afterwards::Halt => HALT_PARTITION,
    };
    power.reset_status.set(PASSWORD | power.reset_status.get() & !PARTITION | partition);
    power.watchdog_ticks.set(PASSWORD | 10);
    power.reset_control.set(PASSWORD | power.reset_control.get() & !RESET_KIND | FULL_RESET);
    loop {
        aarch64_cpu::asm::wfi();
    }
}
