//! Checks the invariant that `collect.rs` states. Stress mode does so before collecting, so that a
//! bad store is found soon after it is made, and not as a wrong answer much later.

use crate::blocks::{BLOCK_SIZE, Bitmap, State};
use crate::object::{HEADER_TAG, Kind, Place, TAG_MASK, size_from, traced_fields};
use crate::{Heap, Value};

impl Heap {
    /// # Panics
    /// If a block cannot be walked, or an object or an exact root holds something that is not the
    /// start of an object of the kind that its tag says.
    pub fn verify(&mut self) {
        self.close_span();
        // Between collections this bitmap is free, so it can mark where objects start.
        for index in 0..self.blocks.frontier {
            for object in self.objects_in(index) {
                self.blocks.set(Bitmap::Kept, object.0);
            }
        }
        for object in (0..self.blocks.frontier).flat_map(|index| self.objects_in(index)) {
            traced_fields(object).for_each(|field| self.verify_value(field.load()));
        }
        self.exact_roots().for_each(|root| self.verify_value(root.load()));
        (0..self.blocks.frontier).for_each(|index| self.blocks.clear(Bitmap::Kept, index));
    }

    fn objects_in(&self, index: usize) -> impl Iterator<Item = Place> + use<> {
        let start = self.blocks.address(index);
        let block = self.blocks.table[index];
        let (end, cell) = match block.state {
            State::Free | State::LargeTail => (start, None),
            State::Movable => (start + BLOCK_SIZE, None),
            State::Cells => {
                (start + BLOCK_SIZE, Some(crate::fixed::cell_size(block.detail as usize)))
            }
            State::Large => (start + BLOCK_SIZE, Some(BLOCK_SIZE)),
            State::Pinned | State::Copies => panic!("a collection has left block {index} unswept"),
        };
        let next = move |&object: &usize| {
            let next = object + cell.unwrap_or_else(|| size_from(Place(object).read()));
            assert!(next <= end, "the object at {object:#x} overruns its block");
            (next < end).then_some(next)
        };
        let objects = core::iter::successors((start < end).then_some(start), next);
        objects.map(Place).filter(|object| !object.is_filler())
    }

    fn verify_value(&self, value: Value) {
        if value.is_immediate() {
            return assert!(value.0 & TAG_MASK < HEADER_TAG, "{value:x?} is not a value");
        }
        let address = value.address();
        let is_an_object = self.blocks.index(address) < self.blocks.frontier
            && self.blocks.is_set(Bitmap::Kept, address);
        assert!(is_an_object, "{value:x?} points at no object");
        let kind = (Place(address).read() & TAG_MASK == HEADER_TAG).then(|| Place(address).kind());
        let is_as_tagged = match kind {
            None => value.is_pair(),
            Some(Kind::Float) => value.is_float(),
            Some(_) => value.is_object(),
        };
        assert!(is_as_tagged, "{value:x?} has the wrong tag for {kind:?}");
    }
}
