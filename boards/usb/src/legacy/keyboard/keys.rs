//! Which keys are down: presses, the shift and lock keys, and repeating.

use pc_keyboard::{
    HandleControl, KeyCode, KeyEvent, KeyState, Modifiers, UsbBootKeyboardReport, UsbKeyboard,
    layouts::Us104Key,
};

use super::xterm;
use crate::legacy::{Hardware, MILLISECOND};

const REPEAT_DELAY: u64 = 500 * MILLISECOND;
const REPEAT_INTERVAL: u64 = 30 * MILLISECOND;
/// A report has these in place of keys when more are down than it can hold.
const TROUBLE_CODES: core::ops::RangeInclusive<u8> = 1..=3;
const CONTROL_C: &[u8] = &[3];

pub struct Keys {
    /// Only turns reports into presses and releases, for which its layout does not matter.
    changes: UsbKeyboard<Us104Key>,
    modifiers: Modifiers,
    /// The key pressed last, if it is still down, and when it next repeats.
    held: Option<(KeyCode, u64)>,
}

impl Keys {
    pub fn new() -> Self {
        Self {
            changes: UsbKeyboard::new(Us104Key, HandleControl::Ignore),
            modifiers: Modifiers { numlock: true, ..Modifiers::default() },
            held: None,
        }
    }

    pub fn lamps(&self) -> u8 {
        u8::from(self.modifiers.numlock) | u8::from(self.modifiers.capslock) << 1
    }

    /// Says whether anything has changed.
    pub fn update(&mut self, report: [u8; 8], hardware: &mut impl Hardware) -> bool {
        let [modifiers, _, keys @ ..] = report;
        if keys.iter().any(|key| TROUBLE_CODES.contains(key)) {
            return false;
        }
        let report = UsbBootKeyboardReport { modifiers, keys };
        let mut has_changed = false;
        while let Some(event) = self.changes.handle_report_raw(&report).next() {
            self.obey(event, hardware);
            has_changed = true;
        }
        has_changed
    }

    fn obey(&mut self, KeyEvent { code, state }: KeyEvent, hardware: &mut impl Hardware) {
        let is_down = state == KeyState::Down;
        let modifiers = &mut self.modifiers;
        match code {
            KeyCode::LShift => modifiers.lshift = is_down,
            KeyCode::RShift => modifiers.rshift = is_down,
            KeyCode::LControl => modifiers.lctrl = is_down,
            KeyCode::RControl => modifiers.rctrl = is_down,
            KeyCode::LAlt => modifiers.lalt = is_down,
            KeyCode::RAltGr => modifiers.ralt = is_down,
            KeyCode::CapsLock => modifiers.capslock ^= is_down,
            KeyCode::NumpadLock => modifiers.numlock ^= is_down,
            _ if is_down => self.press(code, REPEAT_DELAY, hardware),
            _ => self.held = self.held.filter(|&(held, _)| held != code),
        }
    }

    pub fn repeat(&mut self, hardware: &mut impl Hardware) {
        if let Some((code, time)) = self.held
            && hardware.microseconds() >= time
        {
            self.press(code, REPEAT_INTERVAL, hardware);
        }
    }

    fn press(&mut self, code: KeyCode, until_repeat: u64, hardware: &mut impl Hardware) {
        let sequence = xterm::encode(code, &self.modifiers, hardware.layout());
        hardware.type_bytes(sequence.bytes());
        let repeats = sequence.bytes() != CONTROL_C;
        self.held = repeats.then(|| (code, hardware.microseconds() + until_repeat));
    }
}
