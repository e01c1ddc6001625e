//! The Pi 3's two controllers. The local one ("Quad-A7 control") has each core's timers, and one
//! input from the shared one (chapter 7), which has the peripherals.

use tock_registers::{
    interfaces::{Readable, Writeable},
    register_structs,
    registers::{ReadOnly, ReadWrite, WriteOnly},
};

use super::{SOURCES, Source};
use crate::chip::{Device, LOCAL_CONTROLLER};

register_structs! {
    Local {
        (0x00 => _gap0),
        (0x0c => peripheral_routing: WriteOnly<u32>),
        (0x10 => _gap1),
        (0x40 => core0_timer_enable: ReadWrite<u32>),
        (0x44 => _gap2),
        (0x60 => core0_pending: ReadOnly<u32>),
        (0x64 => @END),
    },
    Shared {
        (0x00 => _gap0),
        (0x04 => pending: [ReadOnly<u32>; 2]),
        (0x0c => fiq_control: WriteOnly<u32>),
        (0x10 => enable: [WriteOnly<u32>; 2]),
        (0x18 => _gap1),
        (0x1c => disable: [WriteOnly<u32>; 3]),
        (0x28 => @END),
    }
}

enum Line {
    Local(usize),
    Shared(usize),
    Absent,
}

fn line(source: Source) -> Line {
    match source {
        Source::Timer => Line::Local(1),
        Source::UsbTimer => Line::Local(3),
        Source::Usb => Line::Shared(9),
        Source::MiniUart => Line::Shared(29),
        Source::SoundDma => Line::Shared(21),
        Source::HeaderPins => Line::Shared(49),
        Source::Uart => Line::Shared(57),
        Source::Pcie | Source::Ethernet => Line::Absent,
    }
}

fn registers() -> (&'static Local, &'static Shared) {
    // SAFETY: these are the controllers' layouts, and both are always mapped.
    unsafe { (&*(LOCAL_CONTROLLER as *const Local), Device::Interrupts.registers()) }
}

pub fn reset() {
    const TO_CORE_0: u32 = 0;
    let (local, shared) = registers();
    local.peripheral_routing.set(TO_CORE_0);
    shared.fiq_control.set(0);
    shared.disable.iter().for_each(|bank| bank.set(u32::MAX));
    local.core0_timer_enable.set(0);
}

pub fn enable(source: Source) {
    let (Local { core0_timer_enable: timers, .. }, shared) = registers();
    match line(source) {
        Line::Local(number) => timers.set(timers.get() | 1 << number),
        Line::Shared(number) => shared.enable[number / 32].set(1 << (number % 32)),
        Line::Absent => {}
    }
}

pub fn take_pending() -> Option<Source> {
    let (local, shared) = registers();
    SOURCES.iter().copied().find(|&source| match line(source) {
        Line::Local(number) => local.core0_pending.get() >> number & 1 == 1,
        Line::Shared(number) => shared.pending[number / 32].get() >> (number % 32) & 1 == 1,
        Line::Absent => false,
    })
}
