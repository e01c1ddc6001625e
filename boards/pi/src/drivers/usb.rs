//! The registers and buffers of the DWC2 controller, for its driver in `scute_usb`.
//!
//! On a Pi 3 it has all the sockets. On a Pi 4 it has only the one that brings the power.

use core::sync::atomic::Ordering::Relaxed;

use aarch64_cpu::asm::barrier;
use scute_usb::dwc2::Hardware;
use tock_registers::{
    interfaces::{Readable, Writeable},
    registers::ReadWrite,
};

use super::{
    firmware::{self, PowerDomain},
    interrupts::{self, Source},
};
use crate::{
    chip::Device,
    memory::uncached::{self, UNCACHED},
};

/// Holding one proves that the controller has power.
pub struct Dwc2Registers(());

impl Dwc2Registers {
    pub fn power_on() -> Option<Self> {
        firmware::power_on(PowerDomain::Usb).then_some(Self(()))
    }
}

fn register(offset: usize) -> &'static ReadWrite<u32> {
    // SAFETY: the controller's first page is all 32-bit registers.
    let registers: &[ReadWrite<u32>; 1024] = unsafe { Device::Usb.registers() };
    &registers[offset / 4]
}

impl Hardware for Dwc2Registers {
    fn read(&self, offset: usize) -> u32 {
        register(offset).get()
    }

    fn write(&self, offset: usize, value: u32) {
        register(offset).set(value);
    }

    fn store(&self, channel: usize, bytes: &[u8]) -> u32 {
        let buffer = &UNCACHED.dwc2[channel];
        // Each access goes all the way to RAM, so they are made as wide as they can be.
        for (place, part) in buffer.iter().zip(bytes.chunks(8)) {
            let mut word = [0; 8];
            word[..part.len()].copy_from_slice(part);
            place.store(u64::from_le_bytes(word), Relaxed);
        }
        barrier::dsb(barrier::SY);
        uncached::bus_address(buffer)
    }

    fn load(&self, channel: usize, bytes: &mut [u8]) {
        barrier::dsb(barrier::SY);
        for (part, place) in bytes.chunks_mut(8).zip(&UNCACHED.dwc2[channel]) {
            part.copy_from_slice(&place.load(Relaxed).to_le_bytes()[..part.len()]);
        }
    }

    fn enable_interrupt(&self) {
        interrupts::enable(Source::Usb);
    }
}
