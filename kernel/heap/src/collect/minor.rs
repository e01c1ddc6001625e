//! The minor collection, whose cost is that of what survives it.
//!
//! The *nursery* is a few young blocks, which are used over and over so that they stay in the
//! cache. A pinned object stays young, and the gaps round it are allocated from. A block that has
//! many of those is *promoted*: it becomes old where it stands.

use alloc::vec::Vec;

use super::mark::Marker;
use super::pins::{Stopped, Wanted, exact_stacks};
use super::trace::{Tracer, Unmoving};
use crate::Heap;
use crate::barrier::Age;
use crate::bindings::bound_places;
use crate::blocks::{BLOCK_ROOM, BLOCK_SIZE, Bitmap, Blocks, State};
use crate::object::{Place, WORD, field_span, places, size_from};
use crate::spans::Holes;

/// A block is promoted if more than this is pinned in it.
const MOST_PINNED_BYTES: usize = 1024;
/// All the pinned blocks are, if more old fields than this lead to them.
const MOST_REMEMBERED: usize = 512;

#[derive(Default)]
pub(crate) struct Nursery {
    pub blocks: Vec<usize>,
    pub holes: Holes,
    /// What was pinned in them last time, in order. Most of it will be again.
    pub pinned: Vec<usize>,
    /// The bytes that have been handed out since the last collection.
    pub used: usize,
}

impl Heap {
    pub(super) fn collect_minor(&mut self, stopped: &Stopped) {
        let used = core::mem::take(&mut self.collector.nursery.used);
        // Only copies can go in the old space's holes.
        let has_blocks_to_spare = self.blocks.free > self.blocks.table.len() / 3;
        let is_wholesale = self.collector.pace.expects_survival(used) && has_blocks_to_spare;
        if is_wholesale {
            self.promote_nursery();
        }
        let mut backlog = core::mem::take(&mut self.collector.backlog);
        if !is_wholesale {
            self.pin(Wanted::Young, &mut backlog, stopped);
        }
        let mut tracer =
            Tracer::new(&mut self.blocks, &mut self.old, &mut backlog, Unmoving::Ignored);
        visit_changes(&mut tracer, self.collector.cycle.marker());
        for (bindings, roots) in exact_stacks(&self.strands, &self.bindings, &self.stack) {
            places(roots).for_each(|root| _ = tracer.visit(root));
            for (value, hidden) in bound_places(bindings) {
                tracer.visit(value);
                if tracer.visit(hidden) {
                    tracer.blocks.log.push(value);
                }
            }
        }
        let copied = tracer.finish();
        self.collector.backlog = backlog;
        self.grow_old(copied);
        if !is_wholesale {
            self.collector.pace.note_survival(copied, used);
        }
        self.sweep_nursery();
    }

    /// Makes holes of all that is not pinned, and gives up the blocks that have too much that is.
    fn sweep_nursery(&mut self) {
        let is_much_wanted = self.blocks.log.entries().len() > MOST_REMEMBERED;
        let promotes_all = is_much_wanted || self.collector.pace.stresses_promotion();
        let mut young = core::mem::take(&mut self.collector.nursery.blocks);
        let mut holes = Holes::default();
        let mut staying = core::mem::take(&mut self.collector.nursery.pinned);
        staying.clear();
        let mut spare = self.collector.pace.nursery_size() / BLOCK_SIZE + 1;
        young.retain(|&index| {
            let earlier = staying.len();
            let pinned = self.list_pinned(index, &mut staying);
            if pinned > MOST_PINNED_BYTES || pinned > 0 && promotes_all {
                staying.truncate(earlier);
                self.sweep_small_into_old(index);
                self.grow_old(pinned);
                // What it holds was not logged while it was young.
                self.blocks.log.set_dirty(self.blocks.address(index));
                return false;
            }
            if pinned == 0 && spare == 0 {
                self.free_block(index);
                return false;
            }
            spare = spare.saturating_sub(1);
            self.sweep_small(index, &mut holes);
            self.blocks.table[index].state = State::Young;
            true
        });
        staying.sort_unstable();
        self.collector.nursery = Nursery { blocks: young, holes, pinned: staying, used: 0 };
    }

    /// Gives the bytes that are pinned in a block, and lists as many objects as there is room for.
    fn list_pinned(&self, index: usize, list: &mut Vec<usize>) -> usize {
        if self.blocks.table[index].state != State::Pinned {
            return 0;
        }
        let note = |address| {
            self.blocks.set(Bitmap::Kept, address);
            if list.len() < MOST_REMEMBERED {
                list.push(address);
            }
            size_from(Place(address).read())
        };
        self.blocks.drain(Bitmap::Kept, index).map(note).sum()
    }

    /// Makes every young object old, dead or alive, at no cost.
    pub(super) fn promote_nursery(&mut self) {
        let Nursery { mut blocks, .. } = core::mem::take(&mut self.collector.nursery);
        let mut holes = Holes::default();
        blocks.retain(|&index| {
            let room = self.blocks.room(index);
            let first = Place(room.start);
            let is_unused = first.is_filler() && WORD + first.length() == BLOCK_ROOM;
            if is_unused {
                holes.add(room);
            } else {
                self.blocks.set_state(index, State::Old);
                self.grow_old(BLOCK_SIZE);
            }
            is_unused
        });
        self.collector.nursery = Nursery { blocks, holes, ..Nursery::default() };
    }
}

#[inline(always)]
fn visit(tracer: &mut Tracer, marker: &mut Option<&mut Marker>, field: Place) {
    tracer.visit_field(field);
    if let Some(marker) = marker {
        marker.shade(tracer.blocks, field.load());
    }
}

/// Empties the barrier's log, and cleans the dirty blocks.
#[inline(never)]
fn visit_changes(tracer: &mut Tracer, mut marker: Option<&mut Marker>) {
    let log = tracer.blocks.log;
    for field in log.drain() {
        // A field that is logged many times has been seen to by the first.
        let value = field.load();
        if !value.is_immediate() && !log.is(Age::Old, value.address()) {
            visit(tracer, &mut marker, field);
        }
    }
    if !log.take_news_of_dirt() {
        return;
    }
    for index in 0..tracer.blocks.frontier {
        let start = tracer.blocks.address(index);
        if log.is_dirty(start) {
            log.set_clean(start);
            for object in objects_touching(tracer.blocks, index) {
                if !tracer.blocks.is_dead(object.0) {
                    let fields = field_span(object);
                    let within = fields.start.max(start)..fields.end.min(start + BLOCK_SIZE);
                    places(within).for_each(|field| visit(tracer, &mut marker, field));
                }
            }
        }
    }
}

/// The old objects that are in a block, wholly or in part.
fn objects_touching(blocks: &Blocks, index: usize) -> impl Iterator<Item = Place> + use<> {
    let block = blocks.table[index];
    let first = match block.state {
        State::Free | State::Young | State::Pinned => None,
        State::LargeTail => Some(index - block.detail as usize),
        _ => Some(index),
    };
    first.map(|index| blocks.objects_in(index)).into_iter().flatten()
}
