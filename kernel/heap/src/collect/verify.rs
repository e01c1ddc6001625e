//! Checks the invariant that `mod.rs` states. Stress mode does so before collecting and when marking
//! ends, so that a bad store is found soon after it is made, and not as a wrong answer much later.

use alloc::{vec, vec::Vec};

use crate::bindings::bound_places;
use crate::blocks::State;
use crate::object::{GRANULE, HEADER_TAG, Kind, Place, TAG_MASK, places, traced_fields};
use crate::{Heap, Value};

/// A bit for each granule, which is set where a live object starts.
struct Starts(Vec<u64>);

impl Heap {
    /// # Panics
    /// If a block cannot be walked, if an object or an exact root holds something that is not the
    /// start of an object of the kind that its tag says, or if the barrier has missed a store.
    pub fn verify(&mut self) {
        self.close_span();
        let objects = || {
            let all = (0..self.blocks.frontier).flat_map(|index| self.blocks.objects_in(index));
            all.filter(|object| !self.blocks.is_dead(object.0))
        };
        let mut starts = Starts(vec![0; self.extent().div_ceil(64)]);
        for position in objects().map(|object| self.granule_of(object.0)) {
            starts.0[position / 64] |= 1 << (position % 64);
        }
        let known = self.remembered_fields();
        for field in objects().flat_map(traced_fields) {
            self.verify_value(field.load(), &starts);
            self.verify_barrier(field, &known);
        }
        for (bindings, roots) in self.exact_stacks() {
            let roots = places(bindings).chain(places(roots));
            roots.for_each(|root| self.verify_value(root.load(), &starts));
        }
    }

    fn granule_of(&self, address: usize) -> usize {
        address.wrapping_sub(self.blocks.address(0)) / GRANULE
    }

    /// In order.
    fn remembered_fields(&self) -> Vec<usize> {
        let bound = self.exact_stacks().flat_map(|(bindings, _)| bound_places(bindings));
        let fields = self.blocks.log.entries().chain(bound.map(|(value, _)| value));
        let mut fields: Vec<usize> = fields.map(|field| field.0).collect();
        fields.sort_unstable();
        fields
    }

    fn verify_barrier(&self, field: Place, known: &[usize]) {
        let is_young = |address| self.blocks.state_at(address) == State::Young;
        let value = field.load();
        if !value.is_immediate() && is_young(value.address()) && !is_young(field.0) {
            assert!(
                self.blocks.log.is_dirty(field.0) || known.binary_search(&field.0).is_ok(),
                "the barrier missed the store of {value:x?} at {field:x?}"
            );
        }
    }

    fn verify_value(&self, value: Value, starts: &Starts) {
        if value.is_immediate() {
            return assert!(value.0 & TAG_MASK < HEADER_TAG, "{value:x?} is not a value");
        }
        let address = value.address();
        let position = self.granule_of(address);
        let word = starts.0.get(position / 64).copied().unwrap_or(0);
        assert!(word >> (position % 64) & 1 == 1, "{value:x?} points at no object");
        let kind = (Place(address).read() & TAG_MASK == HEADER_TAG).then(|| Place(address).kind());
        let is_as_tagged = match kind {
            None => value.is_pair(),
            Some(Kind::Float) => value.is_float(),
            Some(_) => value.is_object(),
        };
        assert!(is_as_tagged, "{value:x?} has the wrong tag for {kind:?}");
    }
}
