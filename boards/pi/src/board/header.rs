//! The 40-pin header: which pins are the user's, and the devices behind them.

use alloc::{boxed::Box, vec::Vec};

use scute_hal::{
    pins::{Edge, I2c, PinError, PinEvent, Pins, Pull, Spi, Started, Step},
    serial_port::SerialPort,
};

use super::{edges, ports};
use crate::{
    chip::Chip,
    drivers::{
        gpio::{self, Function},
        i2c, led, pwm, sd, spi, uart, waveform,
    },
};

pub const LAST_HEADER_PIN: usize = 27;

pub struct Header;

fn users_pin(number: u8) -> Result<usize, PinError> {
    let reason = match usize::from(number) {
        pin if ports::has_pin(pin) => "belongs to a serial port: close that first",
        uart::TRANSMIT_PIN | uart::RECEIVE_PIN => "carries the serial console",
        pin @ ..=LAST_HEADER_PIN => return Ok(pin),
        pin if Chip::current() == Chip::Bcm2837 && sd::SLOT_PINS.contains(&pin) => {
            "carries the SD card"
        }
        pin if led::pin() == Some(pin) => "drives the activity LED",
        _ => "is not on the header, which has pins 0 to 27",
    };
    Err(PinError::Refused(number, reason))
}

impl Pins for Header {
    fn make_input(&mut self, pin: u8, pull: Pull) -> Result<(), PinError> {
        let pin = users_pin(pin)?;
        gpio::set_pull(pin, pull);
        gpio::set_function(pin, Function::Input);
        Ok(())
    }

    fn write(&mut self, pin: u8, high: bool) -> Result<(), PinError> {
        let number = users_pin(pin)?;
        edges::look_after_writing(pin, || gpio::drive(number, high));
        Ok(())
    }

    fn read(&mut self, pin: u8) -> Result<bool, PinError> {
        users_pin(pin).map(gpio::read)
    }

    fn perform(&mut self, pin: u8, steps: &[Step]) -> Result<bool, PinError> {
        Ok(waveform::perform(users_pin(pin)?, steps, || edges::look_after_writing(pin, || ())))
    }

    fn watch(&mut self, pin: u8, edge: Edge, debounce_microseconds: u64) -> Result<(), PinError> {
        users_pin(pin)?;
        edges::watch(pin, edge, debounce_microseconds);
        Ok(())
    }

    fn unwatch(&mut self, pin: u8) {
        edges::unwatch(pin);
    }

    fn take_edge(&mut self) -> Option<PinEvent> {
        edges::take()
    }

    fn take_lost_edges(&mut self) -> usize {
        edges::take_lost()
    }

    fn pwm(&mut self, pin: u8, duty: f64, hertz: u32) -> Result<(), PinError> {
        users_pin(pin)?;
        if super::sound::is_jack_open() {
            let reason = "cannot pulse while the headphone jack has the clock: \
                          (soundoutput 'none) frees it";
            return Err(PinError::Refused(pin, reason));
        }
        pwm::start(pin, duty, hertz)
    }

    fn i2c(&mut self, device: I2c, send: Vec<u8>, count: usize) -> Started {
        i2c::start(device, send, count)
    }

    fn spi(&mut self, device: Spi, send: Vec<u8>) -> Started {
        spi::pins(device).into_iter().try_for_each(|pin| users_pin(pin as u8).map(drop))?;
        spi::start(device, send)
    }

    fn open_serial(&mut self, pin: u8, baud: u32) -> Result<Box<dyn SerialPort>, PinError> {
        ports::open(pin, baud)
    }
}
