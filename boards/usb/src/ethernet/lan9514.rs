//! The Pi 3B's port. Registers have the names that U-Boot's and Circle's drivers give them.

use alloc::{boxed::Box, vec::Vec};

use scute_hal::ethernet::MacAddress;

use super::{
    microchip::{Chip, Registers, address_words, behind_commands, frame_within},
    traffic::Wrapping,
};
use crate::Result;

const TX_CFG: u16 = 0x010;
const TRANSMITTER_ON: u32 = 1 << 2;

const HW_CFG: u16 = 0x014;
const LITE_RESET: u32 = 1 << 3;
/// Otherwise it answers with an empty packet, and every poll would interrupt us.
const NAK_WHEN_EMPTY: u32 = 1 << 12;

const LED_GPIO_CFG: u16 = 0x024;
const LAMPS_SHOW_LINK: u32 = 1 << 16 | 1 << 20 | 1 << 24;

const MAC_CR: u16 = 0x100;
const RECEIVE: u32 = 1 << 2;
const TRANSMIT: u32 = 1 << 3;
const PASS_ALL_MULTICAST: u32 = 1 << 19;
const FULL_DUPLEX: u32 = 1 << 20;
/// For half duplex, where it would otherwise hear what it sends.
const IGNORE_OWN: u32 = 1 << 23;
const RUNNING: u32 = RECEIVE | TRANSMIT | PASS_ALL_MULTICAST;

const ADDRH: u16 = 0x104;
const ADDRL: u16 = 0x108;

const PHY_SPECIAL_STATUS: u8 = 31;
const AGREED_FULL_DUPLEX: u16 = 1 << 4;

const LAST_SEGMENT: u32 = 1 << 12;
const FIRST_SEGMENT: u32 = 1 << 13;

const STATUS_BYTES: usize = 4;
const STATUS_ERROR: u32 = 1 << 15;
const STATUS_FILTERED: u32 = 1 << 30;

pub static CHIP: Chip = Chip {
    product: 0xec00,
    name: "LAN9514",
    phy_access: 0x114,
    phy_data: 0x118,
    start: |registers, address| Box::pin(start(registers, address)),
    suit_link: |registers| Box::pin(suit_link(registers)),
    wrapping: Wrapping { wrap, unwrap },
};

async fn start(registers: &Registers<'_>, address: MacAddress) -> Result<()> {
    registers.write(HW_CFG, LITE_RESET).await?;
    registers.await_bits(HW_CFG, LITE_RESET, 0).await?;
    let (low, high) = address_words(address);
    registers.write(ADDRL, low).await?;
    registers.write(ADDRH, high).await?;
    registers.change(HW_CFG, 0, NAK_WHEN_EMPTY).await?;
    registers.write(LED_GPIO_CFG, LAMPS_SHOW_LINK).await?;
    registers.write(MAC_CR, RUNNING | IGNORE_OWN).await?;
    registers.write(TX_CFG, TRANSMITTER_ON).await
}

/// It follows the PHY's speed by itself, but not its duplex.
async fn suit_link(registers: &Registers<'_>) -> Result<()> {
    let is_full = registers.read_phy(PHY_SPECIAL_STATUS).await? & AGREED_FULL_DUPLEX != 0;
    registers.write(MAC_CR, RUNNING | if is_full { FULL_DUPLEX } else { IGNORE_OWN }).await
}

fn wrap(frame: Vec<u8>) -> Vec<u8> {
    let length = frame.len() as u32;
    behind_commands([FIRST_SEGMENT | LAST_SEGMENT | length, length], &frame)
}

fn unwrap(transfer: Vec<u8>) -> Option<Vec<u8>> {
    let status = u32::from_le_bytes(*transfer.first_chunk()?);
    let is_good = status & (STATUS_ERROR | STATUS_FILTERED) == 0;
    frame_within(&transfer, STATUS_BYTES, status >> 16 & 0x3fff).filter(|_| is_good)
}
