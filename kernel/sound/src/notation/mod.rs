//! Tunes, written as text. `docs/sound.md` describes the notation.
//!
//! Spaces matter only between words and numbers, so `f#4` and `f # 4` are the same note.

mod part;
mod pitch;
mod tokens;

use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

use crate::synthesis::Note;
use part::Part;
pub use pitch::hertz_of_note;

const MOST_NOTES: usize = 10_000;

#[derive(Default)]
pub struct Tune {
    /// Each with the time of its start, in order.
    notes: Vec<(u64, Note)>,
    /// That of its longest part, with any rests at the end.
    pub(crate) length: u64,
}

impl Tune {
    /// Adds a part, which starts when the others do. An error is a sentence for the user.
    pub fn add_part(&mut self, text: &str) -> Result<(), String> {
        let length = Part::new(&text.to_ascii_lowercase(), self).read()?;
        self.length = self.length.max(length);
        self.notes.sort_by_key(|&(start, _)| start);
        Ok(())
    }

    pub(crate) fn starting_in(&self, times: Range<u64>) -> impl Iterator<Item = &(u64, Note)> {
        let first = self.notes.partition_point(|&(start, _)| start < times.start);
        self.notes[first..].iter().take_while(move |&&(start, _)| start < times.end)
    }

    fn add_note(&mut self, start: u64, note: Note) -> Result<(), String> {
        if self.notes.len() == MOST_NOTES {
            return Err(format!("a tune may have {MOST_NOTES} notes at most"));
        }
        self.notes.push((start, note));
        Ok(())
    }
}
