//! When to collect, and when to call the heap full.

use crate::{Heap, HeapFull};

/// The least that is allocated between collections, memory allowing.
const LEAST_BUDGET: usize = 32 << 20;
/// How many times what a collection had to look at is allocated before the next, memory allowing.
const GROWTH: usize = 4;
/// The least Rust memory that foreign objects may take between collections.
const LEAST_FOREIGN_BUDGET: usize = 4 << 20;
/// They may take as much as is live, up to this fraction of the heap's size.
const FOREIGN_SHARE: usize = 16;

#[derive(Default)]
pub(crate) struct Pace {
    budget: usize,
    /// What will be live at the next collection if nearly all of the budget survives.
    live_if_growing: usize,
    foreign_budget: usize,
    foreign_spent: usize,
    stress_period: usize,
    stress_countdown: usize,
}

impl Pace {
    pub fn spend(&mut self, bytes: usize) {
        self.budget = self.budget.saturating_sub(bytes);
    }

    pub fn spend_foreign(&mut self, bytes: usize) {
        self.foreign_spent += bytes;
    }

    pub fn refund_foreign(&mut self, bytes: usize) {
        self.foreign_spent = self.foreign_spent.saturating_sub(bytes);
    }

    pub fn is_stressed(&self) -> bool {
        self.stress_period != 0
    }

    fn is_due(&mut self) -> bool {
        self.stress_countdown = self.stress_countdown.saturating_sub(1);
        self.budget == 0
            || self.foreign_spent >= self.foreign_budget
            || self.is_stressed() && self.stress_countdown == 0
    }
}

impl Heap {
    /// Collects at every `period`th allocation, and poisons freed space. Zero turns that off.
    pub fn set_stress(&mut self, period: usize) {
        (self.pace.stress_period, self.pace.stress_countdown) = (period, period);
        self.close_span();
    }

    /// Runs `allocate`, after a collection if one is due or if there is no other way.
    pub(crate) fn with_collection<T>(
        &mut self,
        allocate: impl Fn(&mut Heap) -> Option<T>,
    ) -> Result<T, HeapFull> {
        if !self.pace.is_due()
            && let Some(allocated) = allocate(self)
        {
            return Ok(allocated);
        }
        self.collect();
        if self.is_full() { Err(HeapFull) } else { allocate(self).ok_or(HeapFull) }
    }

    /// The last eighth is held back, so that a user can still type what frees the rest.
    fn is_full(&self) -> bool {
        self.statistics.live > self.statistics.capacity / 8 * 7
    }

    /// Allocating in proportion to what is live, stacks included, keeps the cost of a byte constant.
    pub(crate) fn set_pace(&mut self, stack_bytes: usize) {
        let live = self.statistics.live;
        let free = self.statistics.capacity - live;
        // Even if all of it survives, half of what is held back must remain.
        let spare = free.saturating_sub(self.statistics.capacity / 16);
        // Room is left for the copies, unless so little is dying that copying would gain nothing.
        let for_copies = if live >= self.pace.live_if_growing { 0 } else { live.min(spare / 2) };
        let affordable = (spare - for_copies).max(free / 16);
        let traced = live + stack_bytes;
        self.pace.budget = LEAST_BUDGET.max(GROWTH * traced).min(affordable);
        self.pace.live_if_growing = live + self.pace.budget / 8 * 7;
        self.pace.foreign_budget =
            LEAST_FOREIGN_BUDGET.max(traced.min(self.statistics.capacity / FOREIGN_SHARE));
        self.pace.foreign_spent = 0;
        self.pace.stress_countdown = self.pace.stress_period;
    }
}
