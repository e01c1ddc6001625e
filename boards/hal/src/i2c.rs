//! Seeing that the I2C bus is free, by section 3.1.16 of NXP's specification, UM10204.
//!
//! A device that was cut off in the middle of a byte may hold the data line low. To the controller,
//! that would look like an answer from every address.

use crate::pins::{
    PinError, Pins,
    Step::{self, AtLeast, Drive, Release, Sample},
};

/// The board has pull-up resistors on both.
pub const DATA_PIN: u8 = 2;
pub const CLOCK_PIN: u8 = 3;
/// The specification reserves the addresses outside these.
pub const FIRST_ADDRESS: u8 = 0x08;
pub const LAST_ADDRESS: u8 = 0x77;

const LET_GO: [Step; 3] = [Release, AtLeast(50), Sample];
/// On the clock this is one bit. On the data line it is a start and a stop.
const DIP: [Step; 4] = [Drive(false), AtLeast(50), Release, AtLeast(50)];
/// A byte and its acknowledgement.
const MOST_BITS_LEFT: usize = 9;

pub fn free_the_bus(pins: &mut dyn Pins) -> Result<(), PinError> {
    if pins.read(DATA_PIN)? && pins.read(CLOCK_PIN)? {
        return Ok(());
    }
    if !pins.perform(CLOCK_PIN, &LET_GO)? {
        return Err(PinError::I2cHeldLow(CLOCK_PIN));
    }
    for _ in 0..=MOST_BITS_LEFT {
        if pins.perform(DATA_PIN, &LET_GO)? {
            return pins.perform(DATA_PIN, &DIP).map(drop);
        }
        pins.perform(CLOCK_PIN, &DIP)?;
    }
    Err(PinError::I2cHeldLow(DATA_PIN))
}
