//! The entries of rings, which are called Transfer Request Blocks, whatever they hold (section 6.4).

use tock_registers::{LocalRegisterCopy, fields::FieldValue, register_bitfields};

use super::memory::halves;

register_bitfields![u32,
    pub CONTROL [
        // Says whose the entry is. See `ring`.
        CYCLE OFFSET(0) NUMBITS(1) [],
        FLIP_CYCLE OFFSET(1) NUMBITS(1) [],
        EVENT_IF_SHORT OFFSET(2) NUMBITS(1) [],
        EVENT_AT_END OFFSET(5) NUMBITS(1) [],
        // The parameter is the data, rather than its address.
        IMMEDIATE OFFSET(6) NUMBITS(1) [],
        KIND OFFSET(10) NUMBITS(6) [
            Normal = 1, Setup = 2, Data = 3, Status = 4, Isochronous = 5, Link = 6,
            EnableSlot = 9, DisableSlot = 10, AddressDevice = 11, ConfigureEndpoint = 12,
            EvaluateContext = 13, ResetEndpoint = 14, StopEndpoint = 15, SetDequeuePointer = 16,
            TransferEvent = 32, CommandEvent = 33, PortEvent = 34,
        ],
        // The rest depend on the kind.
        DATA_STAGE OFFSET(16) NUMBITS(2) [Absent = 0, Outward = 2, Inward = 3],
        INWARD OFFSET(16) NUMBITS(1) [],
        EXTRA_PACKETS OFFSET(16) NUMBITS(4) [],
        AS_SOON_AS_POSSIBLE OFFSET(31) NUMBITS(1) [],
        ENDPOINT OFFSET(16) NUMBITS(5) [],
        SLOT OFFSET(24) NUMBITS(8) [],
    ],
];

pub const TRB_BYTES: usize = 16;

pub type Control = FieldValue<u32, CONTROL::Register>;

#[derive(Clone, Copy)]
pub struct Trb {
    /// Mostly an address. An event has that of the entry which it answers.
    pub parameter: u64,
    /// A transfer's length, or an event's outcome.
    status: u32,
    pub control: LocalRegisterCopy<u32, CONTROL::Register>,
}

/// The completion codes that the driver tells apart (section 6.4.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Success,
    Stall,
    NoRoom,
    NoBandwidth,
    ShortPacket,
    /// An isochronous pipe had nothing queued when its turn came.
    RanDry,
    /// The ring was stopped, as the driver asked.
    Stopped,
    Other,
}

impl Trb {
    pub fn new(control: Control, parameter: u64, length: usize) -> Self {
        Self { parameter, status: length as u32, control: LocalRegisterCopy::new(control.value) }
    }

    pub fn from_words([low, high, status, control]: [u32; 4]) -> Self {
        let parameter = u64::from(high) << 32 | u64::from(low);
        Self { parameter, status, control: LocalRegisterCopy::new(control) }
    }

    pub fn words(&self, cycle: bool) -> [u32; 4] {
        let [low, high] = halves(self.parameter);
        [low, high, self.status, CONTROL::CYCLE.val(cycle.into()).modify(self.control.get())]
    }

    pub fn outcome(&self) -> Outcome {
        match self.status >> 24 {
            1 => Outcome::Success,
            6 => Outcome::Stall,
            7 | 9 => Outcome::NoRoom,
            8 | 35 => Outcome::NoBandwidth,
            13 => Outcome::ShortPacket,
            14 | 15 => Outcome::RanDry,
            24 | 26..=28 => Outcome::Stopped,
            _ => Outcome::Other,
        }
    }

    /// How many of a transfer's bytes were not moved.
    pub fn shortfall(&self) -> usize {
        self.status as usize & 0xff_ffff
    }

    pub fn slot(&self) -> u8 {
        self.control.read(CONTROL::SLOT) as u8
    }

    pub fn port(&self) -> u8 {
        (self.parameter >> 24) as u8
    }
}
