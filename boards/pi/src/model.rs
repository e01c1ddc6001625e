//! Which board this is, from the revision code that the firmware reports.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::drivers::firmware;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Model {
    Pi3B,
    Pi3BPlus,
    Pi3APlus,
    Zero2W,
    Pi4B,
    Pi400,
    Other,
}

impl Model {
    pub fn current() -> Self {
        static REVISION: AtomicU32 = AtomicU32::new(0);
        if REVISION.load(Relaxed) == 0 {
            REVISION.store(firmware::board_revision().unwrap_or(0), Relaxed);
        }
        match REVISION.load(Relaxed) >> 4 & 0xff {
            0x08 => Self::Pi3B,
            0x0d => Self::Pi3BPlus,
            0x0e => Self::Pi3APlus,
            0x11 => Self::Pi4B,
            0x12 => Self::Zero2W,
            0x13 => Self::Pi400,
            _ => Self::Other,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Pi3B => "Raspberry Pi 3B",
            Self::Pi3BPlus => "Raspberry Pi 3B+",
            Self::Pi3APlus => "Raspberry Pi 3A+",
            Self::Zero2W => "Raspberry Pi Zero 2 W",
            Self::Pi4B => "Raspberry Pi 4B",
            Self::Pi400 => "Raspberry Pi 400",
            Self::Other => "Raspberry Pi of an unknown model",
        }
    }
}
