//! The serial line: the first PL011, on pins 14 and 15, at 115200 baud, 8N1.
//!
//! Nothing here takes a lock, so a fault can always be reported.

use core::fmt;

use scute_hal::{
    outbox::Line,
    serial_port::{Received, Uart as _},
};

use super::{
    gpio::{self, Function, Pull},
    pl011::Pl011,
    timer,
};
use crate::chip::{self, Device};

const BAUD: u32 = 115_200;
pub const TRANSMIT_PIN: usize = 14;
pub const RECEIVE_PIN: usize = 15;
const BLUETOOTH_PINS: [usize; 2] = [32, 33];

fn pl011() -> &'static Pl011 {
    // SAFETY: `Pl011` is this device's layout.
    unsafe { Device::Uart.registers() }
}

/// Makes sending work. Returns a byte that had to be taken early, if there was one.
pub fn init() -> Option<Received> {
    let uart = pl011();
    drain();
    uart.stop();

    // The firmware has connected this UART to the Bluetooth chip.
    BLUETOOTH_PINS.into_iter().for_each(|pin| gpio::set_function(pin, Function::Input));
    take_pins();

    uart.set_speed(BAUD);
    let early_byte = set_format(uart);
    uart.enable();
    early_byte
}

pub fn take_pins() {
    for (pin, pull) in [(TRANSMIT_PIN, Pull::None), (RECEIVE_PIN, Pull::Up)] {
        gpio::set_pull(pin, pull);
        gpio::set_function(pin, Function::Alt0);
    }
}

/// QEMU receives even while the UART is disabled, and forgets the byte that it holds when the
/// FIFOs are switched on. That byte can still be read, but only until the next one comes.
fn set_format(uart: &Pl011) -> Option<Received> {
    if !chip::is_emulated() {
        uart.set_format();
        return None;
    }
    if uart.has_input() {
        // Input is already flowing. QEMU holds it back instead of overrunning, so it needs no FIFO.
        return None;
    }
    uart.set_format();
    // Unlike the flags, this still tells of a byte that came just before the switch.
    uart.receive_if_signalled()
}

/// Input always interrupts. If `has_more_to_send`, so does a full FIFO that has nearly emptied.
pub fn choose_interrupts(has_more_to_send: bool) {
    pl011().choose_interrupts(has_more_to_send);
}

/// Empties the FIFO of input.
pub fn receive(accept: impl Fn(Received)) {
    let uart = pl011();
    uart.acknowledge_input();
    core::iter::from_fn(|| uart.receive()).for_each(accept);
}

/// Waits until the last bit has been sent.
pub fn drain() {
    timer::wait_for(10_000, || !pl011().is_sending());
}

pub struct Uart;

impl Line for Uart {
    fn try_send(&mut self, byte: u8) -> bool {
        pl011().try_send(byte)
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
