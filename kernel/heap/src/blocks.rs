//! The heap's memory, cut into blocks, and what is known about each.
//!
//! Each block has two bitmaps with a bit for every granule. During a collection, *kept* marks
//! the objects that stay where they are, and *unscanned* those of them whose fields have yet to
//! be traced. Between collections both are clear.

use alloc::{vec, vec::Vec};
use core::mem::MaybeUninit;

use crate::object::{GRANULE, Place, WORD};

pub const BLOCK_SIZE: usize = 32 * 1024;
const BITMAP_WORDS: usize = BLOCK_SIZE / GRANULE / 64;
const BITMAPS_SIZE: usize = 2 * BITMAP_WORDS * WORD;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Free,
    /// Holds objects that the next collection may move.
    Movable,
    /// During a collection: was movable, and holds something that must stay.
    Pinned,
    /// During a collection: receives the copies.
    Copies,
    /// Holds cells of one size, which never move.
    Cells,
    /// Starts an object that has whole blocks to itself.
    Large,
    /// Continues one.
    LargeTail,
}

#[derive(Clone, Copy)]
pub struct Block {
    pub state: State,
    /// Whether the block is in the collector's queue of blocks with unscanned objects.
    pub queued: bool,
    /// For `Cells`, the class of cell. For `LargeTail`, how many blocks back the object starts.
    pub detail: u32,
}

#[derive(Clone, Copy)]
pub enum Bitmap {
    Kept,
    Unscanned,
}

pub struct Blocks {
    pub table: Vec<Block>,
    start: usize,
    bitmaps: usize,
    /// No block from here up has ever been used.
    pub frontier: usize,
    /// No block below this one is free.
    lowest_free: usize,
}

impl Blocks {
    pub fn new(memory: &'static mut [MaybeUninit<u8>]) -> Self {
        let count = (memory.len() - BLOCK_SIZE) / (BLOCK_SIZE + BITMAPS_SIZE);
        let start = (memory.as_mut_ptr() as usize).next_multiple_of(BLOCK_SIZE);
        let table = vec![Block { state: State::Free, queued: false, detail: 0 }; count];
        // The first is never used, since a stray copy of `start` would keep whatever was there.
        Blocks { table, start, bitmaps: start + count * BLOCK_SIZE, frontier: 0, lowest_free: 1 }
    }

    pub fn capacity(&self) -> usize {
        self.table.len() * BLOCK_SIZE
    }

    #[inline]
    pub fn address(&self, index: usize) -> usize {
        self.start + index * BLOCK_SIZE
    }

    /// Beyond the frontier for an address that is not in a used block.
    #[inline]
    pub fn index(&self, address: usize) -> usize {
        address.wrapping_sub(self.start) / BLOCK_SIZE
    }

    #[inline]
    pub fn state_at(&self, address: usize) -> State {
        self.table[self.index(address)].state
    }

    /// Takes the lowest run of `count` free blocks, and returns the first.
    pub fn take(&mut self, count: usize, state: State) -> Option<usize> {
        let is_free = |block: &Block| block.state == State::Free;
        self.lowest_free +=
            self.table[self.lowest_free..].iter().take_while(|b| !is_free(b)).count();
        let mut run = 0;
        let last = (self.lowest_free..self.table.len()).find(|&index| {
            run = if is_free(&self.table[index]) { run + 1 } else { 0 };
            run == count
        })?;
        let first = last + 1 - count;
        for (offset, block) in self.table[first..=last].iter_mut().enumerate() {
            block.state = if offset == 0 { state } else { State::LargeTail };
            block.detail = offset as u32;
        }
        while self.frontier <= last {
            self.clear(Bitmap::Kept, self.frontier);
            self.clear(Bitmap::Unscanned, self.frontier);
            self.frontier += 1;
        }
        Some(first)
    }

    pub fn release(&mut self, index: usize) {
        self.table[index].state = State::Free;
        self.lowest_free = self.lowest_free.min(index);
    }

    #[inline]
    fn bitmap(&self, bitmap: Bitmap, index: usize) -> Place {
        Place(self.bitmaps + index * BITMAPS_SIZE).word(bitmap as usize * BITMAP_WORDS)
    }

    #[inline]
    fn bit(&self, bitmap: Bitmap, address: usize) -> (Place, u64) {
        let granule = address % BLOCK_SIZE / GRANULE;
        (self.bitmap(bitmap, self.index(address)).word(granule / 64), 1 << (granule % 64))
    }

    #[inline]
    pub fn is_set(&self, bitmap: Bitmap, address: usize) -> bool {
        let (word, mask) = self.bit(bitmap, address);
        word.read() & mask != 0
    }

    #[inline]
    pub fn set(&mut self, bitmap: Bitmap, address: usize) {
        let (word, mask) = self.bit(bitmap, address);
        word.write(word.read() | mask);
    }

    pub fn clear(&mut self, bitmap: Bitmap, index: usize) {
        let words = self.bitmap(bitmap, index);
        (0..BITMAP_WORDS).for_each(|word| words.word(word).write(0));
    }

    /// Yields the addresses of a block's set bits from the lowest up, clearing them as it goes.
    /// A bit that is set meanwhile may be left for another time.
    pub fn drain(&self, bitmap: Bitmap, index: usize) -> impl Iterator<Item = usize> + use<> {
        let (words, start) = (self.bitmap(bitmap, index), self.address(index));
        let mut word = 0;
        core::iter::from_fn(move || {
            while word < BITMAP_WORDS {
                let bits = words.word(word).read();
                if bits != 0 {
                    words.word(word).write(bits & (bits - 1));
                    return Some(start + (word * 64 + bits.trailing_zeros() as usize) * GRANULE);
                }
                word += 1;
            }
            None
        })
    }
}
