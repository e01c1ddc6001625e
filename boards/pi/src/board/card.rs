//! The SD card, with the LED to show when it is being written.

use scute_hal::{BlockDevice, BlockError};

use crate::drivers::{led, sd::Card};

pub struct CardWithLed(pub Card);

impl BlockDevice for CardWithLed {
    fn sector_count(&self) -> u64 {
        self.0.sector_count()
    }

    fn read(&mut self, first_sector: u64, buffer: &mut [u8]) -> Result<(), BlockError> {
        self.0.read(first_sector, buffer)
    }

    fn write(&mut self, first_sector: u64, data: &[u8]) -> Result<(), BlockError> {
        led::show_activity(true);
        let outcome = self.0.write(first_sector, data);
        led::show_activity(false);
        outcome
    }

    fn was_taken_out(&mut self) -> Result<bool, BlockError> {
        self.0.was_taken_out()
    }
}
