//! Guesses which keys are down, for a program that asks, from the bytes that they send.
//!
//! A terminal says nothing when a key is let go. It repeats the key pressed last, after a pause, and
//! never again one that another has interrupted. So a key counts as down for a moment after each of
//! its bytes, and one that was repeating stays down while others are being tapped.
//!
//! The bytes are only overheard: the program can still read them as keys. When it next waits for
//! input, those that are left are dropped, up to any that look like text that was typed ahead.

use alloc::{collections::VecDeque, vec::Vec};

use scute_hal::input::KeyName;

use super::{Turn, input::PASTE_GAP, repeats::Repeats};
use crate::terminal::keys::{self, Key};

/// In microseconds: how long a key is down after a byte. Repeats come sooner than this.
const TAP: u64 = 150_000;
/// How long a key that was repeating stays down after another is pressed.
const BENEFIT_OF_THE_DOUBT: u64 = 500_000;
/// How long Escape waits for the rest of a sequence.
const PATIENCE: u64 = 50_000;
const MOST_KEYS: usize = 16;
/// Beyond this, old keys are forgotten, and more text is left where it is.
const MOST_BYTES: usize = 4096;

struct Press {
    key: KeyName,
    heard_at: u64,
    down_until: u64,
    is_repeating: bool,
    /// A program with slow frames still sees it once.
    is_unseen: bool,
}

#[derive(Default)]
pub struct Watch {
    is_on: bool,
    /// Taken from the line, and not yet read.
    bytes: VecDeque<u8>,
    /// How many of those have been made into presses.
    decoded: usize,
    last_byte_at: u64,
    /// Where the latest run of characters starts, each too soon after the last for a player.
    run_start: Option<usize>,
    /// Where text that was typed ahead starts, if there is any.
    text_start: Option<usize>,
    presses: Vec<Press>,
}

impl Watch {
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    pub fn take_byte(&mut self) -> Option<u8> {
        let byte = self.bytes.pop_front()?;
        self.decoded = self.decoded.saturating_sub(1);
        for start in [&mut self.run_start, &mut self.text_start] {
            *start = start.filter(|_| !self.bytes.is_empty()).map(|it| it.saturating_sub(1));
        }
        Some(byte)
    }

    fn decode(&mut self, now: u64, repeats: &mut Repeats) {
        while let rest @ [first, ..] = &self.bytes.make_contiguous()[self.decoded..] {
            let is_overdue = now >= self.last_byte_at + PATIENCE;
            let whole = keys::decode(rest).or(is_overdue.then(|| (keys::single(*first), 1)));
            let Some((key, length)) = whole else { break };
            self.look_for_text(key);
            self.decoded += length;
            if let Some(name) = key.name() {
                self.hear(name.in_lower_case(), now);
                repeats.note(key, now);
            }
        }
        if self.text_start.is_some() {
            *repeats = Repeats::default();
        } else if self.bytes.len() >= MOST_BYTES {
            self.drop_front(self.decoded);
        }
    }

    fn look_for_text(&mut self, key: Key) {
        let ends_line = key == Key::Enter && self.run_start.is_some();
        let run_start = self.run_start.take();
        // Spaces are what players press most, so they start no run.
        if matches!(key, Key::Character(symbol) if symbol != ' ' || run_start.is_some()) {
            self.run_start = run_start.or(Some(self.decoded));
        }
        if ends_line || key == Key::Character('(') {
            self.text_start = self.text_start.or(run_start).or(self.run_start);
        }
    }

    fn drop_front(&mut self, count: usize) {
        self.bytes.drain(..count);
        self.decoded = self.decoded.saturating_sub(count);
        self.run_start = None;
        self.text_start = self.text_start.and(Some(0));
    }

    fn hear(&mut self, key: KeyName, now: u64) {
        let earlier = self.presses.extract_if(.., |press| press.key == key).next();
        let is_repeating = earlier.is_some_and(|press| now < press.heard_at + TAP);
        self.presses.retain(|press| now < press.down_until && Some(press.key) != opposite(key));
        if !is_repeating {
            let interrupted = self.presses.iter_mut().filter(|press| press.is_repeating);
            interrupted.for_each(|press| press.down_until = now + BENEFIT_OF_THE_DOUBT);
        }
        if self.presses.len() == MOST_KEYS {
            self.presses.remove(0);
        }
        let down_until = now + TAP;
        self.presses.push(Press { key, heard_at: now, down_until, is_repeating, is_unseen: true });
    }

    fn is_down(&mut self, key: KeyName, now: u64) -> bool {
        self.presses.iter_mut().find(|press| press.key == key).is_some_and(|press| {
            let is_news = core::mem::take(&mut press.is_unseen);
            now < press.down_until || is_news && now < press.heard_at + BENEFIT_OF_THE_DOUBT
        })
    }
}

fn opposite(key: KeyName) -> Option<KeyName> {
    match key {
        KeyName::Left => Some(KeyName::Right),
        KeyName::Right => Some(KeyName::Left),
        KeyName::Up => Some(KeyName::Down),
        KeyName::Down => Some(KeyName::Up),
        _ => None,
    }
}

impl Turn<'_> {
    pub(super) fn seems_down(&self, key: KeyName) -> bool {
        self.input().watch.is_on = true;
        self.overhear();
        self.input().watch.is_down(key, self.console.now())
    }

    /// Does nothing unless a program has asked which keys are down.
    pub(super) fn overhear(&self) {
        let input = &mut *self.input();
        let watch = &mut input.watch;
        if watch.is_on {
            let now = self.console.now();
            if now >= watch.last_byte_at + PASTE_GAP {
                watch.run_start = None;
            }
            let mut output = self.output();
            while watch.bytes.len() < MOST_BYTES
                && let Some(byte) = output.serial.line.read()
            {
                watch.bytes.push_back(byte);
                watch.last_byte_at = now;
            }
            watch.decode(now, &mut input.repeats);
        }
    }

    /// Drops what the player pressed, so that it is not taken for what comes next.
    pub(super) fn end_watch(&self) {
        self.overhear();
        let watch = &mut self.input().watch;
        if watch.is_on {
            watch.drop_front(watch.text_start.unwrap_or(watch.bytes.len()));
        }
        watch.is_on = false;
    }
}
