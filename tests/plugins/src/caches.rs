//! How far each word of memory has come on its way from a store to being safe to run.
//!
//! The steps are those of the Arm Architecture Reference Manual, "Concurrent modification and
//! execution of instructions". They must come in order, and a store starts a word again. Words are
//! followed one by one, because code may share its line with data.

use std::{collections::BTreeMap, fmt};

pub const LINE: u64 = 64;
const WORD: u64 = 4;

/// What a word needs next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Need {
    #[default]
    Clean,
    BarrierAfterClean,
    Invalidate,
    BarrierAfterInvalidate,
    Refetch,
    Nothing,
}

impl fmt::Display for Need {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Clean => "dc cvau",
            Self::BarrierAfterClean => "dsb after dc cvau",
            Self::Invalidate => "ic ivau",
            Self::BarrierAfterInvalidate => "dsb after ic ivau",
            Self::Refetch => "isb",
            Self::Nothing => "nothing",
        })
    }
}

#[derive(Clone, Copy, Default)]
struct Word {
    need: Need,
    has_run: bool,
    /// Other code has run from here before.
    is_reused: bool,
}

#[derive(Default)]
pub struct Caches {
    /// Only those that have ever been cleaned. Every other word needs to be.
    lines: BTreeMap<u64, [Word; (LINE / WORD) as usize]>,
    /// Lines that have been cleaned or invalidated, and may be waiting for a barrier.
    under_way: Vec<u64>,
    /// Instructions that have run, counted once for each time that they were written.
    pub checked: u64,
    /// Those of them that took the place of others.
    pub reused: u64,
}

impl Caches {
    pub fn store(&mut self, address: u64, bytes: u64) {
        for address in (address / WORD * WORD..address + bytes).step_by(WORD as usize) {
            if let Some(word) = self.word(address) {
                *word = Word { is_reused: word.is_reused || word.has_run, ..Word::default() };
            }
        }
    }

    /// `dc cvau`
    pub fn clean(&mut self, address: u64) {
        self.lines.entry(address / LINE).or_default();
        self.advance(address / LINE, Need::Clean, Need::BarrierAfterClean);
        self.under_way.push(address / LINE);
    }

    /// `ic ivau`
    pub fn invalidate(&mut self, address: u64) {
        self.advance(address / LINE, Need::Invalidate, Need::BarrierAfterInvalidate);
        self.under_way.push(address / LINE);
    }

    /// `dsb`
    pub fn barrier(&mut self) {
        for line in self.under_way.clone() {
            self.advance(line, Need::BarrierAfterClean, Need::Invalidate);
            self.advance(line, Need::BarrierAfterInvalidate, Need::Refetch);
        }
    }

    /// `isb`
    pub fn refetch(&mut self) {
        for line in std::mem::take(&mut self.under_way) {
            self.advance(line, Need::Refetch, Need::Nothing);
            let awaits_barrier = |word: &Word| {
                matches!(word.need, Need::BarrierAfterClean | Need::BarrierAfterInvalidate)
            };
            if self.lines.get(&line).is_some_and(|words| words.iter().any(awaits_barrier)) {
                self.under_way.push(line);
            }
        }
    }

    /// Says what the instruction at `address` still needed.
    pub fn run(&mut self, address: u64) -> Need {
        let Some(word) = self.word(address) else { return Need::Clean };
        let before = *word;
        word.has_run = true;
        if !before.has_run {
            self.checked += 1;
            self.reused += u64::from(before.is_reused);
        }
        before.need
    }

    fn word(&mut self, address: u64) -> Option<&mut Word> {
        Some(&mut self.lines.get_mut(&(address / LINE))?[(address % LINE / WORD) as usize])
    }

    fn advance(&mut self, line: u64, from: Need, to: Need) {
        let words = self.lines.get_mut(&line).into_iter().flatten();
        words.filter(|word| word.need == from).for_each(|word| word.need = to);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CODE: u64 = 0x1008;
    const STEPS: [fn(&mut Caches); 5] = [
        |caches| caches.clean(CODE),
        Caches::barrier,
        |caches| caches.invalidate(CODE),
        Caches::barrier,
        Caches::refetch,
    ];

    fn with_published_code() -> Caches {
        let mut caches = Caches::default();
        caches.store(CODE, 128);
        STEPS.iter().for_each(|step| step(&mut caches));
        assert_eq!(caches.run(CODE), Need::Nothing);
        caches
    }

    #[test]
    fn each_step_is_missed_when_memory_is_reused_without_it() {
        for left_out in 0..STEPS.len() {
            let mut caches = with_published_code();
            caches.store(CODE, 4);
            (0..STEPS.len()).filter(|&n| n != left_out).for_each(|n| STEPS[n](&mut caches));
            assert_ne!(caches.run(CODE), Need::Nothing, "step {left_out}");
            assert_eq!((caches.checked, caches.reused), (2, 1));
        }
    }

    #[test]
    fn maintenance_covers_only_its_own_line() {
        let mut caches = with_published_code();
        assert_eq!(caches.run(0x103c), Need::Nothing);
        assert_eq!(caches.run(0x1040), Need::Clean);
    }

    #[test]
    fn a_store_spoils_only_the_words_that_it_touches() {
        let mut caches = with_published_code();
        caches.store(CODE + 7, 2);
        let needs = [0, 4, 8, 12].map(|offset| caches.run(CODE + offset));
        assert_eq!(needs, [Need::Nothing, Need::Clean, Need::Clean, Need::Nothing]);
    }
}
