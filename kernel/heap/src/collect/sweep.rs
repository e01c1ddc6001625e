//! Freeing what a block has that was not kept.

use core::ops::Range;

use crate::Heap;
use crate::blocks::{BLOCK_SIZE, Bitmap, State};
use crate::object::{Place, places, size_from};
use crate::spans::Holes;
use crate::value::PAIR_TAG;

/// A pair at an address that no machine has.
const POISON: u64 = 0x0dea_dbee_f000_0000 + PAIR_TAG;

impl Heap {
    /// Gives the bytes that are still in use.
    pub(super) fn sweep(&mut self, index: usize) -> usize {
        self.blocks.table[index].is_unswept = false;
        match self.blocks.table[index].state {
            State::Free | State::LargeTail => 0,
            State::Young | State::Pinned | State::Old => self.sweep_small_into_old(index),
            State::Cells => self.sweep_cells(index),
            State::Large => self.sweep_large(index),
        }
    }

    /// Makes a hole of each gap between the kept objects.
    pub(super) fn sweep_small(&mut self, index: usize, holes: &mut Holes) -> usize {
        let room = self.blocks.room(index);
        let mut gap = room.start;
        let mut kept = 0;
        let mut free = |gap: Range<usize>| {
            self.poison(gap.clone());
            holes.add(gap);
        };
        if self.blocks.table[index].state != State::Young {
            for address in self.blocks.drain(Bitmap::Kept, index) {
                if gap != address {
                    free(gap..address);
                }
                let size = size_from(Place(address).read());
                gap = address + size;
                kept += size;
            }
        }
        free(gap..room.end);
        kept
    }

    pub(super) fn sweep_small_into_old(&mut self, index: usize) -> usize {
        let mut holes = core::mem::take(&mut self.old.holes);
        let kept = self.sweep_small(index, &mut holes);
        if kept == 0 {
            holes.take();
            self.free_block(index);
        } else {
            self.blocks.set_state(index, State::Old);
        }
        self.old.holes = holes;
        kept
    }

    fn sweep_large(&mut self, index: usize) -> usize {
        let run = self.blocks.run_from(index);
        if self.blocks.drain(Bitmap::Kept, index).next().is_some() {
            return run.len() * BLOCK_SIZE;
        }
        run.for_each(|index| self.free_block(index));
        0
    }

    pub(crate) fn free_block(&mut self, index: usize) {
        self.poison(self.blocks.address(index)..self.blocks.address(index + 1));
        self.blocks.release(index);
    }

    #[inline]
    pub(crate) fn poison(&self, freed: Range<usize>) {
        if self.collector.pace.is_stressed() {
            places(freed).for_each(|place| place.write(POISON));
        }
    }
}
