//! From keys that go down and up to text: the shift and lock keys, dead keys, and repeating.

use alloc::{string::String, vec::Vec};
use core::{mem, ops::RangeInclusive};

use scute_hal::input::{KeyName, Layout};

use super::{
    latch::MEMORY,
    layouts::{self, Keymap, Level},
    xterm::{self, Chord},
};
use crate::{MILLISECOND, Timer};

/// Ctrl, Shift, Alt and the logo key on the left, and then on the right.
pub const MODIFIERS: RangeInclusive<u8> = 0xe0..=0xe7;
const LEFT_ALT: u8 = 0xe2;
const RIGHT_ALT: u8 = 0xe6;
const CAPS_LOCK: u8 = 0x39;
const NUM_LOCK: u8 = 0x53;

/// A key is held for a count of ticks rather than for a time. So if the whole machine is held up,
/// as an emulator can be, the news of its release comes before any repeat.
const TICK: u64 = 10 * MILLISECOND;
const TICKS_BEFORE_REPEATING: u32 = 50;
const TICKS_BETWEEN_REPEATS: u32 = 3;
const MOST_UNSEEN: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lamps {
    pub num_lock: bool,
    pub caps_lock: bool,
}

impl Default for Lamps {
    fn default() -> Self {
        Self { num_lock: true, caps_lock: false }
    }
}

struct Held {
    code: u8,
    /// `None` if it does not repeat.
    ticks_to_repeat: Option<u32>,
}

#[derive(Default)]
pub struct Typist {
    pub layout: Layout,
    lamps: Lamps,
    /// The latest last. A key that is down on two keyboards is here twice.
    held: Vec<Held>,
    /// Presses that no program has asked about, and when they came.
    unseen: Vec<(u8, u64)>,
    /// From a dead key, for the next letter.
    accent: Option<char>,
    next_tick: u64,
    typed: String,
}

impl Typist {
    pub fn lamps(&self) -> Lamps {
        self.lamps
    }

    pub fn take_typed(&mut self) -> Vec<u8> {
        mem::take(&mut self.typed).into_bytes()
    }

    pub fn press(&mut self, code: u8, now: u64) {
        self.lamps.caps_lock ^= code == CAPS_LOCK;
        self.lamps.num_lock ^= code == NUM_LOCK;
        if self.unseen.len() == MOST_UNSEEN {
            self.unseen.remove(0);
        }
        self.unseen.push((code, now));
        let ticks_to_repeat = self.strike(code).then_some(TICKS_BEFORE_REPEATING);
        self.held.push(Held { code, ticks_to_repeat });
    }

    pub fn release(&mut self, code: u8) {
        if let Some(index) = self.held.iter().position(|held| held.code == code) {
            self.held.remove(index);
        }
    }

    pub fn stop_repeating(&mut self, code: u8) {
        let held = self.held.iter_mut().filter(|held| held.code == code);
        held.for_each(|held| held.ticks_to_repeat = None);
    }

    /// The latest key repeats. When that is let go, the one before it takes over.
    pub fn repeat(&mut self, timer: &Timer) {
        let Some(latest) = self.held.iter().rposition(|it| it.ticks_to_repeat.is_some()) else {
            return;
        };
        if timer.now() >= self.next_tick {
            self.next_tick = timer.now() + TICK;
            for ticks in self.held.iter_mut().filter_map(|held| held.ticks_to_repeat.as_mut()) {
                *ticks = ticks.saturating_sub(1);
            }
            if self.held[latest].ticks_to_repeat == Some(0) {
                let goes_on = self.strike(self.held[latest].code);
                self.held[latest].ticks_to_repeat = goes_on.then_some(TICKS_BETWEEN_REPEATS);
            }
        }
        timer.wake_at(self.next_tick);
    }

    /// A key answers to each symbol on it, whatever else is held.
    pub fn is_down(&mut self, name: KeyName, now: u64) -> bool {
        let keymap = Keymap::of(self.layout);
        let num_lock = self.lamps.num_lock;
        let has_name = |code| {
            let levels = [Level::Plain, Level::Shifted, Level::Third].into_iter();
            let mut symbols = levels.filter_map(|level| keymap.symbol(code, level));
            layouts::common_key(code, num_lock) == Some(name)
                || symbols.any(|symbol| KeyName::Character(symbol) == name)
        };
        self.unseen.retain(|&(_, time)| now < time + MEMORY);
        let was_tapped = self.unseen.extract_if(.., |&mut (code, _)| has_name(code)).count() > 0;
        was_tapped || self.held.iter().any(|held| has_name(held.code))
    }

    fn is_held(&self, is_wanted: impl Fn(u8) -> bool) -> bool {
        self.held.iter().any(|held| is_wanted(held.code))
    }

    /// Types a key, and says whether it is one that may repeat.
    fn strike(&mut self, code: u8) -> bool {
        let keymap = Keymap::of(self.layout);
        let is_held = |name| self.is_held(|code| layouts::common_key(code, true) == Some(name));
        let right_alt = self.is_held(|code| code == RIGHT_ALT);
        let chord = Chord {
            shift: is_held(KeyName::Shift),
            control: is_held(KeyName::Control),
            alt: self.is_held(|code| code == LEFT_ALT) || right_alt && !keymap.has_alt_gr(),
        };
        let is_capital = chord.shift != (self.lamps.caps_lock && keymap.is_letter(code));
        let level = if is_capital { Level::Shifted } else { Level::Plain };
        let third = keymap.symbol(code, Level::Third).filter(|_| right_alt);
        let symbol = third.or_else(|| keymap.symbol(code, level));
        let common = layouts::common_key(code, self.lamps.num_lock);
        let Some(key) = symbol.map(KeyName::Character).or(common) else { return false };

        let text = xterm::encode(key, chord);
        let is_dead = third.is_none() && symbol.is_some_and(|symbol| keymap.is_dead(symbol));
        match (key, self.accent) {
            _ if text.is_empty() => return false,
            (KeyName::Character(symbol), None) if is_dead && !chord.control && !chord.alt => {
                self.accent = Some(symbol);
                return false;
            }
            (KeyName::Character(symbol), Some(accent)) if !chord.control && !chord.alt => {
                self.type_with_accent(accent, symbol);
            }
            (KeyName::Backspace | KeyName::Escape, Some(_)) => {}
            (KeyName::Enter | KeyName::Tab, Some(accent)) => {
                self.typed.push(accent);
                self.typed += &text;
            }
            _ => self.typed += &text,
        }
        self.accent = None;
        !is_dead && text != "\x03"
    }

    /// What cannot take the accent follows it, so that a backquote before a bracket just works.
    fn type_with_accent(&mut self, accent: char, symbol: char) {
        match layouts::with_accent(accent, symbol) {
            Some(letter) => self.typed.push(letter),
            None if symbol == ' ' || symbol == accent => self.typed.push(accent),
            None => self.typed.extend([accent, symbol]),
        }
    }
}
