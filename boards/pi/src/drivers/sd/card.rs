//! Reading and writing a card (SD Physical Layer Simplified Specification, section 4.3).
//!
//! A transfer that fails is tried twice more from a fresh start, but never on another card. Only
//! `was_taken_out` accepts a newcomer, and it tells the file system so.

use scute_hal::{BlockDevice, BlockError, SECTOR_SIZE};

use super::{
    CARD_PATIENCE_MICROSECONDS,
    commands::{READ_MANY, READ_ONE, SEND_STATUS, WRITE_MANY, WRITE_ONE, check},
    identity::{Identity, identify},
    sdhci::{MOST_SECTORS, Sdhci},
    slot,
};
use crate::drivers::timer;

/// The first transfer on a Pi 4 is known to time out now and then, even twice.
const TRIES: u32 = 3;

#[derive(Clone, Copy)]
pub struct Description {
    pub controller: &'static str,
    pub hertz: u32,
    pub sectors: u64,
    /// The part of the card's identity that it shares with all others of its kind.
    pub product: u64,
}

pub struct Card {
    host: Sdhci,
    identity: Identity,
    /// False after a failure, when neither the card's state nor the controller's is known.
    is_ready: bool,
}

fn persevere<T>(mut attempt: impl FnMut() -> Result<T, BlockError>) -> Result<T, BlockError> {
    for _ in 1..TRIES {
        if let Ok(result) = attempt() {
            return Ok(result);
        }
    }
    attempt()
}

impl Card {
    /// A Pi cannot sense a card. It can only ask, and see whether one answers.
    pub fn find() -> Option<Self> {
        slot::controllers().find_map(|mut host| {
            let identity = persevere(|| identify(&mut host)).ok()?;
            Some(Self { host, identity, is_ready: true })
        })
    }

    pub fn description(&self) -> Description {
        Description {
            controller: self.host.name(),
            hertz: self.host.card_hertz(),
            sectors: self.identity.sectors,
            product: (self.identity.serial_number >> 64) as u64,
        }
    }

    /// Runs `transfer`, and again from a fresh start if it fails.
    fn with_retry(
        &mut self,
        mut transfer: impl FnMut(&Self) -> Result<(), BlockError>,
    ) -> Result<(), BlockError> {
        persevere(|| {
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
        })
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
        timer::wait_for(CARD_PATIENCE_MICROSECONDS, || {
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
        runs.zip(data.chunks(MOST_SECTORS * SECTOR_SIZE)).try_for_each(|(sector, part)| {
            self.with_retry(|card| {
                card.start(sector, part.len(), false)?;
                card.host.write_data(part)?;
                card.await_stored()
            })
        })
    }

    /// A card that has lost its power has forgotten its address, and does not answer to it.
    fn was_taken_out(&mut self) -> Result<bool, BlockError> {
        let answers = || self.host.send(SEND_STATUS, self.identity.address).is_ok();
        if self.is_ready && (answers() || answers()) {
            return Ok(false);
        }
        self.is_ready = false;
        self.identity = persevere(|| identify(&mut self.host))?;
        self.is_ready = true;
        Ok(true)
    }
}
