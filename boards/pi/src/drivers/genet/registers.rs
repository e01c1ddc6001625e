//! The controller's registers, as offsets from its base, and what the driver needs of the board.

use alloc::vec::Vec;

pub const DESCRIPTORS: usize = 256;
pub const BUFFER_BYTES: usize = 2048;
/// Each inward descriptor has a buffer. The outward ones share this many, which come after those.
pub const OUTWARD_BUFFERS: usize = 32;
pub const BUFFERS: usize = DESCRIPTORS + OUTWARD_BUFFERS;

pub trait Hardware {
    fn read(&mut self, offset: usize) -> u32;

    fn write(&mut self, offset: usize, value: u32);

    fn pause(&mut self, microseconds: u64);

    /// Where the controller finds one of the [`BUFFERS`].
    fn address_of(&self, buffer: usize) -> u64;

    fn store(&mut self, buffer: usize, bytes: &[u8]);

    fn load(&mut self, buffer: usize, length: usize) -> Vec<u8>;

    fn change(&mut self, offset: usize, clear: u32, set: u32) {
        let value = self.read(offset) & !clear | set;
        self.write(offset, value);
    }
}

/// The first register has the version, which counts from 1 more than its name does.
pub fn is_version_5(revision: u32) -> bool {
    revision >> 24 & 0xf == 6
}

pub const PORT_CONTROL: usize = 0x004;
pub const EXTERNAL_GIGABIT_PHY: u32 = 3;
pub const FLUSH_CONTROL: usize = 0x008;
pub const HOLD_MAC_IN_RESET: u32 = 1 << 1;

pub const RGMII_CONTROL: usize = 0x08c;
pub const RGMII_LINK: u32 = 1 << 4;
pub const OUT_OF_BAND_OFF: u32 = 1 << 5;
pub const RGMII_ON: u32 = 1 << 6;
/// The PHY delays the clock instead.
pub const NO_CLOCK_DELAY: u32 = 1 << 16;

pub const INTERRUPT_CLEAR: usize = 0x208;
pub const INTERRUPT_MASK: usize = 0x210;
pub const INTERRUPT_UNMASK: usize = 0x214;
pub const FRAME_RECEIVED: u32 = 1 << 13;
pub const FRAME_SENT: u32 = 1 << 16;

pub const RECEIVE_CONTROL: usize = 0x300;
/// Puts two bytes before each frame.
pub const ALIGN_FRAMES: u32 = 1 << 1;
pub const TRANSMIT_SIZE_CONTROL: usize = 0x3b4;

pub const MAC_COMMAND: usize = 0x808;
pub const TRANSMIT: u32 = 1 << 0;
pub const RECEIVE: u32 = 1 << 1;
pub const SPEED_SHIFT: u32 = 2;
pub const HALF_DUPLEX: u32 = 1 << 10;
pub const MAC_RESET: u32 = 1 << 13;
pub const LOOP_BACK: u32 = 1 << 15;

pub const MAC_ADDRESS: usize = 0x80c;
pub const LONGEST_FRAME: usize = 0x814;
pub const TRANSMIT_FLUSH: usize = 0xb34;

pub const PHY_COMMAND: usize = 0xe14;
/// A bit for each address to pass, with the first at the top.
pub const FILTER_CONTROL: usize = 0xe50;
pub const FIRST_FILTER: u32 = 1 << 16;
pub const FILTER_ADDRESSES: usize = 0xe54;

/// The descriptors and registers of one direction, which starts at this offset.
#[derive(Clone, Copy)]
pub struct Side(usize);

pub const INWARD: Side = Side(0x2000);
pub const OUTWARD: Side = Side(0x4000);

pub const QUEUE: usize = 16;
pub const DESCRIPTOR_WORDS: usize = 3;
const QUEUE_BYTES: usize = 0x40;

impl Side {
    /// Its first word has a length and flags, and the others an address.
    pub fn descriptor(self, index: usize) -> usize {
        self.0 + index * DESCRIPTOR_WORDS * 4
    }

    pub fn ring(self, register: usize) -> usize {
        self.descriptor(DESCRIPTORS) + QUEUE * QUEUE_BYTES + register
    }

    pub fn engine(self, register: usize) -> usize {
        self.ring(QUEUE_BYTES) + register
    }
}

// Of a ring. Its count is the controller's to advance, and ours is the driver's.
pub const ITS_POINTER: usize = 0x00;
pub const ITS_COUNT: usize = 0x08;
pub const OUR_COUNT: usize = 0x0c;
pub const RING_SIZE: usize = 0x10;
pub const RING_START: usize = 0x14;
pub const RING_END: usize = 0x1c;
pub const FRAMES_PER_INTERRUPT: usize = 0x24;
pub const FLOW_CONTROL: usize = 0x28;
pub const OUR_POINTER: usize = 0x2c;

// Of an engine.
pub const RINGS_IN_USE: usize = 0x00;
pub const ENGINE_CONTROL: usize = 0x04;
pub const ENGINE_ON: u32 = 1 << 0;
pub const RING_ON: u32 = 1 << (QUEUE + 1);
pub const BURST_SIZE: usize = 0x0c;

// In a descriptor's first word.
pub const LENGTH_SHIFT: u32 = 16;
pub const OWNED: u32 = 1 << 15;
pub const WHOLE_FRAME: u32 = 1 << 13 | 1 << 14;
pub const RECEIVE_ERRORS: u32 = 0x1f;
pub const ADD_CHECKSUM: u32 = 1 << 6;
pub const NO_QUEUE_TAG: u32 = 0x3f << 7;
