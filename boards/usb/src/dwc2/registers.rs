//! The controller's registers, with the names that Synopsys gives them in the comments.

use core::marker::PhantomData;

use tock_registers::{RegisterLongName, register_bitfields};

register_bitfields![u32,
    pub BUS [
        INTERRUPTS OFFSET(0) NUMBITS(1) [],
        // Broadcom gives these bits a meaning of its own.
        FINISH_WRITES_FIRST OFFSET(4) NUMBITS(1) [],
        DMA OFFSET(5) NUMBITS(1) [],
    ],
    pub MODE [
        WIDE_PHY 3, ULPI_PHY 4, SESSION_REQUESTS 8, HOST_NEGOTIATION 9, ULPI_SLOW_MODE 17,
        ULPI_CLOCK_SUSPEND 19, EXTERNAL_POWER 20, DATA_LINE_PULSE 22, FORCE_HOST 29,
        FORCE_DEVICE 30,
    ],
    pub RESET [
        CORE OFFSET(0) NUMBITS(1) [],
        RECEIVE_FIFO OFFSET(4) NUMBITS(1) [],
        SEND_FIFO OFFSET(5) NUMBITS(1) [],
        WHICH_SEND_FIFO OFFSET(6) NUMBITS(5) [All = 0x10],
        BUS_IDLE OFFSET(31) NUMBITS(1) [],
    ],
    pub INTERRUPT [PORT 24, CHANNELS 25],
    pub FIFO [START OFFSET(0) NUMBITS(16) [], WORDS OFFSET(16) NUMBITS(16) []],
    pub HOST [SLOW_CLOCK OFFSET(0) NUMBITS(2) [SameAsFast = 0]],
    pub FRAME [NUMBER OFFSET(0) NUMBITS(14) []],
    pub PORT [
        CONNECTED OFFSET(0) NUMBITS(1) [],
        CONNECTION_CHANGED OFFSET(1) NUMBITS(1) [],
        ENABLED OFFSET(2) NUMBITS(1) [],
        ENABLED_CHANGED OFFSET(3) NUMBITS(1) [],
        OVERCURRENT_CHANGED OFFSET(5) NUMBITS(1) [],
        RESET OFFSET(8) NUMBITS(1) [],
        POWER OFFSET(12) NUMBITS(1) [],
        SPEED OFFSET(17) NUMBITS(2) [High = 0, Full = 1, Low = 2],
    ],
    pub CHANNEL [
        PACKET_SIZE OFFSET(0) NUMBITS(11) [],
        ENDPOINT OFFSET(11) NUMBITS(4) [],
        INWARD OFFSET(15) NUMBITS(1) [],
        LOW_SPEED OFFSET(17) NUMBITS(1) [],
        KIND OFFSET(18) NUMBITS(2) [Control = 0, Isochronous = 1, Bulk = 2, Interrupt = 3],
        PACKETS_A_FRAME OFFSET(20) NUMBITS(2) [],
        ADDRESS OFFSET(22) NUMBITS(7) [],
        ODD_FRAME OFFSET(29) NUMBITS(1) [],
        DISABLE OFFSET(30) NUMBITS(1) [],
        ENABLE OFFSET(31) NUMBITS(1) [],
    ],
    pub SPLIT [
        PORT OFFSET(0) NUMBITS(7) [],
        HUB OFFSET(7) NUMBITS(7) [],
        PART OFFSET(14) NUMBITS(2) [Middle = 0, End = 1, Beginning = 2, Whole = 3],
        COMPLETE OFFSET(16) NUMBITS(1) [],
        ENABLE OFFSET(31) NUMBITS(1) [],
    ],
    pub OUTCOME [
        DONE 0, HALTED 1, STALL 3, NAK 4, ACK 5, NOT_YET 6, NO_ANSWER 7, BABBLE 8, MISSED_FRAME 9,
        WRONG_TOGGLE 10,
    ],
    pub SIZE [
        BYTES OFFSET(0) NUMBITS(19) [],
        PACKETS OFFSET(19) NUMBITS(10) [],
        PID OFFSET(29) NUMBITS(2) [Data0 = 0, Data1 = 2, Setup = 3],
    ],
];

/// An offset, and the fields that are found there.
pub struct Register<Fields: RegisterLongName = ()>(pub usize, PhantomData<Fields>);

impl<Fields: RegisterLongName> Register<Fields> {
    /// The same register of another channel.
    pub fn of(self, channel: usize) -> Self {
        at(self.0 + 0x20 * channel)
    }
}

const fn at<Fields: RegisterLongName>(offset: usize) -> Register<Fields> {
    Register(offset, PhantomData)
}

pub const BUS: Register<BUS::Register> = at(0x008); // GAHBCFG
pub const MODE: Register<MODE::Register> = at(0x00c); // GUSBCFG
pub const RESET: Register<RESET::Register> = at(0x010); // GRSTCTL
pub const INTERRUPTS: Register<INTERRUPT::Register> = at(0x014); // GINTSTS
pub const INTERRUPT_MASK: Register<INTERRUPT::Register> = at(0x018); // GINTMSK
pub const RECEIVE_FIFO_WORDS: Register = at(0x024); // GRXFSIZ
pub const SEND_FIFO: Register<FIFO::Register> = at(0x028); // GNPTXFSIZ
pub const IDENTITY: Register = at(0x040); // GSNPSID
pub const PERIODIC_SEND_FIFO: Register<FIFO::Register> = at(0x100); // HPTXFSIZ
pub const HOST: Register<HOST::Register> = at(0x400); // HCFG
pub const FRAME: Register<FRAME::Register> = at(0x408); // HFNUM
pub const HALTED_CHANNELS: Register = at(0x414); // HAINT
pub const CHANNEL_MASK: Register = at(0x418); // HAINTMSK
pub const PORT: Register<PORT::Register> = at(0x440); // HPRT
pub const CLOCK_GATES: Register = at(0xe00); // PCGCCTL

// Those of channel 0. See `Register::of`.
pub const CHANNEL: Register<CHANNEL::Register> = at(0x500); // HCCHAR
pub const SPLIT: Register<SPLIT::Register> = at(0x504); // HCSPLT
pub const OUTCOME: Register<OUTCOME::Register> = at(0x508); // HCINT
pub const OUTCOME_MASK: Register<OUTCOME::Register> = at(0x50c); // HCINTMSK
pub const SIZE: Register<SIZE::Register> = at(0x510); // HCTSIZ
pub const BUFFER_ADDRESS: Register = at(0x514); // HCDMA
