//! The format of an interface's reports, and taking one apart.

use alloc::{vec, vec::Vec};
use core::{iter, ops::RangeInclusive};

use super::usage::{self, Usage};
use crate::input::{Lamps, Role};

/// The report descriptors that the boot protocol stands for (appendix B).
#[rustfmt::skip]
pub const BOOT_KEYBOARD: &[u8] = &[
    0x05, 0x01, 0x09, 0x06, 0xa1, 0x01,                   // A keyboard:
    0x05, 0x07, 0x19, 0xe0, 0x29, 0xe7, 0x15, 0x00, 0x25, 0x01,
    0x75, 0x01, 0x95, 0x08, 0x81, 0x02,                   // a bit for each modifier,
    0x81, 0x01,                                           // a spare byte,
    0x05, 0x08, 0x19, 0x01, 0x29, 0x08, 0x91, 0x02,       // lamps, which go the other way,
    0x05, 0x07, 0x19, 0x00, 0x29, 0xff, 0x26, 0xff, 0x00,
    0x75, 0x08, 0x95, 0x06, 0x81, 0x00, 0xc0,             // and the numbers of up to six keys.
];
#[rustfmt::skip]
pub const BOOT_MOUSE: &[u8] = &[
    0x05, 0x01, 0x09, 0x02, 0xa1, 0x01,                   // A mouse:
    0x05, 0x09, 0x19, 0x01, 0x29, 0x08, 0x15, 0x00, 0x25, 0x01,
    0x75, 0x01, 0x95, 0x08, 0x81, 0x02,                   // a bit for each button,
    0x05, 0x01, 0x09, 0x30, 0x09, 0x31, 0x15, 0x81, 0x25, 0x7f,
    0x75, 0x08, 0x95, 0x02, 0x81, 0x06, 0xc0,             // and how far it has moved each way.
];

/// Some numbers of the same size, side by side in a report.
pub struct Field {
    pub role: Role,
    /// Each finger on a touch screen has a collection of its own.
    pub collection: usize,
    pub report: u8,
    /// In bits, as is `size`.
    pub start: usize,
    pub size: usize,
    pub count: usize,
    pub minimum: i64,
    pub maximum: i64,
    /// Each number in an array names a control that is on. Any other is the state of one control.
    pub is_array: bool,
    pub is_relative: bool,
    /// Pages, and places on them.
    pub usages: Vec<(u16, RangeInclusive<u16>)>,
}

/// The state of one control.
pub struct Value<'a> {
    pub field: &'a Field,
    pub usage: Usage,
    pub number: i64,
}

#[derive(Default)]
pub struct Format {
    /// Whether each report starts with a byte that says which it is.
    pub has_report_ids: bool,
    pub inputs: Vec<Field>,
    pub lamps: Vec<Field>,
    /// The bytes in each report, after any such first one.
    pub input_lengths: Vec<(u8, usize)>,
    pub output_lengths: Vec<(u8, usize)>,
}

impl Format {
    pub fn roles(&self) -> Vec<Role> {
        let mut roles = Vec::new();
        for field in &self.inputs {
            let has_x = field.has(usage::X);
            let role = match field.role {
                Role::Keyboard if field.has_page(usage::KEYS) => Role::Keyboard,
                Role::Mouse if has_x && !field.is_relative => Role::Tablet,
                Role::Mouse | Role::Tablet | Role::TouchScreen if has_x => field.role,
                Role::Gamepad(_) => field.role,
                _ => continue,
            };
            if !roles.contains(&role) {
                roles.push(role);
            }
        }
        roles
    }

    pub fn longest_report(&self) -> usize {
        let longest = self.input_lengths.iter().map(|&(_, length)| length).max();
        longest.unwrap_or(1) + usize::from(self.has_report_ids)
    }

    /// Which report it is, and what it says. One that is cut short says less.
    pub fn read(&self, report: &[u8]) -> (u8, Vec<Value<'_>>) {
        let (id, data) = match report {
            [id, data @ ..] if self.has_report_ids => (*id, data),
            _ => (0, report),
        };
        let mut values = Vec::new();
        for field in self.inputs.iter().filter(|field| field.report == id) {
            let numbers = (0..field.count).map_while(|index| field.number(index, data));
            if field.is_array {
                values.extend(numbers.filter_map(|number| field.named_by(number)));
            } else {
                let states = field.each_usage().zip(numbers);
                values.extend(states.map(|(usage, number)| Value { field, usage, number }));
            }
        }
        (id, values)
    }

    pub fn lamp_report(&self, lamps: Lamps) -> Option<(u8, Vec<u8>)> {
        const NUM_LOCK: Usage = (usage::LAMPS, 1);
        const CAPS_LOCK: Usage = (usage::LAMPS, 2);
        let id = self.lamps.first()?.report;
        let &(_, length) = self.output_lengths.iter().find(|&&(other, _)| other == id)?;
        let mut report = vec![0; length];
        for field in self.lamps.iter().filter(|field| field.report == id) {
            for (index, usage) in field.each_usage().take(field.count).enumerate() {
                let bit = field.start + index * field.size;
                if usage == NUM_LOCK && lamps.num_lock || usage == CAPS_LOCK && lamps.caps_lock {
                    *report.get_mut(bit / 8)? |= 1 << (bit % 8);
                }
            }
        }
        if self.has_report_ids {
            report.insert(0, id);
        }
        Some((id, report))
    }
}

impl Field {
    fn has(&self, (page, id): Usage) -> bool {
        self.usages.iter().any(|(other, ids)| *other == page && ids.contains(&id))
    }

    fn has_page(&self, page: u16) -> bool {
        self.usages.iter().any(|&(other, _)| other == page)
    }

    /// The last serves for all the numbers that are left.
    fn each_usage(&self) -> impl Iterator<Item = Usage> {
        let listed = self.usages.iter().flat_map(|(page, ids)| ids.clone().map(|id| (*page, id)));
        let last = self.usages.last().map(|(page, ids)| (*page, *ids.end()));
        listed.chain(iter::from_fn(move || last))
    }

    fn number(&self, index: usize, data: &[u8]) -> Option<i64> {
        let start = self.start + index * self.size;
        let bytes = data.get(start / 8..(start + self.size).div_ceil(8))?;
        let bits = bytes.iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte)) >> (start % 8);
        let spare = 64 - self.size;
        let at_top = bits << spare;
        Some(if self.minimum < 0 { at_top as i64 >> spare } else { (at_top >> spare) as i64 })
    }

    /// What one number of an array says. Even one that names nothing shows that the array came.
    fn named_by(&self, number: i64) -> Option<Value<'_>> {
        let mut index = usize::try_from(number - self.minimum).unwrap_or(usize::MAX);
        for (page, ids) in &self.usages {
            if let Some(id) = ids.clone().nth(index) {
                return Some(Value { field: self, usage: (*page, id), number: 1 });
            }
            index -= ids.len();
        }
        self.usages.first().map(|&(page, _)| Value { field: self, usage: (page, 0), number: 0 })
    }
}

impl Value<'_> {
    /// Where it is in its field's range, from 0 to `scale`.
    pub fn scaled(&self, scale: i64) -> i64 {
        let Field { minimum, maximum, .. } = *self.field;
        let span = (maximum - minimum).max(1);
        ((self.number - minimum).clamp(0, span) * scale + span / 2) / span
    }
}
