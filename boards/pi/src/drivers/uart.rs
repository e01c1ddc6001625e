//! The serial line: a PL011 UART (chapter 13) on pins 14 and 15, at 115200 baud, 8N1.
//!
//! Nothing here takes a lock, so a fault can always be reported.

use core::fmt;

use scute_hal::outbox::Line;
use tock_registers::{
    LocalRegisterCopy,
    interfaces::{Readable, Writeable},
    register_bitfields, register_structs,
    registers::{ReadOnly, ReadWrite, WriteOnly},
};

use super::{
    gpio::{self, Function, Pull},
    timer,
};
use crate::chip::{self, Device};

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
    Registers {
        (0x00 => data: ReadWrite<u32, DATA::Register>),
        (0x04 => _gap0),
        (0x18 => flags: ReadOnly<u32, FLAGS::Register>),
        (0x1c => _gap1),
        (0x24 => divisor: WriteOnly<u32>),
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
const BAUD: u32 = 115_200;
pub const TRANSMIT_PIN: usize = 14;
pub const RECEIVE_PIN: usize = 15;
const BLUETOOTH_PINS: [usize; 2] = [32, 33];

#[derive(Clone, Copy)]
pub struct Received(LocalRegisterCopy<u32, DATA::Register>);

impl Received {
    /// `None` if it is garbled, as bytes are when the cable is plugged in.
    pub fn byte(self) -> Option<u8> {
        (!self.0.is_set(DATA::GARBLED)).then(|| self.0.read(DATA::BYTE) as u8)
    }

    pub fn follows_overrun(self) -> bool {
        self.0.is_set(DATA::OVERRUN)
    }
}

fn registers() -> &'static Registers {
    // SAFETY: `Registers` is the PL011's layout.
    unsafe { Device::Uart.registers() }
}

/// Makes sending work. Returns a byte that had to be taken early, if there was one.
pub fn init() -> Option<Received> {
    let uart = registers();
    drain();
    uart.control.set(0);
    uart.interrupt_enable.set(0);

    // The firmware has connected this UART to the Bluetooth chip.
    BLUETOOTH_PINS.into_iter().for_each(|pin| gpio::set_function(pin, Function::Input));
    for (pin, pull) in [(TRANSMIT_PIN, Pull::None), (RECEIVE_PIN, Pull::Up)] {
        gpio::set_pull(pin, pull);
        gpio::set_function(pin, Function::Alt0);
    }

    let divisor_in_64ths = (4 * CLOCK_HERTZ + BAUD / 2) / BAUD;
    uart.divisor.set(divisor_in_64ths / 64);
    uart.divisor_64ths.set(divisor_in_64ths % 64);
    uart.interrupt_levels.write(LEVELS::TRANSMIT::OneQuarter + LEVELS::RECEIVE::OneQuarter);
    let early_byte = set_format(uart);
    uart.control.write(CONTROL::ENABLE::SET + CONTROL::TRANSMIT::SET + CONTROL::RECEIVE::SET);
    early_byte
}

/// QEMU receives even while the UART is disabled, and forgets the byte that it holds when the
/// FIFOs are switched on. That byte can still be read, but only until the next one comes.
fn set_format(uart: &Registers) -> Option<Received> {
    if !chip::is_emulated() {
        uart.line.write(LINE::WORD::EightBits + LINE::FIFOS::SET);
        return None;
    }
    if !uart.flags.is_set(FLAGS::RECEIVE_EMPTY) {
        // Input is already flowing. QEMU holds it back instead of overrunning, so it needs no FIFO.
        return None;
    }
    uart.line.write(LINE::WORD::EightBits + LINE::FIFOS::SET);
    // Unlike the flags, this still tells of a byte that came just before the switch.
    uart.interrupt_causes.is_set(INTERRUPT::RECEIVE).then(|| Received(uart.data.extract()))
}

/// Input always interrupts. If `has_more_to_send`, so does a full FIFO that has nearly emptied.
pub fn choose_interrupts(has_more_to_send: bool) {
    // The timeout delivers the last few bytes, which do not fill the FIFO to its level.
    let input = INTERRUPT::RECEIVE::SET + INTERRUPT::RECEIVE_TIMEOUT::SET;
    registers().interrupt_enable.write(input + INTERRUPT::TRANSMIT.val(has_more_to_send.into()));
}

/// Empties the FIFO of input.
pub fn receive(accept: impl Fn(Received)) {
    let uart = registers();
    // Cleared first, so that a byte which arrives after the loop interrupts again.
    uart.interrupt_clear.write(INTERRUPT::RECEIVE::SET + INTERRUPT::RECEIVE_TIMEOUT::SET);
    while !uart.flags.is_set(FLAGS::RECEIVE_EMPTY) {
        accept(Received(uart.data.extract()));
    }
}

/// Waits until the last bit has been sent.
pub fn drain() {
    timer::wait_for(10_000, || !registers().flags.is_set(FLAGS::BUSY));
}

pub struct Uart;

impl Line for Uart {
    fn try_send(&mut self, byte: u8) -> bool {
        let uart = registers();
        let has_room = !uart.flags.is_set(FLAGS::TRANSMIT_FULL);
        if has_room {
            uart.data.set(byte.into());
        }
        has_room
    }

    /// An adapter holds the pin high against a pull-down, and notices nothing. A bare pin goes
    /// low, for so long that the UART takes it for a break and not for a byte.
    fn has_cable(&mut self) -> bool {
        const THREE_BYTES_NANOSECONDS: u64 = 3 * 10 * 1_000_000_000 / BAUD as u64;
        gpio::set_pull(RECEIVE_PIN, Pull::Down);
        timer::spin(THREE_BYTES_NANOSECONDS);
        let is_high = gpio::read(RECEIVE_PIN);
        gpio::set_pull(RECEIVE_PIN, Pull::Up);
        is_high
    }

    fn microseconds(&self) -> u64 {
        timer::microseconds()
    }
}

/// Sends at once, ahead of anything that is queued, and waits for room.
impl fmt::Write for Uart {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut send = |byte| while !self.try_send(byte) {};
        for byte in text.bytes() {
            if byte == b'\n' {
                send(b'\r');
            }
            send(byte);
        }
        Ok(())
    }
}
