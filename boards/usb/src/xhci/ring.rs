//! Rings: queues that one side writes and the other reads (section 4.9).
//!
//! The writer marks each entry with a *cycle* bit, which it flips at each lap. The reader stops at
//! the first entry that still has the last lap's.

use alloc::vec::Vec;

use super::{
    memory::{PAGE_BYTES, Page, Pool, halves},
    trb::{CONTROL, TRB_BYTES, Trb},
};
use crate::{Result, host::LONGEST_QUEUE};

/// Half a page. The VL805 reads four entries ahead, even past the end, and if those were another
/// ring's it might later act on its stale copy. Linux leaves a gap too.
const ENTRIES: usize = PAGE_BYTES / TRB_BYTES / 2;
const EVENTS: usize = PAGE_BYTES / TRB_BYTES;
/// Where the word with the cycle bit is, in an entry.
const CONTROL_WORD: usize = 12;

// A transfer takes up to three entries, and the link one, so a ring is never full.
const _: () = assert!(3 * LONGEST_QUEUE + 1 < ENTRIES);

/// One that the driver writes.
pub struct Ring {
    page: Page,
    /// Never that of the last entry, which links back to the first.
    next: usize,
    cycle: bool,
}

impl Ring {
    pub fn new(pool: &Pool) -> Result<Self> {
        Ok(Self { page: pool.blank_page()?, next: 0, cycle: true })
    }

    /// The address of the next entry to be written, with its cycle in the lowest bit.
    ///
    /// Sending the controller here skips all that is queued. It also avoids two faults of the
    /// VL805, which misreports its cycle after a halt, and sticks if it is sent to a link.
    pub fn end(&self) -> u64 {
        self.address(self.next) | u64::from(self.cycle)
    }

    /// Adds entries, and returns their addresses. The controller may be reading meanwhile, so the
    /// first is handed over only when all are whole.
    pub fn push(&mut self, entries: &[Trb]) -> Vec<u64> {
        let first = self.next;
        let first_cycle = self.cycle;
        let mut addresses = Vec::new();
        for entry in entries {
            addresses.push(self.address(self.next));
            let cycle = if self.next == first { !self.cycle } else { self.cycle };
            self.page.store(self.next * TRB_BYTES, &entry.words(cycle));
            self.advance();
        }
        if let Some(entry) = entries.first() {
            self.page.store(first * TRB_BYTES + CONTROL_WORD, &entry.words(first_cycle)[3..]);
        }
        addresses
    }

    fn advance(&mut self) {
        self.next += 1;
        if self.next == ENTRIES - 1 {
            let link = Trb::new(CONTROL::KIND::Link + CONTROL::FLIP_CYCLE::SET, self.address(0), 0);
            self.page.store(self.next * TRB_BYTES, &link.words(self.cycle));
            self.next = 0;
            self.cycle = !self.cycle;
        }
    }

    fn address(&self, index: usize) -> u64 {
        self.page.address + (index * TRB_BYTES) as u64
    }
}

/// The one that the controller writes.
pub struct EventRing {
    page: Page,
    /// Lists the ring's segments, of which there is one.
    pub table: Page,
    next: usize,
    cycle: bool,
}

impl EventRing {
    pub fn new(pool: &Pool) -> Result<Self> {
        let page = pool.blank_page()?;
        let table = pool.blank_page()?;
        let [low, high] = halves(page.address);
        table.store(0, &[low, high, EVENTS as u32]);
        Ok(Self { page, table, next: 0, cycle: true })
    }

    pub fn next_address(&self) -> u64 {
        self.page.address + (self.next * TRB_BYTES) as u64
    }

    /// The events that are waiting, up to a lap of them.
    pub fn take(&mut self) -> Vec<Trb> {
        core::iter::from_fn(|| self.pop()).take(EVENTS).collect()
    }

    fn pop(&mut self) -> Option<Trb> {
        // The rest of an entry may be read only after its cycle.
        let [control] = self.page.load(self.next * TRB_BYTES + CONTROL_WORD);
        if CONTROL::CYCLE.is_set(control) != self.cycle {
            return None;
        }
        let event = Trb::from_words(self.page.load(self.next * TRB_BYTES));
        self.next = (self.next + 1) % EVENTS;
        self.cycle ^= self.next == 0;
        Some(event)
    }
}
