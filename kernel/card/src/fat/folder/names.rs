//! Where in a folder each name is. Only hashes are kept, so the largest folder takes a megabyte.

use super::Entry;
use crate::fat::name;
use alloc::collections::BTreeSet;
use core::ops::Range;

/// The hash of a long or short name, and the first and last slots of its entry.
type Key = (u32, u16, u16);

#[derive(Default)]
pub struct Names(BTreeSet<Key>);

impl Names {
    pub fn add(&mut self, entry: &Entry) {
        self.0.extend(keys(entry));
    }

    pub fn remove(&mut self, entry: &Entry) {
        for key in keys(entry) {
            self.0.remove(&key);
        }
    }

    /// The place of every entry called `name`, and once in a while that of another.
    pub fn likely_places(&self, name: &str) -> impl Iterator<Item = Range<usize>> {
        let hash = hash(name);
        let keys = self.0.range((hash, 0, 0)..=(hash, u16::MAX, u16::MAX));
        keys.map(|&(_, first, last)| usize::from(first)..usize::from(last) + 1)
    }
}

fn keys(entry: &Entry) -> [Key; 2] {
    let (first, last) = (entry.place.start as u16, (entry.place.end - 1) as u16);
    [&entry.name, &entry.short_name].map(|name| (hash(name), first, last))
}

/// FNV-1a, a letter at a time.
fn hash(name: &str) -> u32 {
    name::without_case(name)
        .fold(0x811c_9dc5, |hash, letter| (hash ^ u32::from(letter)).wrapping_mul(0x0100_0193))
}
