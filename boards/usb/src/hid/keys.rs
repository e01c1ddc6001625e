//! A report says which keys are down. The difference from the last one is presses and releases.

use alloc::vec::Vec;

use super::{format::Value, usage};
use crate::input::{Event, MODIFIERS, Role};

/// A report has these in place of keys when more are down than it can hold.
const TROUBLE_CODES: core::ops::RangeInclusive<u8> = 1..=3;
/// Fingers are fewer.
const MOST_KEYS: usize = 32;

/// The keys that are down, each with the number of the report that said so.
#[derive(Default)]
pub struct Keys(Vec<(u8, u8)>);

impl Keys {
    pub fn read(&mut self, report: u8, values: &[Value], tell: &mut impl FnMut(Event)) {
        let is_key = |it: &&Value| it.field.role == Role::Keyboard && it.usage.0 == usage::KEYS;
        let mut keys = values.iter().filter(is_key).peekable();
        if keys.peek().is_none() {
            return;
        }
        let codes = keys.filter(|it| it.number != 0).filter_map(|it| it.usage.1.try_into().ok());
        let mut down: Vec<u8> = codes.filter(|&code| code != 0).take(MOST_KEYS).collect();
        if down.iter().any(|code| TROUBLE_CODES.contains(code)) {
            return;
        }
        // If Shift and a letter come together, Shift was meant first.
        down.sort_by_key(|code| !MODIFIERS.contains(code));

        let is_released = |&mut (id, code): &mut (u8, u8)| id == report && !down.contains(&code);
        for (_, code) in self.0.extract_if(.., is_released) {
            tell(Event::KeyUp(code));
        }
        for code in down {
            if !self.0.contains(&(report, code)) && self.0.len() < MOST_KEYS {
                self.0.push((report, code));
                tell(Event::KeyDown(code));
            }
        }
    }
}
