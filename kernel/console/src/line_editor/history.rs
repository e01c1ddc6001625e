//! The forms that were entered before, and a way to leaf through them.

use alloc::{collections::VecDeque, string::String};

const MOST_ENTRIES: usize = 200;
const LONGEST_ENTRY: usize = 16 << 10;

#[derive(Default)]
pub struct History {
    /// Newest first.
    entries: VecDeque<String>,
    /// The entry that is being shown, if any.
    place: Option<usize>,
    /// What had been typed before the leafing began.
    draft: String,
}

impl History {
    pub fn add(&mut self, form: &str) {
        let form = form.trim_end_matches('\n');
        let is_repeat = self.entries.front().is_some_and(|newest| newest == form);
        if !form.trim().is_empty() && !is_repeat && form.len() <= LONGEST_ENTRY {
            self.entries.truncate(MOST_ENTRIES - 1);
            self.entries.push_front(form.into());
        }
    }

    pub fn rewind(&mut self) {
        self.place = None;
    }

    /// With `searching`, skips the entries that do not contain the draft.
    pub fn older(&mut self, shown: &str, searching: bool) -> Option<&str> {
        if self.place.is_none() {
            self.draft = shown.into();
        }
        let mut earlier = self.entries.iter().enumerate().skip(self.place.map_or(0, |at| at + 1));
        let (place, entry) =
            earlier.find(|(_, entry)| !searching || entry.contains(&self.draft))?;
        self.place = Some(place);
        Some(entry)
    }

    pub fn newer(&mut self) -> Option<&str> {
        self.place = self.place?.checked_sub(1);
        Some(self.place.map_or(&self.draft, |place| &self.entries[place]))
    }
}
