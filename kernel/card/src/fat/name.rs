//! Paths, long names, and the 8.3 short name that every file has as well.

use super::{
    slot::{ATTRIBUTES, ShortName, Slot},
    u16_at,
};
use crate::{Error, Result};
use alloc::{string::String, vec::Vec};
use hadris_fat::{
    file::ShortFileName,
    oem::{Cp437OemCpConverter, OemCpConverter},
    raw::DirEntryAttrFlags as Attributes,
};

const LONGEST_NAME: usize = 255;
/// Where a long-name slot keeps its UTF-16 units.
const UNITS: [usize; 13] = [1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30];
const CHECKSUM: usize = 13;
const LAST_PART: u8 = 0x40;

/// The names along a path. Every path starts at the root, with or without a `/`.
pub fn split_path(path: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for name in path.split('/') {
        match name {
            "" | "." => {}
            ".." => drop(names.pop()),
            _ => names.push(name),
        }
    }
    names
}

/// The same for every spelling of a path. A folder's is the start of those of all that is in it.
pub fn path_key(path: &str) -> String {
    split_path(path).into_iter().flat_map(|name| without_case(name).chain(['/'])).collect()
}

/// Allows the names that Windows can open too.
pub fn check(name: &str) -> Result<()> {
    let allowed = (1..=LONGEST_NAME).contains(&name.encode_utf16().count())
        && !name.ends_with(['.', ' '])
        && !name.contains(|c: char| c.is_control() || r#"\/:*?"<>|"#.contains(c));
    if allowed { Ok(()) } else { Err(Error::BadName) }
}

pub fn same(a: &str, b: &str) -> bool {
    without_case(a).eq(without_case(b))
}

/// Goes letter by letter, as Windows does: `ß` is not `SS`.
pub fn without_case(name: &str) -> impl Iterator<Item = char> {
    name.chars().map(|c| match c.to_uppercase() {
        mut upper if upper.len() == 1 => upper.next().unwrap_or(c),
        _ => c,
    })
}

/// The short name as a user would write it.
pub fn short_text(slot: &Slot) -> String {
    let mut name = slot.short_name();
    // A name that really starts with the mark of a deleted slot is stored with 5 in its place.
    if name[0] == 5 {
        name[0] = Slot::DELETED.0[0];
    }
    let decode = |text: &mut String, bytes: &[u8], lower: bool| {
        let letters = bytes.trim_ascii_end().iter().map(|&byte| Cp437OemCpConverter.decode(byte));
        text.extend(letters.map(|c| if lower { lower_case(c) } else { c }));
    };
    let (stem, extension) = name.split_at(8);
    let (lower_stem, lower_extension) = slot.lower_case();
    let mut text = String::with_capacity(12);
    decode(&mut text, stem, lower_stem);
    if extension != b"   " {
        text.push('.');
        decode(&mut text, extension, lower_extension);
    }
    text
}

fn lower_case(letter: char) -> char {
    letter.to_lowercase().next().unwrap_or(letter)
}

/// The slots that spell `name`, and `file` with a short name for which `is_taken` says no.
pub fn slots_for(
    name: &str,
    file: Slot,
    is_taken: impl Fn(&str) -> bool,
) -> Result<(Vec<Slot>, Slot)> {
    for attempt in 0..=u8::MAX {
        let Ok(short) = ShortFileName::from_long_name(name, attempt) else { continue };
        let file = file.named(&short.raw_bytes());
        let text = short_text(&file);
        // The first attempt has no `~1`, so it is only for a name that fits as it is.
        if (attempt > 0 || text.eq_ignore_ascii_case(name)) && !is_taken(&text) {
            return Ok((if text == name { Vec::new() } else { spell(name, &file) }, file));
        }
    }
    Err(Error::FolderFull)
}

/// The parts of a long name are stored last first.
fn spell(name: &str, file: &Slot) -> Vec<Slot> {
    let count = name.encode_utf16().count().div_ceil(UNITS.len());
    let mut units = name.encode_utf16().chain([0]);
    let mut slots = alloc::vec![Slot::END; count];
    for (slot, number) in slots.iter_mut().rev().zip(1..) {
        slot.0[0] = number;
        slot.0[ATTRIBUTES] = Attributes::LONG_NAME.bits();
        slot.0[CHECKSUM] = checksum(&file.short_name());
        for at in UNITS {
            slot.0[at..at + 2].copy_from_slice(&units.next().unwrap_or(0xffff).to_le_bytes());
        }
    }
    slots[0].0[0] |= LAST_PART;
    slots
}

/// The long name of `file`, if the slots `before` it end with one, and how many it takes.
pub fn long_text(before: &[Slot], file: &Slot) -> Option<(String, usize)> {
    let checksum = checksum(&file.short_name());
    let mut units = Vec::new();
    for (slot, number) in before.iter().rev().zip(1..LAST_PART) {
        if !slot.is_long_name() || slot.0[0] & !LAST_PART != number || slot.0[CHECKSUM] != checksum
        {
            return None;
        }
        units.extend(UNITS.map(|at| u16_at(&slot.0, at)));
        if slot.0[0] & LAST_PART != 0 {
            let length = units.iter().position(|&unit| unit == 0).unwrap_or(units.len());
            return (length > 0)
                .then(|| (String::from_utf16_lossy(&units[..length]), number.into()));
        }
    }
    None
}

/// Ties the parts of a long name to their short name.
fn checksum(name: &ShortName) -> u8 {
    name.iter().fold(0, |sum: u8, &byte| sum.rotate_right(1).wrapping_add(byte))
}
