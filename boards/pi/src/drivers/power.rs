//! The chip's watchdog, which also does halting and rebooting, by resetting the chip.
//! No datasheet covers it.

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
/// What the register holds at power-on, when the watchdog is off.
const NO_RESET: u32 = 0x102;
const TICKS_PER_SECOND: u64 = 1 << 16;
const MOST_TICKS: u64 = (1 << 20) - 1;
/// These bits survive the reset and tell the firmware which partition to boot.
const PARTITION: u32 = 0x555;
const USUAL_PARTITION: u32 = 0;
/// Asked for partition 63, the firmware halts, and QEMU exits.
const HALT_PARTITION: u32 = PARTITION;

pub enum Afterwards {
    Boot,
    Halt,
}

fn registers() -> &'static Registers {
    // SAFETY: `Registers` is the power manager's layout.
    unsafe { Device::Power.registers() }
}

fn count_down(ticks: u64, afterwards: Afterwards) {
    let power = registers();
    let partition = match afterwards {
        Afterwards::Boot => USUAL_PARTITION,
        Afterwards::Halt => HALT_PARTITION,
    };
    power.reset_status.set(PASSWORD | power.reset_status.get() & !PARTITION | partition);
    power.watchdog_ticks.set(PASSWORD | ticks.min(MOST_TICKS) as u32);
    power.reset_control.set(PASSWORD | power.reset_control.get() & !RESET_KIND | FULL_RESET);
}

/// Reboots after so many microseconds, which are at most 16 million. `None` calls that off.
pub fn set_watchdog(microseconds: Option<u64>) {
    match microseconds {
        Some(time) => count_down(time * TICKS_PER_SECOND / 1_000_000, Afterwards::Boot),
        None => registers().reset_control.set(PASSWORD | NO_RESET),
    }
}

pub fn reset(afterwards: Afterwards) -> ! {
    count_down(10, afterwards);
    loop {
        aarch64_cpu::asm::wfi();
    }
}
