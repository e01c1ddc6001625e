//! The collector: mostly copying, with the machine stacks as ambiguous roots.
//!
//! The invariant: between collections, every block can be walked from its start, and every
//! value in any object there, dead or alive, is valid. A word on the machine stack that merely
//! looks like a pointer can therefore keep garbage, but can do no harm.
//!
//! A collection pins what the stack may point at, traces from the pins and the exact roots
//! (`trace.rs`), and sweeps. A block with nothing kept in it is freed whole; the gaps round the
//! objects of a pinned block become holes to allocate from.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use crate::blocks::{BLOCK_SIZE, Bitmap, State};
use crate::object::{Place, WORD, size_from};
use crate::trace::Tracer;
use crate::value::PAIR_TAG;
use crate::{Heap, MachineStack};

/// A pair at an address that no machine has.
const POISON: u64 = 0x0dea_dbee_f000_0000 + PAIR_TAG;
/// Under stress, one collection in so many starts with `verify`.
const VERIFYING_PERIOD: u64 = 8;

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub collections: u64,
    /// The bytes that survived the last collection.
    pub live: usize,
    pub capacity: usize,
    /// All the time spent collecting, by the clock given to [`Heap::set_clock`].
    pub time: u64,
}

impl Heap {
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    pub fn set_clock(&mut self, clock: impl Fn() -> u64 + 'static) {
        self.clock = Box::new(clock);
    }

    pub fn collect(&mut self) {
        self.on_collector_stack();
    }

    /// # Safety
    ///
    /// Every strand has been left, the running one included.
    pub(crate) unsafe fn collect_while_stopped(&mut self) {
        let began = (self.clock)();
        if self.pace.is_stressed() && self.statistics.collections.is_multiple_of(VERIFYING_PERIOD) {
            self.verify();
        }
        self.close_span();
        self.spans = Default::default();
        self.free_cells = Default::default();

        // SAFETY: the caller's promise.
        let suspects = unsafe { self.pin_from_machine_stacks() };
        let copied = self.trace(&suspects);
        self.symbols.retain(|symbol| self.blocks.is_set(Bitmap::Kept, symbol.0.address()));
        self.drop_foreigners(|heap, foreign| heap.blocks.is_set(Bitmap::Kept, foreign.0.address()));
        let kept: usize = (0..self.blocks.frontier).map(|index| self.sweep(index)).sum();

        self.statistics.live = copied + kept;
        self.statistics.collections += 1;
        self.statistics.time += (self.clock)() - began;
        let depths = self.strands.living().map(|strand| strand.machine.top - strand.pointer);
        self.set_pace(depths.sum());
    }

    /// Notes every granule that the stack may point at, and returns the blocks that hold them.
    /// Nothing can be copied until all of these are known.
    ///
    /// # Safety
    ///
    /// Every strand has been left.
    unsafe fn pin_from_machine_stacks(&mut self) -> Vec<usize> {
        let mut suspects = Vec::new();
        let stacks = self.strands.living().map(|strand| (strand.machine, strand.pointer));
        let stacks: Vec<(MachineStack, usize)> = stacks.collect();
        let mut suspect = |word: usize| {
            let word = word & !crate::value::CARRIER_BITS as usize;
            let index = self.blocks.index(word);
            if index >= self.blocks.frontier {
                return;
            }
            let address = match self.blocks.table[index].state {
                State::Movable | State::Pinned => {
                    self.blocks.table[index].state = State::Pinned;
                    Some(word)
                }
                _ => self.fixed_object_at(word).map(|place| place.0),
            };
            if let Some(address) = address {
                self.blocks.set(Bitmap::Kept, address);
                let index = self.blocks.index(address);
                if !core::mem::replace(&mut self.blocks.table[index].queued, true) {
                    suspects.push(index);
                }
            }
        };
        for (stack, pointer) in stacks {
            // SAFETY: the caller's promise.
            unsafe { stack.scan(pointer, &mut suspect) };
        }
        suspects.iter().for_each(|&index| self.blocks.table[index].queued = false);
        suspects
    }

    pub(crate) fn exact_roots(&self) -> impl Iterator<Item = Place> + use<> {
        let waiting = self.strands.living().map(|strand| (&strand.bindings, &strand.roots));
        let stacks = waiting.chain([(&self.bindings, &self.stack)]);
        let spans: Vec<Range<usize>> =
            stacks.flat_map(|(bindings, roots)| [bindings.used(), roots.used()]).collect();
        spans.into_iter().flat_map(|span| span.step_by(WORD).map(Place))
    }

    fn trace(&mut self, suspects: &[usize]) -> usize {
        let roots = self.exact_roots();
        let mut tracer = Tracer::new(&mut self.blocks);
        suspects.iter().for_each(|&index| tracer.resolve_pins(index));
        roots.for_each(|place| tracer.visit(place));
        self.permanent.iter().for_each(|cell| tracer.keep(cell.address()));
        for symbol in self.symbols.iter().filter(|symbol| !symbol.is_bare()) {
            tracer.keep(symbol.0.address());
        }
        tracer.finish()
    }

    /// Frees what is dead in a block, and returns the bytes that were kept in place.
    fn sweep(&mut self, index: usize) -> usize {
        match self.blocks.table[index].state {
            State::Free | State::LargeTail => {}
            State::Movable => self.free_block(index),
            State::Copies => self.blocks.table[index].state = State::Movable,
            State::Pinned => return self.sweep_pinned(index),
            State::Cells => return self.sweep_cells(index),
            State::Large => return self.sweep_large(index),
        }
        0
    }

    fn sweep_pinned(&mut self, index: usize) -> usize {
        let start = self.blocks.address(index);
        let (mut gap, mut kept) = (start, 0);
        for address in self.blocks.drain(Bitmap::Kept, index) {
            let size = size_from(Place(address).read());
            if gap != address {
                self.poison(gap, address - gap);
                self.spans.add_hole(gap, address - gap);
            }
            (gap, kept) = (address + size, kept + size);
        }
        if kept == 0 {
            self.free_block(index);
        } else {
            self.poison(gap, start + BLOCK_SIZE - gap);
            self.spans.add_hole(gap, start + BLOCK_SIZE - gap);
            self.blocks.table[index].state = State::Movable;
        }
        kept
    }

    pub(crate) fn free_block(&mut self, index: usize) {
        self.poison(self.blocks.address(index), BLOCK_SIZE);
        self.blocks.release(index);
    }

    pub(crate) fn poison(&self, start: usize, size: usize) {
        if self.pace.is_stressed() {
            (0..size / WORD).for_each(|word| Place(start).word(word).write(POISON));
        }
    }
}
