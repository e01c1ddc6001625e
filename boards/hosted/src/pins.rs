//! A header with nothing plugged into it, so that programs which use pins can run.

use std::collections::HashSet;

use scute_hal::pins::{I2c, PinError, Pins, Pull, Spi};

#[derive(Default)]
pub struct BareHeader {
    high_pins: HashSet<u8>,
}

impl Pins for BareHeader {
    fn make_input(&mut self, pin: u8, pull: Pull) -> Result<(), PinError> {
        self.write(pin, pull == Pull::Up)
    }

    fn write(&mut self, pin: u8, high: bool) -> Result<(), PinError> {
        _ = if high { self.high_pins.insert(pin) } else { self.high_pins.remove(&pin) };
        Ok(())
    }

    fn read(&mut self, pin: u8) -> Result<bool, PinError> {
        Ok(self.high_pins.contains(&pin))
    }

    fn pwm(&mut self, pin: u8, duty: f64, _hertz: u32) -> Result<(), PinError> {
        self.write(pin, duty >= 0.5)
    }

    fn i2c(&mut self, device: I2c, _: &[u8], _: &mut [u8]) -> Result<(), PinError> {
        Err(PinError::NoI2cAnswer(device.address))
    }

    fn spi(&mut self, _: Spi, bytes: &mut [u8]) -> Result<(), PinError> {
        bytes.fill(0);
        Ok(())
    }
}
