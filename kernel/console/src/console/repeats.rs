//! Keeps from the editors the repeats of a key that was still held when a program stopped reading.
//!
//! A line carries no sign of a key's release, so a held key is known by its rhythm: the same key,
//! three times or more, each soon after the last. Whatever may have been typed ahead is let by:
//! a shorter run, and a run of text that more input follows at once, as in a paste.

use alloc::vec::Vec;

use super::{Interruption, Turn, input::PASTE_GAP};
use crate::terminal::keys::Key;

/// In microseconds. Keyboards start to repeat within the first, and go on within the second.
const REPEAT_DELAY: u64 = 750_000;
const REPEAT_GAP: u64 = 150_000;
const SHORTEST_RUN: usize = 3;
const MOST_KEYS: usize = 16;

#[derive(Default)]
pub struct Repeats {
    /// The keys that a program has read, with the latest last. It may have fallen behind, so
    /// repeats of any of them may be waiting.
    keys: Vec<Key>,
    /// How long the latest key's run is, and when it last grew.
    run: usize,
    run_at: u64,
    /// Keys that have been taken, and may yet turn out not to be repeats.
    doubtful: Option<(Key, usize)>,
}

impl Repeats {
    pub fn note(&mut self, key: Key, now: u64) {
        let goes_on = self.keys.last() == Some(&key) && now - self.run_at < REPEAT_DELAY;
        self.run = if goes_on { self.run + 1 } else { 1 };
        self.run_at = now;
        self.keys.retain(|&other| other != key);
        if self.keys.len() == MOST_KEYS {
            self.keys.remove(0);
        }
        self.keys.push(key);
    }

    pub fn has_doubtful(&self) -> bool {
        self.doubtful.is_some()
    }

    /// The next of the keys that were taken and then let by.
    pub fn take_doubtful(&mut self) -> Option<Key> {
        let (key, count) = self.doubtful.take()?;
        self.doubtful = (count > 1).then_some((key, count - 1));
        Some(key)
    }

    fn doubt(&mut self, key: Key, now: u64) {
        self.note(key, now);
        self.doubtful.get_or_insert((key, 0)).1 += 1;
    }

    /// Says whether `key` may be a repeat. Once one is not, no later key is.
    fn suspect(&mut self, key: Key, now: u64, was_waiting: bool) -> bool {
        let silence = if was_waiting { 0 } else { now - self.run_at };
        if !self.keys.contains(&key) || silence > REPEAT_DELAY {
            self.keys.clear();
            return false;
        }
        // After a pause it may have been pressed afresh, so it must make a run of its own.
        if silence > REPEAT_GAP {
            self.run = 0;
        }
        self.run_at = now;
        self.doubt(key, now);
        true
    }
}

impl Turn<'_> {
    /// Takes the run that `key` starts, if it may be a repeat. Gives the key back if it is not.
    pub(super) fn unless_repeat(
        &self,
        key: Key,
        was_waiting: bool,
    ) -> Result<Option<Key>, Interruption> {
        let is_watching = !self.input().repeats.keys.is_empty();
        if is_watching && self.input().repeats.suspect(key, self.console.now(), was_waiting) {
            self.take_run(key)
        } else {
            Ok(Some(key))
        }
    }

    /// Gives the first of the run, if it is let by.
    #[cold]
    fn take_run(&self, key: Key) -> Result<Option<Key>, Interruption> {
        let is_text = matches!(key, Key::Character(_) | Key::Enter | Key::Tab);
        loop {
            let is_followed = self.has_input(PASTE_GAP)? || self.has_ended();
            if !(is_text && is_followed) {
                let repeats = &mut self.input().repeats;
                repeats.doubtful.take_if(|_| repeats.run >= SHORTEST_RUN);
            }
            if !self.take_same_key(key, REPEAT_GAP - PASTE_GAP)? {
                break;
            }
            self.input().repeats.doubt(key, self.console.now());
        }
        let repeats = &mut self.input().repeats;
        if repeats.doubtful.is_some() {
            repeats.keys.clear();
        }
        Ok(repeats.take_doubtful())
    }
}
