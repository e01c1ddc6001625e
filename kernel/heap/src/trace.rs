//! Finding every live object, without recursion.
//!
//! An object that is reached is either *copied* to a fresh block, or *kept* where it is. Copies
//! are scanned in the order they were made (Cheney). Kept objects wait in their block's bitmap.
//! An object is kept when it never moves, when the machine stack may point at it, or when there
//! is no block left to copy it to, so tracing needs no spare memory and cannot fail.

use alloc::vec::Vec;

use crate::blocks::{BLOCK_SIZE, Bitmap, Blocks, State};
use crate::object::{
    FORWARD_TAG, GRANULE, HEADER_TAG, Place, TAG_MASK, WORD, size_from, traced_fields,
};

pub struct Tracer<'a> {
    blocks: &'a mut Blocks,
    /// The blocks that receive copies, in order, and the free part of the last.
    copies: Vec<usize>,
    free: usize,
    end: usize,
    /// The next copy to scan, and the position of its block in `copies`.
    scan: usize,
    scan_block: usize,
    /// Blocks with kept objects to scan.
    queue: Vec<usize>,
    out_of_blocks: bool,
}

impl<'a> Tracer<'a> {
    pub fn new(blocks: &'a mut Blocks) -> Self {
        let (copies, queue) = (Vec::new(), Vec::new());
        Tracer {
            blocks,
            copies,
            free: 0,
            end: 0,
            scan: 0,
            scan_block: 0,
            queue,
            out_of_blocks: false,
        }
    }

    /// Keeps every object of a block that has a suspect pointer into it. The suspects arrive in
    /// the *kept* bitmap, which leaves holding the starts of objects.
    pub fn resolve_pins(&mut self, index: usize) {
        let is_movable = self.blocks.table[index].state == State::Pinned;
        let mut start = self.blocks.address(index);
        for suspect in self.blocks.drain(Bitmap::Kept, index).collect::<Vec<usize>>() {
            if !is_movable {
                start = suspect;
            }
            while start + size_from(Place(start).read()) <= suspect {
                start += size_from(Place(start).read());
            }
            if !Place(start).is_filler() {
                self.keep(start);
            }
        }
    }

    #[inline]
    pub fn keep(&mut self, address: usize) {
        if self.blocks.is_set(Bitmap::Kept, address) {
            return;
        }
        self.blocks.set(Bitmap::Kept, address);
        self.blocks.set(Bitmap::Unscanned, address);
        let index = self.blocks.index(address);
        if !core::mem::replace(&mut self.blocks.table[index].queued, true) {
            self.queue.push(index);
        }
    }

    /// Traces the value at `place`, and updates it if its object moves.
    #[inline(always)]
    pub fn visit(&mut self, place: Place) {
        let value = place.load();
        if value.is_immediate() {
            return;
        }
        let address = value.address();
        match self.blocks.state_at(address) {
            State::Movable => {}
            State::Pinned if !self.blocks.is_set(Bitmap::Kept, address) => {}
            State::Pinned | State::Copies => return,
            State::Free => panic!("a value that the collector could not see was kept"),
            _ => return self.keep(address),
        }
        let old = Place(address);
        let first = old.read();
        let new = if first & TAG_MASK == FORWARD_TAG {
            (first - FORWARD_TAG) as usize
        } else if value.is_pair() && self.free != self.end {
            // The common case, spelt out for speed.
            let new = Place(self.free);
            self.free += GRANULE;
            new.write(first);
            new.word(1).write(old.word(1).read());
            old.write(new.0 as u64 + FORWARD_TAG);
            new.0
        } else if self.out_of_blocks {
            return self.keep_in_place(address);
        } else {
            self.copy(old)
        };
        place.write(value.moved_to(new).0);
    }

    #[inline(always)]
    fn keep_in_place(&mut self, address: usize) {
        let index = self.blocks.index(address);
        self.blocks.table[index].state = State::Pinned;
        self.keep(address);
    }

    #[inline(never)]
    fn copy(&mut self, old: Place) -> usize {
        let size = size_from(old.read());
        if self.end - self.free < size && !self.next_copy_block() {
            self.keep_in_place(old.0);
            return old.0;
        }
        let new = Place(self.free);
        self.free += size;
        (0..size / WORD).for_each(|word| new.word(word).write(old.word(word).read()));
        old.write(new.0 as u64 + FORWARD_TAG);
        new.0
    }

    fn next_copy_block(&mut self) -> bool {
        let Some(index) = self.blocks.take(1, State::Copies) else {
            self.out_of_blocks = true;
            return false;
        };
        Place(self.free).fill(self.end - self.free);
        self.free = self.blocks.address(index);
        self.end = self.free + BLOCK_SIZE;
        if self.copies.is_empty() {
            self.scan = self.free;
        }
        self.copies.push(index);
        true
    }

    /// Traces the fields of the object at `place`, and returns its size.
    #[inline(always)]
    fn scan_object(&mut self, place: Place) -> usize {
        let first = place.read();
        if first & TAG_MASK != HEADER_TAG {
            self.visit(place);
            self.visit(place.word(1));
            return GRANULE;
        }
        traced_fields(place).for_each(|field| self.visit(field));
        size_from(first)
    }

    fn scan_copies(&mut self) {
        while let Some(&index) = self.copies.get(self.scan_block) {
            let (mut scan, end) = (self.scan, self.blocks.address(index) + BLOCK_SIZE);
            while scan != end && scan != self.free {
                scan += self.scan_object(Place(scan));
            }
            self.scan = scan;
            let Some(&next) = self.copies.get(self.scan_block + 1) else { return };
            (self.scan, self.scan_block) = (self.blocks.address(next), self.scan_block + 1);
        }
    }

    /// Traces all that can be reached from what has been visited or kept, and returns the bytes
    /// that the copies take.
    pub fn finish(mut self) -> usize {
        loop {
            self.scan_copies();
            let Some(index) = self.queue.pop() else { break };
            self.blocks.table[index].queued = false;
            for address in self.blocks.drain(Bitmap::Unscanned, index) {
                self.scan_object(Place(address));
            }
        }
        Place(self.free).fill(self.end - self.free);
        self.copies.len() * BLOCK_SIZE - (self.end - self.free)
    }
}
