//! The "mini UART" (chapter 2), which is like a 16550 and divides the GPU's core clock.
//!
//! The datasheet has its interrupt bits the wrong way round, and one bit too few for the length of
//! a word. These follow its published errata.

use scute_hal::{
    pins::PinError,
    serial_port::{Received, Uart},
};
use tock_registers::{
    interfaces::{ReadWriteable, Readable, Writeable},
    register_bitfields, register_structs,
    registers::{ReadOnly, ReadWrite, WriteOnly},
};

use super::firmware::{self, Clock};
use crate::chip::Device;

register_bitfields![u32,
    ENABLES [MINI_UART 0],
    INTERRUPT [RECEIVE 0, TRANSMIT 1, LINE_STATUS 2],
    FIFOS [CLEAR_RECEIVE 1, CLEAR_TRANSMIT 2],
    LINE [WORD OFFSET(0) NUMBITS(2) [EightBits = 3]],
    STATUS [HAS_DATA 0, OVERRUN 1, HAS_ROOM 5, IDLE 6],
    CONTROL [RECEIVE 0, TRANSMIT 1],
];

register_structs! {
    pub MiniUart {
        (0x00 => _gap0),
        (0x04 => enables: ReadWrite<u32, ENABLES::Register>),
        (0x08 => _gap1),
        (0x40 => data: ReadWrite<u32>),
        (0x44 => interrupt_enable: WriteOnly<u32, INTERRUPT::Register>),
        (0x48 => fifos: WriteOnly<u32, FIFOS::Register>),
        (0x4c => line: WriteOnly<u32, LINE::Register>),
        (0x50 => _gap2),
        (0x54 => status: ReadOnly<u32, STATUS::Register>),
        (0x58 => _gap3),
        (0x60 => control: WriteOnly<u32, CONTROL::Register>),
        (0x64 => _gap4),
        (0x68 => divisor_less_one: WriteOnly<u32>),
        (0x6c => @END),
    }
}

/// Each end of a line may be out by about a fortieth.
const TOLERANCE: u32 = 40;

pub fn start(baud: u32) -> Result<&'static MiniUart, PinError> {
    let hertz = firmware::clock_rate(Clock::Core).ok_or(PinError::Stuck("mini UART"))?;
    let fastest = hertz / 8;
    let divisor = ((fastest + baud / 2) / baud).clamp(1, 1 << 16);
    if (fastest / divisor).abs_diff(baud) > baud / TOLERANCE {
        return Err(PinError::UnreachableBaud(baud));
    }
    // SAFETY: `MiniUart` is the layout of the block that it is in.
    let uart: &MiniUart = unsafe { Device::Auxiliary.registers() };
    // Its own registers do not answer before this.
    uart.enables.modify(ENABLES::MINI_UART::SET);
    uart.stop();
    uart.line.write(LINE::WORD::EightBits);
    uart.divisor_less_one.set(divisor - 1);
    uart.fifos.write(FIFOS::CLEAR_RECEIVE::SET + FIFOS::CLEAR_TRANSMIT::SET);
    uart.control.write(CONTROL::RECEIVE::SET + CONTROL::TRANSMIT::SET);
    Ok(uart)
}

impl Uart for MiniUart {
    /// It cannot tell that a byte is garbled.
    fn receive(&self) -> Option<Received> {
        let status = self.status.extract();
        status.is_set(STATUS::HAS_DATA).then(|| Received {
            byte: Some(self.data.get() as u8),
            follows_overrun: status.is_set(STATUS::OVERRUN),
        })
    }

    fn try_send(&self, byte: u8) -> bool {
        let has_room = self.status.is_set(STATUS::HAS_ROOM);
        if has_room {
            self.data.set(byte.into());
        }
        has_room
    }

    fn is_sending(&self) -> bool {
        !self.status.is_set(STATUS::IDLE)
    }

    fn choose_interrupts(&self, has_more_to_send: bool) {
        // Input does not interrupt without the bit that a 16550 has for its line's status.
        let input = INTERRUPT::RECEIVE::SET + INTERRUPT::LINE_STATUS::SET;
        self.interrupt_enable.write(input + INTERRUPT::TRANSMIT.val(has_more_to_send.into()));
    }

    fn stop(&self) {
        self.interrupt_enable.set(0);
        self.control.set(0);
    }
}
