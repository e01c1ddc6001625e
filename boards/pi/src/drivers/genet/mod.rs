//! The Pi 4's Ethernet: Broadcom's GENET, version 5, and the PHY that drives its cable.
//!
//! It has no public datasheet, so the facts are from U-Boot's and Circle's drivers. Of its 17 queues
//! each way, only the last is used. That has a ring of descriptors, held in the controller's own
//! registers, and two 16-bit counts of the frames that have been put in and taken out.
//!
//! `controller` knows no board, so that it can be tested against a model. This file is the board.

mod controller;
mod phy;
mod registers;

use alloc::vec::Vec;
use core::arch::asm;

use aarch64_cpu::asm::barrier;
use scute_hal::{Bus, Width};
use tock_registers::{
    interfaces::{Readable, Writeable},
    registers::ReadWrite,
};

pub use controller::Genet;
use registers::{BUFFER_BYTES, BUFFERS, Hardware};

use super::timer;
use crate::{chip::Chip, memory::probe::Probe};

const BASE: usize = 0xfd58_0000;
const CACHE_LINE: usize = 64;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Buffer([u8; BUFFER_BYTES]);

/// The buffers are too big to keep uncached on every board, so they are taken from the Rust heap,
/// whose addresses are physical. They are never given back, since the controller may be using them.
pub struct OnChip {
    buffers: usize,
}

impl OnChip {
    /// `None` on another chip, in an emulator that leaves it out, or if there is no room.
    pub fn find() -> Option<Self> {
        let revision =
            (Chip::current() == Chip::Bcm2711).then(|| Probe.read(BASE as u64, Width::Bits32));
        if !registers::is_version_5(revision?.ok()? as u32) {
            return None;
        }
        let mut buffers = Vec::new();
        buffers.try_reserve_exact(BUFFERS).ok()?;
        buffers.resize(BUFFERS, Buffer([0; _]));
        let found = Self { buffers: buffers.leak().as_mut_ptr().expose_provenance() };
        (0..BUFFERS).for_each(|buffer| found.uncache(buffer, BUFFER_BYTES));
        Some(found)
    }

    fn start_of(&self, buffer: usize, length: usize) -> *mut u8 {
        assert!(buffer < BUFFERS && length <= BUFFER_BYTES);
        core::ptr::with_exposed_provenance_mut(self.buffers + buffer * BUFFER_BYTES)
    }

    /// The controller does not see the caches, so they write back and forget these lines.
    fn uncache(&self, buffer: usize, length: usize) {
        let start = self.start_of(buffer, length).addr();
        barrier::dsb(barrier::SY);
        for line in (start..start + length).step_by(CACHE_LINE) {
            // SAFETY: the line is ours, and cleaning it loses nothing.
            unsafe { asm!("dc civac, {}", in(reg) line, options(nostack, preserves_flags)) };
        }
        barrier::dsb(barrier::SY);
    }
}

/// For the interrupt handler. The frames stay in the ring until they are asked for.
pub fn quieten() {
    register(registers::INTERRUPT_CLEAR).set(u32::MAX);
}

fn register(offset: usize) -> &'static ReadWrite<u32> {
    // SAFETY: the controller's 64 KB are all 32-bit registers, and devices are always mapped.
    let registers: &[ReadWrite<u32>; 0x4000] = unsafe { &*(BASE as *const _) };
    &registers[offset / 4]
}

impl Hardware for OnChip {
    fn read(&mut self, offset: usize) -> u32 {
        register(offset).get()
    }

    fn write(&mut self, offset: usize, value: u32) {
        register(offset).set(value);
    }

    fn pause(&mut self, microseconds: u64) {
        timer::spin(1000 * microseconds);
    }

    fn address_of(&self, buffer: usize) -> u64 {
        self.start_of(buffer, 0).addr() as u64
    }

    fn store(&mut self, buffer: usize, bytes: &[u8]) {
        // SAFETY: the buffer has room, and the controller has not been given it yet.
        unsafe { self.start_of(buffer, bytes.len()).copy_from(bytes.as_ptr(), bytes.len()) };
        self.uncache(buffer, bytes.len());
    }

    fn load(&mut self, buffer: usize, length: usize) -> Vec<u8> {
        self.uncache(buffer, length);
        // SAFETY: those bytes are within the buffer, which the controller has finished with.
        unsafe { core::slice::from_raw_parts(self.start_of(buffer, length), length) }.into()
    }
}
