//! The hardware random number generators. Each chip has its own design, at the same address.

use scute_hal::Random;
use tock_registers::{
    interfaces::{Readable, Writeable},
    register_bitfields, register_structs,
    registers::{ReadOnly, ReadWrite},
};

use super::timer;
use crate::chip::{Chip, Device};

register_bitfields![u32,
    STATUS [WARM_UP OFFSET(0) NUMBITS(20) [], WORDS OFFSET(24) NUMBITS(8) []],
    CONTROL [
        GENERATORS OFFSET(0) NUMBITS(13) [All = 0x1fff],
        RATE OFFSET(13) NUMBITS(8) [OneMegahertz = 3],
    ],
    FIFO [WORDS OFFSET(0) NUMBITS(8) [], THRESHOLD OFFSET(8) NUMBITS(8) []],
];

register_structs! {
    Bcm2837 {
        (0x00 => enable: ReadWrite<u32>),
        (0x04 => status: ReadWrite<u32, STATUS::Register>),
        (0x08 => data: ReadOnly<u32>),
        (0x0c => @END),
    },
    Bcm2711 {
        (0x00 => control: ReadWrite<u32, CONTROL::Register>),
        (0x04 => _gap0),
        (0x10 => warm_up: ReadWrite<u32>),
        (0x14 => _gap1),
        (0x20 => data: ReadOnly<u32>),
        (0x24 => fifo: ReadWrite<u32, FIFO::Register>),
        (0x28 => @END),
    }
}

/// The first bits are less random, so the hardware throws this many away.
const WARM_UP_BITS: u32 = 0x4_0000;
const PATIENCE_MICROSECONDS: u64 = 1_000_000;

pub struct Rng(Option<Design>);

#[derive(Clone, Copy)]
enum Design {
    Bcm2837(&'static Bcm2837),
    Bcm2711(&'static Bcm2711),
}

impl Rng {
    /// Starts the warm-up, without waiting for it.
    pub fn start() -> Self {
        let generator = Self::already_started();
        match generator.0 {
            Some(Design::Bcm2837(rng)) => {
                rng.status.write(STATUS::WARM_UP.val(WARM_UP_BITS));
                rng.enable.set(1);
            }
            Some(Design::Bcm2711(rng)) => {
                rng.warm_up.set(WARM_UP_BITS);
                rng.fifo.write(FIFO::THRESHOLD.val(2));
                rng.control.write(CONTROL::GENERATORS::All + CONTROL::RATE::OneMegahertz);
            }
            None => {}
        }
        generator
    }

    pub fn already_started() -> Self {
        // SAFETY: each is the generator's layout on its chip.
        Self(Device::Rng.is_present().then(|| unsafe {
            match Chip::current() {
                Chip::Bcm2837 => Design::Bcm2837(Device::Rng.registers()),
                Chip::Bcm2711 => Design::Bcm2711(Device::Rng.registers()),
            }
        }))
    }
}

impl Design {
    fn word(self) -> Option<u32> {
        match self {
            Self::Bcm2837(rng) => {
                timer::wait_for(PATIENCE_MICROSECONDS, || rng.status.read(STATUS::WORDS) > 0)?;
                Some(rng.data.get())
            }
            Self::Bcm2711(rng) => {
                timer::wait_for(PATIENCE_MICROSECONDS, || rng.fifo.read(FIFO::WORDS) > 0)?;
                Some(rng.data.get())
            }
        }
    }
}

impl Random for Rng {
    fn next(&mut self) -> Option<u64> {
        // A generator that fails is not put back, so it is waited for only once.
        let design = self.0.take()?;
        let number = u64::from(design.word()?) << 32 | u64::from(design.word()?);
        self.0 = Some(design);
        Some(number)
    }
}
