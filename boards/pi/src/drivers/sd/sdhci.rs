//! The SD host controller (chapter 5; SD Host Controller Simplified Specification 3.00), polled.

use scute_hal::{BlockError, SECTOR_SIZE};
use tock_registers::{
    RegisterLongName,
    fields::{Field, FieldValue},
    interfaces::{Readable, Writeable},
    registers::ReadWrite,
};

use super::{CARD_PATIENCE_MICROSECONDS, registers::*};
use crate::{chip::Device, drivers::timer};

/// A card must be spoken to slowly until it has been identified.
const IDENTIFICATION_HERTZ: u32 = 400_000;
const CONTROLLER_PATIENCE_MICROSECONDS: u64 = 100_000;
const SETTLE_MICROSECONDS: u64 = 2_000;
pub const MOST_SECTORS: usize = 0xffff;

/// A command's number, and the form of its reply.
#[derive(Clone, Copy)]
pub struct Command(pub u32, pub Reply);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reply {
    None,
    Short,
    ShortWithoutCrc,
    ShortThenBusy,
    Long,
}

pub struct Sdhci {
    registers: &'static Registers,
    device: Device,
    base_hertz: u32,
    card_hertz: u32,
}

impl Sdhci {
    pub fn new(device: Device, base_hertz: u32) -> Self {
        assert!(matches!(device, Device::Emmc | Device::Emmc2));
        // SAFETY: both of these controllers have the layout of `Registers`.
        let registers = unsafe { device.registers() };
        Self { registers, device, base_hertz, card_hertz: IDENTIFICATION_HERTZ }
    }

    pub fn name(&self) -> &'static str {
        if self.device == Device::Emmc2 { "EMMC2" } else { "EMMC" }
    }

    pub fn card_hertz(&self) -> u32 {
        self.card_hertz
    }

    /// The Pi 3's controller can lose a write that comes within two card clocks of the last.
    fn set<R: RegisterLongName>(&self, register: &ReadWrite<u32, R>, value: impl Into<u32>) {
        register.set(value.into());
        timer::spin(2_400_000_000 / u64::from(self.card_hertz));
    }

    fn change<R: RegisterLongName>(&self, register: &ReadWrite<u32, R>, to: FieldValue<u32, R>) {
        self.set(register, to.modify(register.get()));
    }

    fn await_clock_register(
        &self,
        state: FieldValue<u32, CLOCK::Register>,
    ) -> Result<(), BlockError> {
        let is_reached = || self.registers.clock.matches_all(state);
        timer::wait_for(CONTROLLER_PATIENCE_MICROSECONDS, is_reached).ok_or(BlockError::NoAnswer)
    }

    /// Leaves a one-bit bus running at the speed for identification.
    pub fn reset(&mut self) -> Result<(), BlockError> {
        let registers = self.registers;
        self.card_hertz = IDENTIFICATION_HERTZ;
        self.set(&registers.clock, CLOCK::RESET::All);
        self.await_clock_register(CLOCK::RESET::CLEAR)?;
        if self.device == Device::Emmc2 {
            self.change(&registers.host, HOST::POWER::On3V3);
            timer::sleep(SETTLE_MICROSECONDS);
        }
        self.set(&registers.host2, 0u32);
        self.set_clock(IDENTIFICATION_HERTZ)?;
        self.set(&registers.events_interrupting, 0u32);
        self.set(&registers.events_shown, EVENT::CARD_INTERRUPT::CLEAR.modify(u32::MAX));
        Ok(())
    }

    pub fn set_clock(&mut self, hertz: u32) -> Result<(), BlockError> {
        let clock = &self.registers.clock;
        let divisor = self.base_hertz.div_ceil(2 * hertz).min(0x3ff);
        self.change(clock, CLOCK::TO_CARD::CLEAR);
        self.set(
            clock,
            CLOCK::INTERNAL::SET
                + CLOCK::DIVISOR_HIGH.val(divisor >> 8)
                + CLOCK::DIVISOR_LOW.val(divisor & 0xff)
                + CLOCK::DATA_TIMEOUT::Longest,
        );
        self.await_clock_register(CLOCK::STABLE::SET)?;
        self.change(clock, CLOCK::TO_CARD::SET);
        self.card_hertz = self.base_hertz / (2 * divisor);
        timer::sleep(SETTLE_MICROSECONDS);
        Ok(())
    }

    pub fn use_four_bits(&self) {
        self.change(&self.registers.host, HOST::FOUR_BITS::SET);
    }

    /// Waits for a step of a transfer, which takes as long as the card needs.
    fn await_card(&self, event: Field<u32, EVENT::Register>) -> Result<(), BlockError> {
        self.await_event(event, CARD_PATIENCE_MICROSECONDS)
    }

    /// Waits for `event` and clears it.
    fn await_event(
        &self,
        event: Field<u32, EVENT::Register>,
        patience: u64,
    ) -> Result<(), BlockError> {
        let events = &self.registers.events;
        let has_outcome = || events.any_matching_bits_set(event.val(1) + EVENT::ERROR::SET);
        timer::wait_for(patience, has_outcome).ok_or(BlockError::NoAnswer)?;
        let seen = events.extract();
        if seen.is_set(EVENT::COMMAND_TIMEOUT) {
            // Silence can be an answer, as from an old card, so get ready for the next command.
            self.change(&self.registers.clock, CLOCK::RESET::CommandLine);
            self.await_clock_register(CLOCK::RESET::CLEAR)?;
            return Err(BlockError::NoAnswer);
        } else if seen.is_set(EVENT::ERROR) {
            return Err(BlockError::Failed);
        }
        self.set(events, event.val(1));
        Ok(())
    }

    fn issue(
        &self,
        Command(index, reply): Command,
        argument: u32,
        transfer: FieldValue<u32, COMMAND::Register>,
    ) -> Result<u32, BlockError> {
        let reply = match reply {
            Reply::None => COMMAND::REPLY::None,
            Reply::Short => COMMAND::REPLY::Short + COMMAND::CHECK_CRC::SET,
            Reply::ShortWithoutCrc => COMMAND::REPLY::Short,
            Reply::ShortThenBusy => COMMAND::REPLY::ShortThenBusy + COMMAND::CHECK_CRC::SET,
            Reply::Long => COMMAND::REPLY::Long + COMMAND::CHECK_CRC::SET,
        };
        self.set(&self.registers.events, u32::MAX);
        self.set(&self.registers.argument, argument);
        self.set(&self.registers.command, COMMAND::INDEX.val(index) + reply + transfer);
        // A card replies within 64 of its clocks, or not at all.
        self.await_event(EVENT::COMMAND_DONE, CONTROLLER_PATIENCE_MICROSECONDS)?;
        Ok(self.registers.reply[0].get())
    }

    /// Sends a command that moves no data, and returns its short reply.
    pub fn send(&self, command: Command, argument: u32) -> Result<u32, BlockError> {
        let reply = self.issue(command, argument, COMMAND::HAS_DATA::CLEAR)?;
        if command.1 == Reply::ShortThenBusy {
            self.await_card(EVENT::DATA_DONE)?;
        }
        Ok(reply)
    }

    /// The last long reply, shifted back to make up for the checksum that the controller drops.
    pub fn long_reply(&self) -> u128 {
        let words = self.registers.reply.iter().rev();
        words.fold(0, |reply, word| reply << 32 | u128::from(word.get())) << 8
    }

    /// Sends a command that `read_data` or `write_data` must follow, and returns its reply.
    pub fn start_transfer(
        &self,
        command: Command,
        address: u32,
        sectors: usize,
        from_card: bool,
    ) -> Result<u32, BlockError> {
        let blocks = BLOCKS::SIZE.val(SECTOR_SIZE as u32) + BLOCKS::COUNT.val(sectors as u32);
        self.set(&self.registers.blocks, blocks);
        let mut transfer = COMMAND::HAS_DATA::SET + COMMAND::FROM_CARD.val(from_card.into());
        if sectors > 1 {
            transfer += COMMAND::MANY_BLOCKS::SET
                + COMMAND::COUNT_BLOCKS::SET
                + COMMAND::AFTERWARDS::StopTransmission;
        }
        self.issue(command, address, transfer)
    }

    pub fn read_data(&self, buffer: &mut [u8]) -> Result<(), BlockError> {
        for sector in buffer.chunks_exact_mut(SECTOR_SIZE) {
            self.await_card(EVENT::READ_READY)?;
            for word in sector.as_chunks_mut().0 {
                *word = self.registers.data.get().to_le_bytes();
            }
        }
        self.await_card(EVENT::DATA_DONE)
    }

    pub fn write_data(&self, data: &[u8]) -> Result<(), BlockError> {
        for sector in data.chunks_exact(SECTOR_SIZE) {
            self.await_card(EVENT::WRITE_READY)?;
            for &word in sector.as_chunks().0 {
                self.registers.data.set(u32::from_le_bytes(word));
            }
        }
        self.await_card(EVENT::DATA_DONE)
    }
}
