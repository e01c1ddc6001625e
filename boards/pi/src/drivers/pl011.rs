//! Arm's PL011 UART (chapter 13). The console is on one, and the BCM2711 has four more.

use scute_hal::serial_port::{Received, Uart};
use tock_registers::{
    interfaces::{Readable, Writeable},
    register_bitfields, register_structs,
    registers::{ReadOnly, ReadWrite, WriteOnly},
};

register_bitfields![u32,
    DATA [
        BYTE OFFSET(0) NUMBITS(8) [],
        GARBLED OFFSET(8) NUMBITS(3) [],
        OVERRUN OFFSET(11) NUMBITS(1) [],
    ],
    FLAGS [BUSY 3, RECEIVE_EMPTY 4, TRANSMIT_FULL 5],
    LINE [FIFOS OFFSET(4) NUMBITS(1) [], WORD OFFSET(5) NUMBITS(2) [EightBits = 3]],
    CONTROL [ENABLE 0, TRANSMIT 8, RECEIVE 9],
    LEVELS [
        TRANSMIT OFFSET(0) NUMBITS(3) [OneQuarter = 1],
        RECEIVE OFFSET(3) NUMBITS(3) [OneQuarter = 1],
    ],
    INTERRUPT [RECEIVE 4, TRANSMIT 5, RECEIVE_TIMEOUT 6],
];

register_structs! {
    pub Pl011 {
        (0x00 => data: ReadWrite<u32, DATA::Register>),
        (0x04 => _gap0),
        (0x18 => flags: ReadOnly<u32, FLAGS::Register>),
        (0x1c => _gap1),
        (0x24 => divisor: ReadWrite<u32>),
        (0x28 => divisor_64ths: WriteOnly<u32>),
        (0x2c => line: WriteOnly<u32, LINE::Register>),
        (0x30 => control: WriteOnly<u32, CONTROL::Register>),
        (0x34 => interrupt_levels: WriteOnly<u32, LEVELS::Register>),
        (0x38 => interrupt_enable: WriteOnly<u32, INTERRUPT::Register>),
        (0x3c => interrupt_causes: ReadOnly<u32, INTERRUPT::Register>),
        (0x40 => _gap2),
        (0x44 => interrupt_clear: WriteOnly<u32, INTERRUPT::Register>),
        (0x48 => @END),
    }
}

/// The firmware's default, which config.txt repeats.
pub const CLOCK_HERTZ: u32 = 48_000_000;

/// To start one: `stop`, `set_speed`, `set_format` and `enable`, in that order.
impl Pl011 {
    /// Says whether the UART took it. An emulator may have nothing in its place.
    pub fn set_speed(&self, baud: u32) -> bool {
        // The clock is divided by 16 as well.
        let divisor_in_64ths = (4 * CLOCK_HERTZ + baud / 2) / baud;
        self.divisor.set(divisor_in_64ths / 64);
        self.divisor_64ths.set(divisor_in_64ths % 64);
        self.interrupt_levels.write(LEVELS::TRANSMIT::OneQuarter + LEVELS::RECEIVE::OneQuarter);
        self.divisor.get() == divisor_in_64ths / 64
    }

    /// 8N1, with FIFOs. The speed takes effect only now.
    pub fn set_format(&self) {
        self.line.write(LINE::WORD::EightBits + LINE::FIFOS::SET);
    }

    pub fn enable(&self) {
        self.control.write(CONTROL::ENABLE::SET + CONTROL::TRANSMIT::SET + CONTROL::RECEIVE::SET);
    }

    pub fn has_input(&self) -> bool {
        !self.flags.is_set(FLAGS::RECEIVE_EMPTY)
    }

    /// Goes by the cause of an interrupt, and not by the FIFO's flags.
    pub fn receive_if_signalled(&self) -> Option<Received> {
        self.interrupt_causes.is_set(INTERRUPT::RECEIVE).then(|| self.read_data())
    }

    /// Comes before the FIFO is emptied, so that a byte which arrives afterwards interrupts again.
    pub fn acknowledge_input(&self) {
        self.interrupt_clear.write(INTERRUPT::RECEIVE::SET + INTERRUPT::RECEIVE_TIMEOUT::SET);
    }

    fn read_data(&self) -> Received {
        let data = self.data.extract();
        Received {
            byte: (!data.is_set(DATA::GARBLED)).then(|| data.read(DATA::BYTE) as u8),
            follows_overrun: data.is_set(DATA::OVERRUN),
        }
    }
}

/// Emptying the FIFO ends the interrupts for input, whether or not they are acknowledged.
impl Uart for Pl011 {
    fn receive(&self) -> Option<Received> {
        self.has_input().then(|| self.read_data())
    }

    fn try_send(&self, byte: u8) -> bool {
        let has_room = !self.flags.is_set(FLAGS::TRANSMIT_FULL);
        if has_room {
            self.data.set(byte.into());
        }
        has_room
    }

    fn is_sending(&self) -> bool {
        self.flags.is_set(FLAGS::BUSY)
    }

    fn choose_interrupts(&self, has_more_to_send: bool) {
        // The timeout delivers the last few bytes, which do not fill the FIFO to its level.
        let input = INTERRUPT::RECEIVE::SET + INTERRUPT::RECEIVE_TIMEOUT::SET;
        self.interrupt_enable.write(input + INTERRUPT::TRANSMIT.val(has_more_to_send.into()));
    }

    fn stop(&self) {
        self.control.set(0);
        self.interrupt_enable.set(0);
    }
}
