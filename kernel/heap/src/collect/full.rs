//! The full collection. It treats every small object as young, and so compacts the heap.

use super::pins::{Stopped, Wanted, exact_stacks};
use super::trace::{Tracer, Unmoving};
use crate::Heap;
use crate::blocks::{Bitmap, State};
use crate::object::places;

impl Heap {
    pub(super) fn collect_full(&mut self, moves_large: bool, stopped: &Stopped) {
        self.abandon_cycle();
        self.blocks.log.empty();
        self.collector.nursery = Default::default();
        self.old = Default::default();
        self.free_cells = Default::default();
        for block in &mut self.blocks.table[..self.blocks.frontier] {
            if block.state == State::Old {
                block.state = State::Young;
            }
        }

        let unmoving = if moves_large { Unmoving::Lowered } else { Unmoving::Kept };
        let mut live = self.trace_all(unmoving, stopped);
        self.symbols.retain(|symbol| self.blocks.is_set(Bitmap::Kept, symbol.0.address()));
        self.drop_foreigners(|heap, foreign| heap.blocks.is_set(Bitmap::Kept, foreign.0.address()));
        for index in 0..self.blocks.frontier {
            self.blocks.log.set_clean(self.blocks.address(index));
            // Only the copies are in old blocks.
            if self.blocks.table[index].state != State::Old {
                live += self.sweep(index);
            }
        }

        self.statistics.live = live;
        self.statistics.full_collections += 1;
        self.collector.last_upheaval = self.statistics.collections;
        self.plan_next_cycle();
        self.set_ceiling();
    }

    /// Gives the bytes that have been copied.
    fn trace_all(&mut self, unmoving: Unmoving, stopped: &Stopped) -> usize {
        let mut backlog = Default::default();
        self.pin(Wanted::All, &mut backlog, stopped);
        let named = self.symbols.iter().filter(|symbol| !symbol.is_bare());
        for root in self.permanent.iter().copied().chain(named.map(Into::into)) {
            backlog.keep(&mut self.blocks, root.address());
        }
        let mut tracer = Tracer::new(&mut self.blocks, &mut self.old, &mut backlog, unmoving);
        for (bindings, roots) in exact_stacks(&self.strands, &self.bindings, &self.stack) {
            places(bindings).chain(places(roots)).for_each(|root| _ = tracer.visit(root));
        }
        tracer.finish()
    }
}
