//! The Pi 3B+'s port, which is the Ethernet half of its LAN7515. Registers have the names that
//! Circle's driver gives them.

use alloc::{boxed::Box, vec::Vec};

use scute_hal::ethernet::{LONGEST_FRAME, MacAddress};

use super::{
    microchip::{Chip, Registers, address_words, behind_commands, frame_within},
    traffic::Wrapping,
};
use crate::Result;

const HW_CFG: u16 = 0x010;
const LITE_RESET: u32 = 1 << 1;
const SEVERAL_FRAMES_A_TRANSFER: u32 = 1 << 4;
const BOTH_LAMPS: u32 = 1 << 20 | 1 << 21;

const PMT_CTL: u16 = 0x014;
const PHY_RESET: u32 = 1 << 4;
const READY: u32 = 1 << 7;

const USB_CFG0: u16 = 0x080;
const CAP_BURSTS: u32 = 1 << 5;
/// Otherwise it answers with an empty packet, and every poll would interrupt us.
const NAK_WHEN_EMPTY: u32 = 1 << 6;

const BURST_CAP: u16 = 0x090;
const BULK_IN_DLY: u16 = 0x094;
const USUAL_DELAY: u32 = 0x800;

const RFE_CTL: u16 = 0x0b0;
const PASS_OWN_ADDRESS: u32 = 1 << 1;
const PASS_MULTICAST: u32 = 1 << 9;
const PASS_BROADCAST: u32 = 1 << 10;

const FCT_RX_CTL: u16 = 0x0c0;
const FCT_TX_CTL: u16 = 0x0c4;
const FIFO_ON: u32 = 1 << 31;
const FCT_RX_FIFO_END: u16 = 0x0c8;
const FCT_TX_FIFO_END: u16 = 0x0cc;
/// Of 512 bytes, in each FIFO.
const FIFO_BLOCKS: u32 = 24;
const FCT_FLOW: u16 = 0x0d0;

const MAC_CR: u16 = 0x100;
const FOLLOW_SPEED_AND_DUPLEX: u32 = 1 << 11 | 1 << 12;
const MAC_RX: u16 = 0x104;
const LONGEST_SHIFT: u32 = 16;
const MAC_TX: u16 = 0x108;
const MAC_ON: u32 = 1 << 0;
const FLOW: u16 = 0x10c;
const RX_ADDRH: u16 = 0x118;
const RX_ADDRL: u16 = 0x11c;

/// The first entry of the table of addresses to pass.
const MAF_HI: u16 = 0x400;
const MAF_LO: u16 = 0x404;
const ENTRY_IS_VALID: u32 = 1 << 31;

const PHY_LAMP_MODES: u8 = 29;
/// The orange lamp for a gigabit link, and the green for a slower one.
const LAMPS_BY_SPEED: u16 = 0x61;

const ADD_CHECKSUM: u32 = 1 << 22;
const STATUS_BYTES: usize = 10;
const STATUS_ERROR: u32 = 1 << 22;

pub static CHIP: Chip = Chip {
    product: 0x7800,
    name: "LAN7800",
    phy_access: 0x120,
    phy_data: 0x124,
    start: |registers, address| Box::pin(start(registers, address)),
    suit_link: |_| Box::pin(async { Ok(()) }),
    wrapping: Wrapping { wrap, unwrap },
};

async fn start(registers: &Registers<'_>, address: MacAddress) -> Result<()> {
    registers.change(HW_CFG, 0, LITE_RESET).await?;
    registers.await_bits(HW_CFG, LITE_RESET, 0).await?;
    let (low, high) = address_words(address);
    let settings = [
        (RX_ADDRL, low),
        (RX_ADDRH, high),
        (MAF_LO, low),
        (MAF_HI, high | ENTRY_IS_VALID),
        (BURST_CAP, FIFO_BLOCKS),
        (BULK_IN_DLY, USUAL_DELAY),
        (FCT_RX_FIFO_END, FIFO_BLOCKS - 1),
        (FCT_TX_FIFO_END, FIFO_BLOCKS - 1),
        (FLOW, 0),
        (FCT_FLOW, 0),
    ];
    for (register, value) in settings {
        registers.write(register, value).await?;
    }
    registers.change(HW_CFG, SEVERAL_FRAMES_A_TRANSFER, BOTH_LAMPS).await?;
    registers.change(USB_CFG0, 0, CAP_BURSTS | NAK_WHEN_EMPTY).await?;
    registers.change(RFE_CTL, 0, PASS_OWN_ADDRESS | PASS_MULTICAST | PASS_BROADCAST).await?;

    registers.change(PMT_CTL, 0, PHY_RESET).await?;
    registers.await_bits(PMT_CTL, PHY_RESET | READY, READY).await?;
    let lamps = registers.read_phy(PHY_LAMP_MODES).await?;
    registers.write_phy(PHY_LAMP_MODES, lamps & 0xff00 | LAMPS_BY_SPEED).await?;
    registers.change(MAC_CR, 0, FOLLOW_SPEED_AND_DUPLEX).await?;

    registers.change(MAC_TX, 0, MAC_ON).await?;
    registers.change(FCT_TX_CTL, 0, FIFO_ON).await?;
    let longest_with_checksum = LONGEST_FRAME as u32 + 4;
    registers
        .change(MAC_RX, 0x3fff << LONGEST_SHIFT, longest_with_checksum << LONGEST_SHIFT | MAC_ON)
        .await?;
    registers.change(FCT_RX_CTL, 0, FIFO_ON).await
}

fn wrap(frame: Vec<u8>) -> Vec<u8> {
    behind_commands([frame.len() as u32 | ADD_CHECKSUM, 0], &frame)
}

fn unwrap(transfer: Vec<u8>) -> Option<Vec<u8>> {
    let status = u32::from_le_bytes(*transfer.first_chunk()?);
    frame_within(&transfer, STATUS_BYTES, status & 0x3fff).filter(|_| status & STATUS_ERROR == 0)
}
