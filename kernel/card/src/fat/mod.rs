//! The structures on the card, as Microsoft's FAT specification defines them.
//!
//! From the bottom up: `disk` caches sectors, `partition` and `layout` find the volume and its
//! parts, `table` links clusters into a `chain`, and a `folder` is a list of `slot`s that give
//! each chain a `name`. Folders make up the `tree`.

pub mod chain;
mod disk;
pub mod folder;
pub mod format;
mod layout;
pub mod name;
mod partition;
pub mod slot;
mod table;
mod tree;
pub mod volume;

fn u16_at(bytes: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}

fn u32_at(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}
