//! The changes that would take a buffer back through its past, and forward again.

use alloc::{collections::VecDeque, string::String, vec::Vec};
use core::ops::Range;

/// Past this many bytes, the oldest steps are forgotten.
const MEMORY: usize = 4 << 20;

/// Put `text` in the place of `range`, which brings back `revision`.
pub struct Change {
    pub range: Range<usize>,
    pub text: String,
    pub revision: usize,
}

impl Change {
    fn bytes(&self) -> usize {
        size_of::<Self>() + self.text.len()
    }
}

#[derive(Default)]
pub struct Undo {
    done: VecDeque<Change>,
    pub undone: Vec<Change>,
    bytes_done: usize,
    is_step_open: bool,
}

impl Undo {
    /// Notes that at `start` in `revision`, `removed` gave way to `inserted` bytes.
    pub fn record(&mut self, start: usize, removed: &str, inserted: usize, revision: usize) {
        self.undone.clear();
        match self.done.back_mut() {
            Some(last) if self.is_step_open && removed.is_empty() && last.range.end == start => {
                last.range.end += inserted;
            }
            _ => self.push_done(Change {
                range: start..start + inserted,
                text: removed.into(),
                revision,
            }),
        }
        self.is_step_open = inserted > 0;
    }

    pub fn end_step(&mut self) {
        self.is_step_open = false;
    }

    pub fn push_done(&mut self, change: Change) {
        while self.bytes_done > MEMORY
            && let Some(oldest) = self.done.pop_front()
        {
            self.bytes_done -= oldest.bytes();
        }
        self.bytes_done += change.bytes();
        self.done.push_back(change);
    }

    pub fn take_done(&mut self) -> Option<Change> {
        self.end_step();
        self.done.pop_back().inspect(|change| self.bytes_done -= change.bytes())
    }
}
