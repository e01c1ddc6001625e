//! The serial line: a PL011 UART (chapter 13) on pins 14 and 15, at 115200 baud, 8N1.
//!
//! Sending polls and takes no lock, so a fault can always be reported. Receiving is by interrupt,
//! because the hardware holds only 1.4 ms of input and a garbage collection takes longer.

use core::fmt;

use scute_hal::Serial;
use tock_registers::{
    LocalRegisterCopy,
    interfaces::{Readable, Writeable},
    register_bitfields, register_structs,
    registers::{ReadOnly, ReadWrite, WriteOnly},
};

use super::{
    gpio::{self, Function, Pull},
    interrupts::{self, Source},
    timer,
};
use crate::{chip::Device, input};

register_bitfields![u32,
    DATA [
        BYTE OFFSET(0) NUMBITS(8) [],
        GARBLED OFFSET(8) NUMBITS(3) [],
        OVERRUN OFFSET(11) NUMBITS(1) [],
    ],
    FLAGS [BUSY 3, RECEIVE_EMPTY 4, TRANSMIT_FULL 5],
    LINE [FIFOS OFFSET(4) NUMBITS(1) [], WORD OFFSET(5) NUMBITS(2) [EightBits = 3]],
    CONTROL [ENABLE 0, TRANSMIT 8, RECEIVE 9],
    LEVELS [RECEIVE OFFSET(3) NUMBITS(3) [OneQuarter = 1]],
    INTERRUPT [RECEIVE 4, RECEIVE_TIMEOUT 6],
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
        (0x3c => _gap2),
        (0x44 => interrupt_clear: WriteOnly<u32, INTERRUPT::Register>),
        (0x48 => @END),
    }
}

/// The firmware's default, which config.txt repeats.
const CLOCK_HERTZ: u32 = 48_000_000;
const BAUD: u32 = 115_200;
pub const TRANSMIT_PIN: usize = 14;
pub const RECEIVE_PIN: usize = 15;
const BLUETOOTH_PINS: [usize; 2] = [32, 33];

type Received = LocalRegisterCopy<u32, DATA::Register>;

fn registers() -> &'static Registers {
    // SAFETY: `Registers` is the PL011's layout.
    unsafe { Device::Uart.registers() }
}

/// Makes sending work. Returns a byte that was already waiting, as one is when input is piped
/// into QEMU; switching the FIFOs on would lose it.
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
    uart.interrupt_levels.write(LEVELS::RECEIVE::OneQuarter);
    let flags = uart.flags.extract();
    uart.line.write(LINE::WORD::EightBits + LINE::FIFOS::SET);
    let waiting = uart.data.extract();
    uart.control.write(CONTROL::ENABLE::SET + CONTROL::TRANSMIT::SET + CONTROL::RECEIVE::SET);
    (!flags.is_set(FLAGS::RECEIVE_EMPTY)).then_some(waiting)
}

/// Needs the MMU to be on, and interrupts to be still masked.
pub fn start_receiving(early_byte: Option<Received>) {
    if let Some(received) = early_byte {
        accept(received);
    }
    // The timeout delivers the last few bytes, which do not fill the FIFO to its level.
    registers().interrupt_enable.write(INTERRUPT::RECEIVE::SET + INTERRUPT::RECEIVE_TIMEOUT::SET);
    interrupts::enable(Source::Uart);
    on_interrupt();
}

pub fn on_interrupt() {
    let uart = registers();
    // Cleared first, so that a byte which arrives after the loop interrupts again.
    uart.interrupt_clear.write(INTERRUPT::RECEIVE::SET + INTERRUPT::RECEIVE_TIMEOUT::SET);
    while !uart.flags.is_set(FLAGS::RECEIVE_EMPTY) {
        accept(uart.data.extract());
    }
}

fn accept(received: Received) {
    if received.is_set(DATA::OVERRUN) {
        input::note_lost_byte();
    }
    // Plugging the cable in makes garbled bytes.
    if !received.is_set(DATA::GARBLED) {
        input::push(received.read(DATA::BYTE) as u8);
    }
}

/// Waits until the last bit has been sent.
pub fn drain() {
    timer::wait_for(10_000, || !registers().flags.is_set(FLAGS::BUSY));
}

pub struct Uart;

impl Serial for Uart {
    fn write(&mut self, bytes: &[u8]) {
        let uart = registers();
        for &byte in bytes {
            while uart.flags.is_set(FLAGS::TRANSMIT_FULL) {}
            uart.data.set(byte.into());
        }
    }

    fn read(&mut self) -> Option<u8> {
        input::pop()
    }
}

impl fmt::Write for Uart {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            if byte == b'\n' {
                self.write(b"\r");
            }
            self.write(&[byte]);
        }
        Ok(())
    }
}
