//! An estimate of a Pi 3's cycles: one for each instruction, and more for each miss of a cache.
//!
//! The caches are a Cortex-A53's: lines of 64 bytes, 32 KB each for code and data, and 512 KB behind
//! both. A miss next to a recent one is taken as prefetched, and costs only its transfer. The costs
//! are rounded from ThomasKaiser/sbc-bench's results for a 3B. The model has never been checked on
//! a board, and leaves out branches, dual issue, long instructions and the TLB.
//!
//! Its words are atomic only so that it can be shared with no lock. One thread runs the guest.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub const LINE_SHIFT: u32 = 6;
const FROM_SECOND: u64 = 12;
const STREAMED_FROM_SECOND: u64 = 4;
const FROM_RAM: u64 = 200;
const STREAMED_FROM_RAM: u64 = 48;
const STREAMS: usize = 8;

/// Each set has its most recently used line first.
struct Cache<const SETS: usize, const WAYS: usize>([[AtomicU64; WAYS]; SETS]);

impl<const SETS: usize, const WAYS: usize> Cache<SETS, WAYS> {
    const fn new() -> Self {
        Cache([const { [const { AtomicU64::new(0) }; WAYS] }; SETS])
    }

    /// Says whether the line was there, as it now is.
    fn fetch(&self, line: u64) -> bool {
        let mut displaced = line;
        self.0[line as usize % SETS].iter().any(|way| {
            let held = way.load(Relaxed);
            way.store(displaced, Relaxed);
            displaced = held;
            held == line
        })
    }
}

pub struct Model {
    code: Cache<256, 2>,
    data: Cache<128, 4>,
    second: Cache<512, 16>,
    /// The last line of each run of misses that the prefetcher is following.
    streams: [AtomicU64; STREAMS],
    streams_begun: AtomicU64,
    instructions: AtomicU64,
    stalls: AtomicU64,
}

/// Gives what the counter had.
fn add(counter: &AtomicU64, amount: u64) -> u64 {
    let before = counter.load(Relaxed);
    counter.store(before + amount, Relaxed);
    before
}

impl Model {
    pub const fn cold() -> Model {
        Model {
            code: Cache::new(),
            data: Cache::new(),
            second: Cache::new(),
            streams: [const { AtomicU64::new(0) }; STREAMS],
            streams_begun: AtomicU64::new(0),
            instructions: AtomicU64::new(0),
            stalls: AtomicU64::new(0),
        }
    }

    pub fn run(&self, address: u64, instructions: u64) {
        add(&self.instructions, instructions);
        for line in address >> LINE_SHIFT..((address + 4 * instructions - 1) >> LINE_SHIFT) + 1 {
            if !self.code.fetch(line) {
                self.miss(line);
            }
        }
    }

    pub fn access(&self, address: u64) {
        if !self.data.fetch(address >> LINE_SHIFT) {
            self.miss(address >> LINE_SHIFT);
        }
    }

    fn miss(&self, line: u64) {
        let followed = self.streams.iter().find(|last| last.load(Relaxed).abs_diff(line) <= 2);
        let oldest = || &self.streams[add(&self.streams_begun, 1) as usize % STREAMS];
        followed.unwrap_or_else(oldest).store(line, Relaxed);
        let cost = match (self.second.fetch(line), followed.is_some()) {
            (true, true) => STREAMED_FROM_SECOND,
            (true, false) => FROM_SECOND,
            (false, true) => STREAMED_FROM_RAM,
            (false, false) => FROM_RAM,
        };
        add(&self.stalls, cost);
    }

    /// The instructions and the cycles so far.
    pub fn counts(&self) -> (u64, u64) {
        let instructions = self.instructions.load(Relaxed);
        (instructions, instructions + self.stalls.load(Relaxed))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BASE: u64 = 1 << 30;

    fn cost_of_a_line(model: &Model, lines: u64, step: u64) -> u64 {
        let before = model.counts().1;
        (0..lines).for_each(|line| model.access(BASE + ((line * step % lines) << LINE_SHIFT)));
        (model.counts().1 - before) / lines
    }

    #[test]
    fn a_second_pass_costs_what_the_cache_that_holds_it_does() {
        for (kilobytes, in_order, scattered) in [(16, 0, 0), (256, 4, 12), (4096, 48, 200)] {
            let model = Model::cold();
            let second_pass =
                |step| [(); 2].map(|()| cost_of_a_line(&model, kilobytes * 16, step))[1];
            assert_eq!([1, 101].map(second_pass), [in_order, scattered], "{kilobytes} KB");
        }
    }
}
