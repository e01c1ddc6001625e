//! Reads keys, and tells typing from pasting by the time between them.

use alloc::vec::Vec;
use core::{cell::RefMut, mem};

use super::{Call, Interruption, Turn, repeats::Repeats, watch::Watch};
use crate::terminal::keys::{self, Key, Motion};

/// In microseconds, as are all times here. No typist's keys come this close together.
pub const PASTE_GAP: u64 = 20_000;
/// A paste may stall, but not for this long.
const PASTE_END: u64 = 500_000;
/// How long a byte such as Escape waits for others that would change its meaning.
const SECOND_BYTE_PATIENCE: u64 = 100_000;
const LATER_BYTE_PATIENCE: u64 = 500_000;
/// Time enough for someone to have resized the terminal's window.
const PAUSE: u64 = 500_000;

type Outcome<T> = Result<T, Interruption>;

/// What an editor waits for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event {
    Key(Key),
    /// Text has been written, so the editor must draw again.
    Stale,
    /// There will be no more input.
    End,
}

#[derive(Default)]
pub struct Input {
    /// Bytes that have left the type-ahead, but have not been made into keys. An interruption
    /// that is taken during a wait empties it.
    ahead: Vec<u8>,
    after_return: bool,
    last_key_at: u64,
    last_key_was_hurried: bool,
    is_size_in_doubt: bool,
    pub repeats: Repeats,
    pub watch: Watch,
}

impl Input {
    /// Input has been lost, so the next byte does not continue the last one.
    pub fn discard(&mut self) {
        self.ahead.clear();
        self.after_return = false;
        self.repeats = Repeats::default();
        self.watch = Watch::default();
    }
}

impl Turn<'_> {
    pub fn next_event(&self) -> Outcome<Event> {
        if let Some(key) = self.take_doubtful_key() {
            return Ok(Event::Key(key));
        }
        loop {
            let was_waiting = self.has_byte();
            if !was_waiting && let Some(event) = self.await_input()? {
                return Ok(event);
            }
            let key = match self.take_key(was_waiting)? {
                Some(key @ Key::Resize(_)) => Some(key),
                Some(key) => self.unless_repeat(key, was_waiting)?,
                None => None,
            };
            if let Some(key) = key {
                return Ok(Event::Key(key));
            }
        }
    }

    /// `None` means that no key has been pressed.
    pub(super) fn poll_key(&self) -> Outcome<Option<Key>> {
        self.overhear();
        let mut key = self.take_doubtful_key();
        while key.is_none() && self.has_input(0)? {
            key = self.take_key(true)?.filter(|key| !matches!(key, Key::Resize(_)));
        }
        // What is overheard has been noted already.
        if let Some(key) = key.filter(|_| !self.input().watch.is_on()) {
            self.input().repeats.note(key, self.console.now());
        }
        Ok(key)
    }

    /// Says whether the next key comes within `patience`, and is `key` again.
    pub(super) fn take_same_key(&self, key: Key, patience: u64) -> Outcome<bool> {
        let is_same = self.has_input(patience)?
            && !self.is_ahead(self.console.0.greeting)?
            && self.peek_key()?.0 == key;
        Ok(is_same && self.take_key(true)?.is_some())
    }

    fn take_doubtful_key(&self) -> Option<Key> {
        self.input().repeats.take_doubtful()
    }

    /// Whether the last key followed other input too closely to have been typed.
    pub fn key_was_hurried(&self) -> bool {
        self.input().last_key_was_hurried
    }

    /// Whether other input came, or now comes, too close to the last key for it to be typed.
    pub fn key_was_pasted(&self) -> Outcome<bool> {
        Ok(self.key_was_hurried() || self.has_input(PASTE_GAP)?)
    }

    /// Whether it is worth drawing now. It is not while keys wait, or a paste is still coming.
    pub fn is_quiet(&self) -> Outcome<bool> {
        let patience = if self.key_was_hurried() { PASTE_GAP } else { 0 };
        let has_keys = self.input().repeats.has_doubtful();
        Ok(!has_keys && !self.has_input(patience)?)
    }

    /// CR, LF and CRLF each give one byte. `None` if input ends or `patience` runs out.
    pub fn read_byte(&self, patience: u64) -> Outcome<Option<u8>> {
        Ok(self.has_input(patience)?.then(|| self.input().ahead.remove(0)))
    }

    /// Drops the rest of the paste that the last key came in, if it came in one.
    pub fn discard_paste(&self) -> Outcome<()> {
        while self.key_was_hurried() && self.read_byte(PASTE_END)?.is_some() {}
        Ok(())
    }

    /// `None` means that a byte has come.
    fn await_input(&self) -> Outcome<Option<Event>> {
        while !self.take_byte() {
            let next_text = self.output().show_overdue(|| self.console.now());
            if self.output().is_editor_stale() {
                return Ok(Some(Event::Stale));
            } else if self.has_ended() {
                return self.check_attention().and(Ok(Some(Event::End)));
            }
            let next_query = self.check_size();
            self.console.wait(next_text.into_iter().chain(next_query).min())?;
        }
        Ok(None)
    }

    /// A terminal does not say when it is resized, so it is asked after each pause in the typing.
    /// That waits for a gap, lest the answer land in a paste. Says when it will be, if not now.
    fn check_size(&self) -> Option<u64> {
        let mut input = self.input();
        let due = input.is_size_in_doubt.then_some(input.last_key_at + PASTE_GAP)?;
        if self.console.now() < due {
            return Some(due);
        }
        input.is_size_in_doubt = false;
        self.output().serial.ask_size();
        None
    }

    /// Takes what is ahead. `None` if that was for the console itself, or meant nothing.
    fn take_key(&self, was_waiting: bool) -> Outcome<Option<Key>> {
        let now = self.console.now();
        let key = match self.take_plain_character() {
            Some(key) => key,
            None if self.is_ahead(self.console.0.greeting)? => return self.serve().and(Ok(None)),
            None => self.decode()?,
        };
        let mut input = self.input();
        if matches!(key, Key::Resize(_)) {
            // Nobody typed it, so it has no part in the rhythm of the keys.
            input.last_key_was_hurried = false;
        } else {
            let gap = now - mem::replace(&mut input.last_key_at, now);
            input.last_key_was_hurried = was_waiting || gap < PASTE_GAP;
            input.is_size_in_doubt |= gap >= PAUSE && self.output().serial.answers_queries();
        }
        Ok(match key {
            Key::ShiftMove(page @ (Motion::PageUp | Motion::PageDown)) => {
                self.output().terminals().for_each(|shown| shown.turn_page(page == Motion::PageUp));
                None
            }
            Key::Unknown => None,
            key => Some(key),
        })
    }

    /// A short cut for most of a paste.
    fn take_plain_character(&self) -> Option<Key> {
        let ahead = &mut self.input().ahead;
        let [byte @ b' '..=b'~'] = ahead[..] else { return None };
        if self.console.0.greeting.as_bytes().starts_with(&[byte]) {
            return None;
        }
        ahead.clear();
        self.output().serial.note_plain_character();
        Some(Key::Character(byte.into()))
    }

    fn serve(&self) -> Outcome<()> {
        self.input().ahead.drain(..self.console.0.greeting.len());
        self.console.0.service.serve(&mut Call::begin(self))
    }

    /// Takes the key that is ahead, and lets the serial terminal learn from its bytes.
    fn decode(&self) -> Outcome<Key> {
        let (key, length) = self.peek_key()?;
        let mut input = self.input();
        let key = self.output().serial.receive(key, &input.ahead[..length]);
        input.ahead.drain(..length);
        Ok(key)
    }

    /// Waits for the rest of `text`, as long as what has come is the start of it.
    fn is_ahead(&self, text: &str) -> Outcome<bool> {
        loop {
            let input = self.input();
            let agreed = input.ahead.iter().zip(text.bytes()).take_while(|(a, b)| *a == b).count();
            if agreed == text.len() || agreed < input.ahead.len() {
                return Ok(agreed == text.len());
            }
            drop(input);
            if !self.await_rest()? {
                return Ok(false);
            }
        }
    }

    /// The key that is ahead, and how many bytes it has.
    fn peek_key(&self) -> Outcome<(Key, usize)> {
        loop {
            let found = keys::decode(&self.input().ahead);
            if let Some(found) = found {
                return Ok(found);
            } else if !self.await_rest()? {
                let first = self.input().ahead.first().copied();
                return Ok(first.map_or((Key::Unknown, 0), |byte| (keys::single(byte), 1)));
            }
        }
    }

    pub(super) fn has_input(&self, patience: u64) -> Outcome<bool> {
        Ok(self.has_byte() || self.await_byte(patience)?)
    }

    fn has_byte(&self) -> bool {
        let is_empty = self.input().ahead.is_empty();
        !is_empty || self.take_byte()
    }

    fn await_rest(&self) -> Outcome<bool> {
        let is_second = self.input().ahead.len() == 1;
        let patience = if is_second { SECOND_BYTE_PATIENCE } else { LATER_BYTE_PATIENCE };
        Ok(self.take_byte() || self.await_byte(patience)?)
    }

    /// Adds a byte to those ahead, unless input ends or `patience` runs out.
    fn await_byte(&self, patience: u64) -> Outcome<bool> {
        let deadline = self.console.now() + patience;
        loop {
            // The clock comes first, so that a long stall is not taken for a gap in the input.
            let is_late = self.console.now() >= deadline;
            if self.take_byte() {
                return Ok(true);
            } else if is_late || self.has_ended() {
                return self.check_attention().and(Ok(false));
            }
            self.console.wait(Some(deadline))?;
        }
    }

    /// The line gives no bytes while an interruption is pending, so silence may only seem so.
    fn check_attention(&self) -> Outcome<()> {
        let is_pending = Interruption::is_pending(self.console.0.attention);
        if is_pending { self.console.wait(Some(0)) } else { Ok(()) }
    }

    fn take_byte(&self) -> bool {
        let mut input = self.input();
        let mut output = self.output();
        while let Some(byte) = input.watch.take_byte().or_else(|| output.serial.line.read()) {
            let after_return = mem::replace(&mut input.after_return, byte == b'\r');
            if !(after_return && byte == b'\n') {
                input.ahead.push(byte);
                return true;
            }
        }
        false
    }

    pub(super) fn has_ended(&self) -> bool {
        self.output().serial.line.has_ended()
    }

    pub(super) fn input(&self) -> RefMut<'_, Input> {
        self.console.0.input.borrow_mut()
    }
}
