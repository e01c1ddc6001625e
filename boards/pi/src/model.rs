//! Which board this is, from the revision code that the firmware reports.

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
        match firmware::board_revision().map(|revision| revision >> 4 & 0xff) {
            Some(0x08) => Self::Pi3B,
            Some(0x0d) => Self::Pi3BPlus,
            Some(0x0e) => Self::Pi3APlus,
            Some(0x11) => Self::Pi4B,
            Some(0x12) => Self::Zero2W,
            Some(0x13) => Self::Pi400,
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
