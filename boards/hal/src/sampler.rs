//! Counts where the processor is at each tick of a timer, for the profiler.

use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

const PLACES: usize = 4096;
/// How far a search of the table goes before the sample is put down to no place at all.
const PROBES: usize = 32;

/// Its fields are atomic only because an interrupt handler shares them. One core uses it.
pub struct Sampler {
    /// What a sample is put down to when the processor is not in the Lisp heap.
    pub activity: AtomicUsize,
    is_on: AtomicBool,
    /// Asks the board for the first tick.
    set_timer: fn(),
    /// A hash table of places and their counts.
    table: [(AtomicUsize, AtomicUsize); PLACES],
}

impl Sampler {
    /// Not a round number, so that it does not keep step with anything else that is timed.
    pub const PERIOD_MICROSECONDS: u64 = 251;

    pub const fn new(set_timer: fn()) -> Self {
        let table = [const { (AtomicUsize::new(0), AtomicUsize::new(0)) }; PLACES];
        Sampler { activity: AtomicUsize::new(0), is_on: AtomicBool::new(false), set_timer, table }
    }

    pub fn is_on(&self) -> bool {
        self.is_on.load(Relaxed)
    }

    /// Forgets earlier samples.
    pub fn start(&self) {
        self.table.iter().for_each(|(_, count)| count.store(0, Relaxed));
        self.activity.store(0, Relaxed);
        self.is_on.store(true, Relaxed);
        (self.set_timer)();
    }

    /// Gives each place that was sampled, and how often.
    pub fn stop(&self) -> impl Iterator<Item = (usize, usize)> {
        self.is_on.store(false, Relaxed);
        let samples =
            self.table.iter().map(|(place, count)| (place.load(Relaxed), count.load(Relaxed)));
        samples.filter(|&(_, count)| count > 0)
    }

    /// For the board's interrupt handler. It has the address if that is in the Lisp heap.
    pub fn tick(&self, address: Option<usize>) {
        let wanted = address.unwrap_or_else(|| self.activity.load(Relaxed));
        // The first entry is kept for samples that find no room.
        let mut slots =
            (0..PROBES).map(|probe| &self.table[1 + (wanted / 4 + probe * probe) % (PLACES - 1)]);
        match slots.find(|(place, count)| count.load(Relaxed) == 0 || place.load(Relaxed) == wanted)
        {
            Some((place, count)) => {
                place.store(wanted, Relaxed);
                count.fetch_add(1, Relaxed);
            }
            None => drop(self.table[0].1.fetch_add(1, Relaxed)),
        }
    }
}
