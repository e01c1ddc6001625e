//! An entry is what a folder says of one file or folder: a slot, and the long name before it.

use crate::fat::{name, slot::Slot};
use alloc::string::String;
use core::ops::Range;

pub struct Entry {
    /// The long name, if there is one.
    pub name: String,
    pub slot: Slot,
    pub(super) short_name: String,
    /// Where in the folder the long name's slots are, and then `slot`.
    pub(super) place: Range<usize>,
}

impl Entry {
    /// `slots` must start where the folder does.
    pub(super) fn all_in(slots: &[Slot]) -> impl Iterator<Item = Self> {
        let ends = (1..=slots.len()).filter(|&end| slots[end - 1].is_entry());
        ends.map(|end| Self::ending(&slots[..end], end))
    }

    /// The entry that `slots` end with. In the folder, they end at `end`.
    pub(super) fn ending(slots: &[Slot], end: usize) -> Self {
        let (&slot, before) = slots.split_last().expect("an entry has a slot");
        let short_name = name::short_text(&slot);
        let (name, parts) =
            name::long_text(before, &slot).unwrap_or_else(|| (short_name.clone(), 0));
        Self { name, slot, short_name, place: end - 1 - parts..end }
    }

    pub(super) fn is_called(&self, name: &str) -> bool {
        name::same(&self.name, name) || name::same(&self.short_name, name)
    }

    /// macOS keeps the attributes of `name` in `._name`, and a folder's layout in `.DS_Store`.
    /// It does not always mark them as hidden.
    pub fn is_left_by_macos(&self) -> bool {
        !self.slot.is_folder() && (self.name.starts_with("._") || self.name == ".DS_Store")
    }
}
