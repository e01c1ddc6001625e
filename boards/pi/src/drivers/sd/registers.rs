//! The registers of the SD host controller.
//!
//! The Pi 3's accepts only 32-bit accesses, so the specification's smaller registers are grouped.

use tock_registers::{
    register_bitfields, register_structs,
    registers::{ReadOnly, ReadWrite},
};

register_bitfields![u32,
    pub BLOCKS [SIZE OFFSET(0) NUMBITS(10) [], COUNT OFFSET(16) NUMBITS(16) []],
    pub COMMAND [
        COUNT_BLOCKS OFFSET(1) NUMBITS(1) [],
        AFTERWARDS OFFSET(2) NUMBITS(2) [StopTransmission = 1],
        FROM_CARD OFFSET(4) NUMBITS(1) [],
        MANY_BLOCKS OFFSET(5) NUMBITS(1) [],
        REPLY OFFSET(16) NUMBITS(2) [None = 0, Long = 1, Short = 2, ShortThenBusy = 3],
        CHECK_CRC OFFSET(19) NUMBITS(1) [],
        HAS_DATA OFFSET(21) NUMBITS(1) [],
        INDEX OFFSET(24) NUMBITS(6) [],
    ],
    pub HOST [FOUR_BITS OFFSET(1) NUMBITS(1) [], POWER OFFSET(8) NUMBITS(4) [On3V3 = 0xf]],
    pub CLOCK [
        INTERNAL OFFSET(0) NUMBITS(1) [],
        STABLE OFFSET(1) NUMBITS(1) [],
        TO_CARD OFFSET(2) NUMBITS(1) [],
        DIVISOR_HIGH OFFSET(6) NUMBITS(2) [],
        DIVISOR_LOW OFFSET(8) NUMBITS(8) [],
        DATA_TIMEOUT OFFSET(16) NUMBITS(4) [Longest = 14],
        RESET OFFSET(24) NUMBITS(3) [All = 1, CommandLine = 2],
    ],
    pub EVENT [
        COMMAND_DONE 0, DATA_DONE 1, WRITE_READY 4, READ_READY 5, CARD_INTERRUPT 8,
        ERROR 15, COMMAND_TIMEOUT 16,
    ],
];

register_structs! {
    pub Registers {
        (0x00 => _gap0),
        (0x04 => pub blocks: ReadWrite<u32, BLOCKS::Register>),
        (0x08 => pub argument: ReadWrite<u32>),
        (0x0c => pub command: ReadWrite<u32, COMMAND::Register>),
        (0x10 => pub reply: [ReadOnly<u32>; 4]),
        (0x20 => pub data: ReadWrite<u32>),
        (0x24 => _gap1),
        (0x28 => pub host: ReadWrite<u32, HOST::Register>),
        (0x2c => pub clock: ReadWrite<u32, CLOCK::Register>),
        (0x30 => pub events: ReadWrite<u32, EVENT::Register>),
        (0x34 => pub events_shown: ReadWrite<u32, EVENT::Register>),
        (0x38 => pub events_interrupting: ReadWrite<u32, EVENT::Register>),
        (0x3c => pub host2: ReadWrite<u32>),
        (0x40 => @END),
    }
}
