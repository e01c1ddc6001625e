//! The card's own protocol (SD Physical Layer Simplified Specification, chapters 4 and 5).

use scute_hal::{BlockDevice, BlockError, SECTOR_SIZE};

use super::{
    sdhci::{Command, MOST_SECTORS, Reply, Sdhci},
    slot,
};
use crate::drivers::{led, timer};

const GO_IDLE: Command = Command(0, Reply::None);
const SEND_SERIAL_NUMBER: Command = Command(2, Reply::Long);
const SEND_ADDRESS: Command = Command(3, Reply::Short);
const SELECT: Command = Command(7, Reply::ShortThenBusy);
const CHECK_VOLTAGE: Command = Command(8, Reply::Short);
const SEND_GEOMETRY: Command = Command(9, Reply::Long);
const SEND_STATUS: Command = Command(13, Reply::Short);
const SET_BLOCK_LENGTH: Command = Command(16, Reply::Short);
const READ_ONE: Command = Command(17, Reply::Short);
const READ_MANY: Command = Command(18, Reply::Short);
const WRITE_ONE: Command = Command(24, Reply::Short);
const WRITE_MANY: Command = Command(25, Reply::Short);
/// Makes the next command one of the `APP_` set.
const APP_PREFIX: Command = Command(55, Reply::Short);
const APP_SET_BUS_WIDTH: Command = Command(6, Reply::Short);
const APP_POWER_UP: Command = Command(41, Reply::ShortWithoutCrc);

const WORKING_HERTZ: u32 = 25_000_000;
const PATIENCE_MICROSECONDS: u64 = 2_000_000;

pub struct Card {
    host: Sdhci,
    identity: Identity,
    /// False after a failure, when neither the card's state nor the controller's is known.
    is_ready: bool,
}

struct Identity {
    serial_number: u128,
    /// The card's address on the bus, placed as commands want it.
    address: u32,
    /// Cards over 2 GB count in sectors, and smaller ones in bytes.
    counts_sectors: bool,
    sectors: u64,
}

/// Takes a card from any state to being ready for transfers.
fn identify(host: &mut Sdhci) -> Result<Identity, BlockError> {
    const FOUR_BITS: u32 = 2;
    host.reset()?;
    host.send(GO_IDLE, 0)?;
    let counts_sectors = power_up(host)?;
    host.send(SEND_SERIAL_NUMBER, 0)?;
    let serial_number = host.long_reply();
    let address = host.send(SEND_ADDRESS, 0)? & 0xffff_0000;
    host.send(SEND_GEOMETRY, address)?;
    let sectors = sector_count(host.long_reply())?;

    host.set_clock(WORKING_HERTZ)?;
    check(host.send(SELECT, address)?)?;
    check(host.send(SET_BLOCK_LENGTH, SECTOR_SIZE as u32)?)?;
    host.send(APP_PREFIX, address)?;
    check(host.send(APP_SET_BUS_WIDTH, FOUR_BITS)?)?;
    host.use_four_bits();
    Ok(Identity { serial_number, address, counts_sectors, sectors })
}

/// Waits for the card to start, and says whether it is a high-capacity one.
fn power_up(host: &Sdhci) -> Result<bool, BlockError> {
    const VOLTAGE_AND_PATTERN: u32 = 0x1aa;
    const AROUND_3V3: u32 = 0x00ff_8000;
    const HIGH_CAPACITY: u32 = 1 << 30;
    const POWERED_UP: u32 = 1 << 31;

    let offer = match host.send(CHECK_VOLTAGE, VOLTAGE_AND_PATTERN) {
        Ok(echo) if echo & 0xfff == VOLTAGE_AND_PATTERN => AROUND_3V3 | HIGH_CAPACITY,
        // Version 1 cards ignore that command. An empty slot will ignore the next one too.
        Err(BlockError::NoAnswer) => AROUND_3V3,
        _ => return Err(BlockError::Failed),
    };
    let deadline = timer::microseconds() + PATIENCE_MICROSECONDS;
    while timer::microseconds() < deadline {
        host.send(APP_PREFIX, 0)?;
        let conditions = host.send(APP_POWER_UP, offer)?;
        if conditions & POWERED_UP != 0 {
            return Ok(conditions & HIGH_CAPACITY != 0);
        }
        timer::sleep(10_000);
    }
    Err(BlockError::NoAnswer)
}

/// Reads the capacity from the "card-specific data" register, in either of its versions.
fn sector_count(geometry: u128) -> Result<u64, BlockError> {
    let field = |lowest_bit: u32, bits: u32| (geometry >> lowest_bit) as u64 & ((1 << bits) - 1);
    match field(126, 2) {
        0 => {
            let blocks = (field(62, 12) + 1) << (field(47, 3) + 2);
            Ok((blocks << field(80, 4)) / SECTOR_SIZE as u64)
        }
        1 => Ok((field(48, 22) + 1) * 1024),
        _ => Err(BlockError::Failed),
    }
}

/// Looks for bad news in the status with which a card answers most commands.
fn check(status: u32) -> Result<u32, BlockError> {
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

impl Card {
    /// A Pi cannot sense a card. It can only ask, and see whether one answers.
    pub fn find() -> Option<Self> {
        slot::controllers().find_map(|mut host| {
            let identity = identify(&mut host).or_else(|_| identify(&mut host)).ok()?;
            Some(Self { host, identity, is_ready: true })
        })
    }

    /// Runs `transfer`, and once more from a fresh start if it fails.
    fn with_retry(
        &mut self,
        mut transfer: impl FnMut(&Self) -> Result<(), BlockError>,
    ) -> Result<(), BlockError> {
        let mut attempt = || {
            if !self.is_ready {
                let identity = identify(&mut self.host)?;
                // What the file system remembers of one card would wreck another.
                if identity.serial_number != self.identity.serial_number {
                    return Err(BlockError::NoAnswer);
                }
                self.identity = identity;
            }
            let outcome = transfer(self);
            self.is_ready = outcome.is_ok();
            outcome
        };
        attempt().or_else(|_| attempt())
    }

    fn start(&self, sector: u64, bytes: usize, from_card: bool) -> Result<u32, BlockError> {
        let sectors = bytes / SECTOR_SIZE;
        let command = match (from_card, sectors) {
            (true, 1) => READ_ONE,
            (true, _) => READ_MANY,
            (false, 1) => WRITE_ONE,
            (false, _) => WRITE_MANY,
        };
        let address =
            if self.identity.counts_sectors { sector } else { sector * SECTOR_SIZE as u64 };
        check(self.host.start_transfer(command, address as u32, sectors, from_card)?)
    }

    /// A card stores data after it has received it, and only then knows whether it could.
    fn await_stored(&self) -> Result<(), BlockError> {
        const STATE_AND_READY: u32 = 0x1f00;
        const READY_FOR_TRANSFER: u32 = 0x0900;
        let mut status = Ok(0);
        timer::wait_for(PATIENCE_MICROSECONDS, || {
            status = self.host.send(SEND_STATUS, self.identity.address).and_then(check);
            status.is_err() || status.is_ok_and(|bits| bits & STATE_AND_READY == READY_FOR_TRANSFER)
        })
        .ok_or(BlockError::NoAnswer)?;
        status.map(drop)
    }

    /// The first sectors of the commands that together move `bytes`.
    fn runs(
        &self,
        first: u64,
        bytes: usize,
    ) -> Result<impl Iterator<Item = u64> + use<>, BlockError> {
        let end = first.saturating_add((bytes / SECTOR_SIZE) as u64);
        if end > self.identity.sectors || !bytes.is_multiple_of(SECTOR_SIZE) {
            return Err(BlockError::OutOfRange);
        }
        Ok((first..end).step_by(MOST_SECTORS))
    }
}

impl BlockDevice for Card {
    fn sector_count(&self) -> u64 {
        self.identity.sectors
    }

    fn read(&mut self, first_sector: u64, buffer: &mut [u8]) -> Result<(), BlockError> {
        let runs = self.runs(first_sector, buffer.len())?;
        runs.zip(buffer.chunks_mut(MOST_SECTORS * SECTOR_SIZE)).try_for_each(|(sector, part)| {
            self.with_retry(|card| {
                card.start(sector, part.len(), true)?;
                card.host.read_data(part)
            })
        })
    }

    fn write(&mut self, first_sector: u64, data: &[u8]) -> Result<(), BlockError> {
        let runs = self.runs(first_sector, data.len())?;
        led::set(true);
        let outcome =
            runs.zip(data.chunks(MOST_SECTORS * SECTOR_SIZE)).try_for_each(|(sector, part)| {
                self.with_retry(|card| {
                    card.start(sector, part.len(), false)?;
                    card.host.write_data(part)?;
                    card.await_stored()
                })
            });
        led::set(false);
        outcome
    }

    /// A card that has lost its power has forgotten its address, and does not answer to it.
    fn was_taken_out(&mut self) -> Result<bool, BlockError> {
        let answers = || self.host.send(SEND_STATUS, self.identity.address).is_ok();
        if self.is_ready && (answers() || answers()) {
            return Ok(false);
        }
        self.is_ready = false;
        self.identity = identify(&mut self.host).or_else(|_| identify(&mut self.host))?;
        self.is_ready = true;
        Ok(true)
    }
}
