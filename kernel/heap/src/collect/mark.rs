//! Marking the old objects that are alive, a little at a time.
//!
//! To *shade* an object is to mark it, and note that its fields have yet to be looked at. The
//! program may change them meanwhile, but the barrier has whatever it stores shaded too.

use alloc::vec::Vec;
use core::ops::Range;

use super::pins::Backlog;
use crate::Value;
use crate::blocks::{BLOCK_SIZE, Bitmap, Blocks, State};
use crate::object::{GRANULE, Place, field_span, places, size_from};

/// It has room for all the objects of one block of the backlog, and a slice's worth more.
const STACK_DEPTH: usize = 2 * BLOCK_SIZE / GRANULE;
/// The bytes of a long vector that are looked at before what they lead to.
const SLICE: usize = 2048;

#[derive(Default)]
pub struct Marker {
    /// Fields that have yet to be looked at.
    stack: Vec<Range<usize>>,
    /// The shaded objects that the stack has no room for.
    pub backlog: Backlog,
    /// The bytes of the objects that have been on the stack.
    pub marked: usize,
}

impl Marker {
    /// With no stack, it would work from the backlog alone.
    pub fn new() -> Marker {
        let mut marker = Marker::default();
        let _ = marker.stack.try_reserve_exact(STACK_DEPTH);
        marker
    }

    #[inline(always)]
    pub fn shade(&mut self, blocks: &mut Blocks, value: Value) {
        if value.is_immediate() {
            return;
        }
        let address = value.address();
        let is_young = matches!(blocks.state_at(address), State::Young | State::Pinned);
        if is_young || !blocks.set(Bitmap::Kept, address) {
            return;
        }
        if self.stack.len() == self.stack.capacity() {
            self.backlog.add(blocks, address);
        } else if value.is_pair() {
            self.marked += GRANULE;
            self.stack.push(address..address + GRANULE);
        } else {
            self.push(Place(address));
        }
    }

    #[inline(never)]
    fn push(&mut self, object: Place) {
        self.marked += size_from(object.read());
        self.stack.push(field_span(object));
    }

    /// The common case, spelt out for speed: two fields, and some way along the list that the second
    /// starts. Gives the work that it did.
    #[inline(always)]
    fn follow_pairs(&mut self, blocks: &mut Blocks, mut pair: Place) -> isize {
        let mut followed = 0;
        loop {
            self.shade(blocks, pair.load());
            let rest = pair.word(1).load();
            if !rest.is_pair() || followed == SLICE {
                self.shade(blocks, rest);
                break;
            }
            pair = Place(rest.address());
            if blocks.state_at(pair.0) != State::Old || !blocks.set(Bitmap::Kept, pair.0) {
                break;
            }
            followed += GRANULE;
        }
        self.marked += followed;
        2 * (GRANULE + followed) as isize
    }

    /// Looks at about so many bytes of fields, and takes them from `work`. Says whether no shaded
    /// object is left.
    pub fn run(&mut self, blocks: &mut Blocks, work: &mut isize) -> bool {
        let mut left = *work;
        while left > 0 {
            let Some(mut fields) = self.stack.pop() else {
                let Some(objects) = self.backlog.take(blocks) else { break };
                objects.for_each(|address| self.push(Place(address)));
                continue;
            };
            if fields.end - fields.start == GRANULE {
                left -= self.follow_pairs(blocks, Place(fields.start));
                continue;
            }
            if fields.end - fields.start > SLICE {
                self.stack.push(fields.start + SLICE..fields.end);
                fields.end = fields.start + SLICE;
            }
            left -= (GRANULE + fields.end - fields.start) as isize;
            for field in places(fields) {
                self.shade(blocks, field.load());
            }
        }
        *work = left;
        left > 0
    }
}
