//! The controller's registers (chapter 5), with the specification's names in the comments.

use alloc::rc::Rc;
use core::marker::PhantomData;

use tock_registers::{LocalRegisterCopy, RegisterLongName, fields::FieldValue, register_bitfields};

use super::Hardware;
use crate::{Error, Result};

register_bitfields![u32,
    pub HEADER [LENGTH OFFSET(0) NUMBITS(8) [], VERSION OFFSET(16) NUMBITS(16) []],
    pub COUNTS [SLOTS OFFSET(0) NUMBITS(8) [], PORTS OFFSET(24) NUMBITS(8) []],
    pub SCRATCHPAD [HIGH OFFSET(21) NUMBITS(5) [], LOW OFFSET(27) NUMBITS(5) []],
    pub ABILITIES [LONG_ADDRESSES 0, LONG_CONTEXTS 2],
    pub COMMAND [RUN 0, RESET 1, INTERRUPTS 2],
    pub STATUS [HALTED 0, BUS_ERROR 2, INTERRUPT 3, NOT_READY 11, INTERNAL_ERROR 12],
    pub PAGE_SIZES [FOUR_KILOBYTES 0],
    pub COMMAND_RING [CYCLE 0, ABORT 2, RUNNING 3],
    pub SLOTS [ENABLED OFFSET(0) NUMBITS(8) []],
    pub PORT [
        CONNECTED OFFSET(0) NUMBITS(1) [],
        // Writing a one here disables the port.
        ENABLED OFFSET(1) NUMBITS(1) [],
        OVERCURRENT OFFSET(3) NUMBITS(1) [],
        RESET OFFSET(4) NUMBITS(1) [],
        POWER OFFSET(9) NUMBITS(1) [],
        SPEED OFFSET(10) NUMBITS(4) [],
        // Writing a one to any of these clears it.
        CHANGES OFFSET(17) NUMBITS(7) [],
        CONNECTION_CHANGED OFFSET(17) NUMBITS(1) [],
    ],
    pub CLOCK [MICROFRAME OFFSET(0) NUMBITS(3) []],
    pub INTERRUPTER [PENDING 0, ENABLED 1],
    pub MODERATION [QUARTER_MICROSECONDS OFFSET(0) NUMBITS(16) []],
    pub SEGMENTS [COUNT OFFSET(0) NUMBITS(16) []],
    pub NEXT_EVENT [HANDLER_BUSY 3],
    pub DOORBELL [ENDPOINT OFFSET(0) NUMBITS(8) []],
];

/// Registers come in groups, and the first says where the others are.
#[derive(Clone, Copy)]
enum Group {
    Capability,
    Operational,
    Runtime,
    Doorbells,
}

/// A place in a group, and the fields that are found there.
pub struct Register<Fields: RegisterLongName = ()>(Group, usize, PhantomData<Fields>);

const fn at<Fields: RegisterLongName>(group: Group, offset: usize) -> Register<Fields> {
    Register(group, offset, PhantomData)
}

const HEADER: Register<HEADER::Register> = at(Group::Capability, 0x00); // CAPLENGTH, HCIVERSION
pub const COUNTS: Register<COUNTS::Register> = at(Group::Capability, 0x04); // HCSPARAMS1
pub const SCRATCHPAD: Register<SCRATCHPAD::Register> = at(Group::Capability, 0x08); // HCSPARAMS2
pub const ABILITIES: Register<ABILITIES::Register> = at(Group::Capability, 0x10); // HCCPARAMS1
const DOORBELLS_START: Register = at(Group::Capability, 0x14); // DBOFF
const RUNTIME_START: Register = at(Group::Capability, 0x18); // RTSOFF

pub const COMMAND: Register<COMMAND::Register> = at(Group::Operational, 0x00); // USBCMD
pub const STATUS: Register<STATUS::Register> = at(Group::Operational, 0x04); // USBSTS
pub const PAGE_SIZES: Register<PAGE_SIZES::Register> = at(Group::Operational, 0x08); // PAGESIZE
pub const COMMAND_RING: Register<COMMAND_RING::Register> = at(Group::Operational, 0x18); // CRCR
pub const CONTEXT_TABLE: Register = at(Group::Operational, 0x30); // DCBAAP
pub const SLOTS: Register<SLOTS::Register> = at(Group::Operational, 0x38); // CONFIG

pub const CLOCK: Register<CLOCK::Register> = at(Group::Runtime, 0x00); // MFINDEX
pub const INTERRUPTER: Register<INTERRUPTER::Register> = at(Group::Runtime, 0x20); // IMAN
pub const MODERATION: Register<MODERATION::Register> = at(Group::Runtime, 0x24); // IMOD
pub const SEGMENTS: Register<SEGMENTS::Register> = at(Group::Runtime, 0x28); // ERSTSZ
pub const SEGMENT_TABLE: Register = at(Group::Runtime, 0x30); // ERSTBA
pub const NEXT_EVENT: Register<NEXT_EVENT::Register> = at(Group::Runtime, 0x38); // ERDP

/// PORTSC. Ports count from 1.
pub fn port(number: u8) -> Register<PORT::Register> {
    at(Group::Operational, 0x3f0 + 0x10 * usize::from(number))
}

/// That of slot 0 is for commands.
pub fn doorbell(slot: u8) -> Register<DOORBELL::Register> {
    at(Group::Doorbells, 4 * usize::from(slot))
}

#[derive(Clone)]
pub struct Registers {
    hardware: Rc<dyn Hardware>,
    /// Where each group starts.
    starts: [usize; 4],
}

impl Registers {
    pub fn find(hardware: Rc<dyn Hardware>) -> Result<Self> {
        let mut registers = Self { hardware, starts: [0; 4] };
        let header = registers.get(HEADER);
        if !(0x0096..0x0200).contains(&header.read(HEADER::VERSION)) {
            return Err(Error::Unusable("its registers do not answer"));
        }
        registers.starts = [
            0,
            header.read(HEADER::LENGTH) as usize,
            registers.get(RUNTIME_START).get() as usize & !0x1f,
            registers.get(DOORBELLS_START).get() as usize & !0x3,
        ];
        Ok(registers)
    }

    fn offset<F: RegisterLongName>(&self, register: Register<F>) -> usize {
        self.starts[register.0 as usize] + register.1
    }

    pub fn get<F: RegisterLongName>(&self, register: Register<F>) -> LocalRegisterCopy<u32, F> {
        LocalRegisterCopy::new(self.hardware.read(self.offset(register)))
    }

    /// Every other field is written as zero.
    pub fn set<F: RegisterLongName>(&self, register: Register<F>, fields: FieldValue<u32, F>) {
        self.hardware.write(self.offset(register), fields.value);
    }

    /// The Pi's bridge carries 32 bits at a time, and the VL805 needs the low half first.
    pub fn set_address<F: RegisterLongName>(
        &self,
        register: Register<F>,
        address: u64,
        flags: u32,
    ) {
        let offset = self.offset(register);
        self.hardware.write(offset, address as u32 | flags);
        self.hardware.write(offset + 4, (address >> 32) as u32);
    }
}
