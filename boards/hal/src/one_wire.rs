//! The 1-Wire bus, on any pin, at standard speed.
//!
//! One line, which a resistor pulls high, carries everything. The master starts each bit by pulling
//! it low, and whoever is sending a 0 keeps it there. The times are those of Maxim's application
//! note 126, and the search is that of note 187. Any pause may come between two bits.

use crate::pins::{
    PinError, Pins, Pull,
    Step::{self, AtLeast, Drive, Exactly, Release, Sample},
};

const READ_TIME: u32 = 12;

/// Every device answers this by pulling the line low for a while.
const RESET: [Step; 6] = [Drive(false), AtLeast(480), Release, Exactly(70), Sample, AtLeast(410)];
const LET_GO: [Step; 3] = [Release, AtLeast(20), Sample];
const READ: [Step; 6] =
    [Drive(false), Exactly(3), Release, Exactly(READ_TIME - 3), Sample, AtLeast(70 - READ_TIME)];

const MATCH_ADDRESS: u8 = 0x55;
const SKIP_ADDRESS: u8 = 0xcc;
const SEARCH: u8 = 0xf0;

/// A family code, six bytes of serial number, and their CRC, in the order that they are sent.
pub type Address = [u8; 8];

/// The CRC of application note 27. It is zero for bytes that end with their own.
pub fn crc(bytes: &[u8]) -> u8 {
    const POLYNOMIAL: u8 = 0x8c;
    let shift = |crc: u8, _| if crc & 1 == 1 { crc >> 1 ^ POLYNOMIAL } else { crc >> 1 };
    bytes.iter().fold(0, |crc, byte| (0..8).fold(crc ^ byte, shift))
}

pub struct OneWire<'a> {
    pub pins: &'a mut dyn Pins,
    pub pin: u8,
}

impl OneWire<'_> {
    /// Ends whatever the devices were doing, and says whether there are any.
    fn reset(&mut self) -> Result<bool, PinError> {
        self.pins.make_input(self.pin, Pull::Up)?;
        if !self.pins.perform(self.pin, &LET_GO)? {
            return Err(PinError::OneWireHeldLow(self.pin));
        }
        Ok(!self.pins.perform(self.pin, &RESET)?)
    }

    /// Starts a conversation with one device, or with all at once.
    pub fn select(&mut self, address: Option<Address>) -> Result<(), PinError> {
        if !self.reset()? {
            return Err(PinError::NoOneWireAnswer(self.pin));
        }
        let Some(address) = address else { return self.write(SKIP_ADDRESS) };
        self.write(MATCH_ADDRESS)?;
        address.into_iter().try_for_each(|byte| self.write(byte))
    }

    fn write_bit(&mut self, bit: bool, ending: Step) -> Result<(), PinError> {
        let low_time = if bit { 6 } else { 62 };
        let steps = [Drive(false), Exactly(low_time), ending, AtLeast(72 - low_time)];
        self.pins.perform(self.pin, &steps).map(drop)
    }

    fn read_bit(&mut self) -> Result<bool, PinError> {
        self.pins.perform(self.pin, &READ)
    }

    pub fn write(&mut self, byte: u8) -> Result<(), PinError> {
        (0..8).try_for_each(|bit| self.write_bit(byte >> bit & 1 == 1, Release))
    }

    /// Then drives the line high until the next reset, for a device that takes its power from it.
    pub fn write_and_power(&mut self, byte: u8) -> Result<(), PinError> {
        (0..7).try_for_each(|bit| self.write_bit(byte >> bit & 1 == 1, Release))?;
        self.write_bit(byte >> 7 == 1, Drive(true))
    }

    pub fn read(&mut self) -> Result<u8, PinError> {
        (0..8).try_fold(0, |byte, bit| Ok(byte | u8::from(self.read_bit()?) << bit))
    }
}

/// Finds the addresses one at a time, by walking the binary tree of their bits.
///
/// For each bit, all the devices that are still in send theirs and then its opposite. If both read
/// as 0 the devices differ, which is a fork. The master then says which bit stays in.
#[derive(Default)]
pub struct Search {
    last_address: u64,
    /// The deepest fork on the way to that address whose branch for 1 is still to be tried.
    open_fork: Option<u32>,
    is_finished: bool,
}

impl Search {
    pub fn next(&mut self, bus: &mut OneWire) -> Result<Option<Address>, PinError> {
        if self.is_finished || !bus.reset()? {
            return Ok(None);
        }
        bus.write(SEARCH)?;
        let turning = self.open_fork.take();
        let mut address = 0;
        for depth in 0..u64::BITS {
            let has_zero = !bus.read_bit()?;
            let has_one = !bus.read_bit()?;
            let bit = match turning {
                _ if !has_zero && !has_one => return Err(PinError::OneWireGarbled(bus.pin)),
                _ if has_zero != has_one => has_one,
                Some(turning) if depth < turning => self.last_address >> depth & 1 == 1,
                _ => turning == Some(depth),
            };
            if has_zero && has_one && !bit {
                self.open_fork = Some(depth);
            }
            address |= u64::from(bit) << depth;
            bus.write_bit(bit, Release)?;
        }
        self.last_address = address;
        self.is_finished = self.open_fork.is_none();
        // A line that reads as all zeros has a good CRC.
        if address == 0 || crc(&address.to_le_bytes()) != 0 {
            return Err(PinError::OneWireGarbled(bus.pin));
        }
        Ok(Some(address.to_le_bytes()))
    }
}
