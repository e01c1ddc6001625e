//! Which slots of a folder are free, and where a new entry should go.
//!
//! An entry within one sector appears with one write, so that is where it goes. Only the very
//! longest names cannot, and they get two empty sectors.

use super::SECTOR_SLOTS;
use alloc::{collections::BTreeSet, vec::Vec};
use core::ops::Range;

type InUse = [bool; SECTOR_SLOTS];

#[derive(Default)]
pub struct Room {
    sectors: Vec<InUse>,
    /// The length and the first slot of each sector's longest gap.
    gaps: BTreeSet<(usize, usize)>,
}

impl Room {
    /// Adds free slots until there are `capacity` in all.
    pub fn extend_to(&mut self, capacity: usize) {
        for sector in self.sectors.len()..capacity / SECTOR_SLOTS {
            self.sectors.push(InUse::default());
            self.gaps.insert(self.longest_gap(sector));
        }
    }

    /// The first slot of the tightest gap for `count` slots, and the earliest of its size.
    pub fn find(&self, count: usize) -> Option<usize> {
        let mut starts = self.gaps.range((count.min(SECTOR_SLOTS), 0)..).map(|&(_, start)| start);
        starts.find(|start| {
            count <= SECTOR_SLOTS || self.gaps.contains(&(SECTOR_SLOTS, start + SECTOR_SLOTS))
        })
    }

    pub fn take(&mut self, place: Range<usize>) {
        self.mark(place, true);
    }

    pub fn release(&mut self, place: Range<usize>) {
        self.mark(place, false);
    }

    fn mark(&mut self, place: Range<usize>, in_use: bool) {
        let sectors = place.start / SECTOR_SLOTS..place.end.div_ceil(SECTOR_SLOTS);
        for sector in sectors.clone() {
            self.gaps.remove(&self.longest_gap(sector));
        }
        self.sectors.as_flattened_mut()[place].fill(in_use);
        for sector in sectors {
            self.gaps.insert(self.longest_gap(sector));
        }
    }

    fn longest_gap(&self, sector: usize) -> (usize, usize) {
        let mut start = sector * SECTOR_SLOTS;
        let mut longest = (0, start);
        for gap in self.sectors[sector].split(|&in_use| in_use) {
            if gap.len() > longest.0 {
                longest = (gap.len(), start);
            }
            start += gap.len() + 1;
        }
        longest
    }
}
