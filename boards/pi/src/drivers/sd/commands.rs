//! What a card can be asked, and the status that it answers with (SD Physical Layer Simplified
//! Specification, sections 4.7 and 4.10).

use scute_hal::BlockError;

use super::sdhci::{Command, Reply};

pub const GO_IDLE: Command = Command(0, Reply::None);
pub const SEND_SERIAL_NUMBER: Command = Command(2, Reply::Long);
pub const SEND_ADDRESS: Command = Command(3, Reply::Short);
pub const SELECT: Command = Command(7, Reply::ShortThenBusy);
pub const CHECK_VOLTAGE: Command = Command(8, Reply::Short);
pub const SEND_GEOMETRY: Command = Command(9, Reply::Long);
pub const SEND_STATUS: Command = Command(13, Reply::Short);
pub const SET_BLOCK_LENGTH: Command = Command(16, Reply::Short);
pub const READ_ONE: Command = Command(17, Reply::Short);
pub const READ_MANY: Command = Command(18, Reply::Short);
pub const WRITE_ONE: Command = Command(24, Reply::Short);
pub const WRITE_MANY: Command = Command(25, Reply::Short);
/// Makes the next command one of the `APP_` set.
pub const APP_PREFIX: Command = Command(55, Reply::Short);
pub const APP_SET_BUS_WIDTH: Command = Command(6, Reply::Short);
pub const APP_POWER_UP: Command = Command(41, Reply::ShortWithoutCrc);

/// Looks for bad news in the status with which a card answers most commands.
pub fn check(status: u32) -> Result<u32, BlockError> {
    const WRITE_PROTECTED: u32 = 1 << 26;
    const BAD_ADDRESS_OR_LENGTH: u32 = 0b11 << 29;
    const INTERNAL_FAULTS: u32 = 0b111 << 19;
    if status & WRITE_PROTECTED != 0 {
        Err(BlockError::WriteProtected)
    } else if status & (BAD_ADDRESS_OR_LENGTH | INTERNAL_FAULTS) != 0 {
        Err(BlockError::Failed)
    } else {
        Ok(status)
    }
}
