//! The structures on the card, as Microsoft's FAT specification defines them.
//!
//! From the bottom up: `disk` caches sectors, `partition` and `layout` find the volume and its
//! parts, `table` links clusters into a `chain`, and `space` finds free ones. A `folder` is a list
//! of `slot`s that give each chain a `name`, and folders make up the `tree`. The `volume` holds
//! all this together, remembers what is `recent`, and makes a `survey` before its first write.

pub mod chain;
mod cluster_set;
mod disk;
pub mod folder;
pub mod format;
mod layout;
pub mod name;
mod partition;
mod recent;
pub mod slot;
mod space;
mod survey;
mod table;
mod tree;
pub mod volume;

fn u16_at(bytes: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}

fn u32_at(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}
