//! Storage that is read and written in whole sectors.

use core::fmt;

pub const SECTOR_SIZE: usize = 512;

/// Buffers are a whole number of sectors long, of any alignment.
pub trait BlockDevice {
    fn sector_count(&self) -> u64;

    fn read(&mut self, first_sector: u64, buffer: &mut [u8]) -> Result<(), BlockError>;

    /// Returns once the device has stored the data, so writes reach it in order.
    fn write(&mut self, first_sector: u64, data: &[u8]) -> Result<(), BlockError>;

    /// Whether the medium may have been taken out since the last call. If so, what is there now
    /// may be another, or the same with other contents.
    fn was_taken_out(&mut self) -> Result<bool, BlockError> {
        Ok(false)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockError {
    NoAnswer,
    OutOfRange,
    WriteProtected,
    Failed,
}

impl fmt::Display for BlockError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::NoAnswer => "the card does not answer",
            Self::OutOfRange => "the sector is past the end of the card",
            Self::WriteProtected => "the card is write-protected",
            Self::Failed => "the card reported a fault",
        })
    }
}
