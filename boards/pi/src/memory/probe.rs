//! Reading and writing any address, where a fault is an error instead of the end.

use core::arch::global_asm;

use scute_hal::{BadAddress, Bus, Width};

use crate::cpu;

global_asm!(include_str!("probe.s"));

#[repr(C)]
struct Outcome {
    succeeded: u64,
    value: u64,
}

type Access = unsafe extern "C" fn(address: u64, value: u64) -> Outcome;

unsafe extern "C" {
    static probes_start: u8;
    static probes_end: u8;
    fn probe_read8(address: u64, unused: u64) -> Outcome;
    fn probe_read32(address: u64, unused: u64) -> Outcome;
    fn probe_read64(address: u64, unused: u64) -> Outcome;
    fn probe_write8(address: u64, value: u64) -> Outcome;
    fn probe_write32(address: u64, value: u64) -> Outcome;
    fn probe_write64(address: u64, value: u64) -> Outcome;
}

/// Where to resume after a fault at `pc`, if it was a probe's.
pub fn recovery_for(pc: usize) -> Option<usize> {
    let probes = (&raw const probes_start).addr()..(&raw const probes_end).addr();
    probes.contains(&pc).then_some(probes.end)
}

fn attempt(access: Access, address: u64, value: u64) -> Result<u64, BadAddress> {
    // SAFETY: a fault is caught. An access that succeeds is the user's to answer for, as with a
    // debugger: reaching any address is the purpose of `Bus`.
    let outcome = cpu::without_interrupts(|| unsafe { access(address, value) });
    if outcome.succeeded == 1 { Ok(outcome.value) } else { Err(BadAddress) }
}

pub struct Probe;

impl Bus for Probe {
    fn read(&mut self, address: u64, width: Width) -> Result<u64, BadAddress> {
        let access = match width {
            Width::Bits8 => probe_read8,
            Width::Bits32 => probe_read32,
            Width::Bits64 => probe_read64,
        };
        attempt(access, address, 0)
    }

    fn write(&mut self, address: u64, width: Width, value: u64) -> Result<(), BadAddress> {
        let access = match width {
            Width::Bits8 => probe_write8,
            Width::Bits32 => probe_write32,
            Width::Bits64 => probe_write64,
        };
        attempt(access, address, value).map(drop)
    }
}
