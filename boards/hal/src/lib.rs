//! What Scute needs from a board. `boards/pi` supplies it on a Raspberry Pi and
//! `boards/hosted` on the desktop.

#![no_std]
#![forbid(unsafe_code)]

mod block;

pub use block::{BlockDevice, BlockError, SECTOR_SIZE};
