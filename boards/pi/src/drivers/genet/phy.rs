//! What the PHY has agreed with the other end of the cable (clauses 22, 28 and 40 of IEEE 802.3).
//!
//! The firmware leaves it negotiating, with its clocks set up, so it is only ever read.

use super::registers::{Hardware, PHY_COMMAND};

const READ: u32 = 2 << 26;
const FAILED: u32 = 1 << 28;
const BUSY: u32 = 1 << 29;
const BOARDS_PHY: u32 = 1 << 21;
const REGISTER_SHIFT: u32 = 16;
/// A read takes about 30 µs.
const LOOKS: usize = 100;
const MICROSECONDS_BETWEEN_LOOKS: u64 = 10;

const BASIC_STATUS: u32 = 1;
/// It stays clear after a break until it has been read.
const LINK_IS_UP: u16 = 1 << 2;
const OUR_OFFER: u32 = 4;
const THEIR_OFFER: u32 = 5;
const OUR_GIGABIT_OFFER: u32 = 9;
/// It has the same bits as ours, two places higher.
const THEIR_GIGABIT_OFFER: u32 = 10;

/// Numbered as the controller has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Speed {
    Ten = 0,
    Hundred = 1,
    Thousand = 2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub speed: Speed,
    pub is_full_duplex: bool,
}

fn read(hardware: &mut impl Hardware, register: u32) -> Option<u16> {
    let command = READ | BOARDS_PHY | register << REGISTER_SHIFT;
    hardware.write(PHY_COMMAND, command);
    hardware.write(PHY_COMMAND, command | BUSY);
    let mut looks = (0..LOOKS).map(|_| {
        hardware.pause(MICROSECONDS_BETWEEN_LOOKS);
        hardware.read(PHY_COMMAND)
    });
    let answer = looks.find(|answer| answer & BUSY == 0)?;
    (answer & FAILED == 0).then_some(answer as u16)
}

pub fn has_link(hardware: &mut impl Hardware) -> bool {
    read(hardware, BASIC_STATUS).is_some_and(|status| status & LINK_IS_UP != 0)
}

/// The best that both ends offer.
pub fn agreed(hardware: &mut impl Hardware) -> Option<Link> {
    let gigabit = read(hardware, OUR_GIGABIT_OFFER)? & read(hardware, THEIR_GIGABIT_OFFER)? >> 2;
    let slower = read(hardware, OUR_OFFER)? & read(hardware, THEIR_OFFER)?;
    let choices = [
        (gigabit & 1 << 9, Speed::Thousand, true),
        (gigabit & 1 << 8, Speed::Thousand, false),
        (slower & 1 << 8, Speed::Hundred, true),
        (slower & 1 << 7, Speed::Hundred, false),
        (slower & 1 << 6, Speed::Ten, true),
    ];
    let best = choices.into_iter().find(|&(offer, ..)| offer != 0);
    let (_, speed, is_full_duplex) = best.unwrap_or((0, Speed::Ten, false));
    Some(Link { speed, is_full_duplex })
}
