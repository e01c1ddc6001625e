//! Reads keys, and tells typing from pasting by the time between them.

use alloc::{rc::Rc, vec::Vec};
use core::{cell::RefMut, mem};

use super::{Call, Interruption, Turn};
use crate::terminal::keys::{self, Key, Motion};

/// In microseconds, as are all times here. No typist's keys come this close together.
const PASTE_GAP: u64 = 20_000;
/// A paste may stall, but not for this long.
const PASTE_END: u64 = 500_000;
/// How long a byte such as Escape waits for others that would change its meaning.
const SECOND_BYTE_PATIENCE: u64 = 100_000;
const LATER_BYTE_PATIENCE: u64 = 500_000;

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
}

impl Input {
    /// Input has been lost, so the next byte does not continue the last one.
    pub fn discard(&mut self) {
        self.ahead.clear();
        self.after_return = false;
    }
}

impl Turn<'_> {
    pub fn next_event(&self) -> Outcome<Event> {
        loop {
            let was_waiting = self.has_byte();
            if !was_waiting && let Some(event) = self.await_input()? {
                return Ok(event);
            }
            if let Some(key) = self.take_key(was_waiting)? {
                return Ok(Event::Key(key));
            }
        }
    }

    /// `None` means that no key has been pressed.
    pub(super) fn poll_key(&self) -> Outcome<Option<Key>> {
        while self.has_input(0)? {
            if let Some(key) = self.take_key(true)? {
                return Ok(Some(key));
            }
        }
        Ok(None)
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
        Ok(!self.has_input(patience)?)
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
            self.console.wait(next_text)?;
        }
        Ok(None)
    }

    /// Takes what is ahead. `None` if that was for the console itself, or meant nothing.
    fn take_key(&self, was_waiting: bool) -> Outcome<Option<Key>> {
        let now = self.console.now();
        let service = &self.console.0.service;
        if self.is_ahead(service.greeting())? {
            self.input().ahead.drain(..service.greeting().len());
            return Rc::clone(service).serve(&mut Call::begin(self)).and(Ok(None));
        }
        let (key, length) = self.peek_key()?;
        let mut input = self.input();
        let mut output = self.output();
        match key {
            Key::Resize(size) => output.serial.note_size(size),
            Key::Unknown => {}
            _ if keys::starts_with_sequence(&input.ahead[..length]) => {
                output.serial.note_escape_sequence()
            }
            _ => {}
        }
        input.ahead.drain(..length);
        input.last_key_was_hurried = was_waiting || now - input.last_key_at < PASTE_GAP;
        input.last_key_at = now;
        Ok(match key {
            Key::ShiftMove(page @ (Motion::PageUp | Motion::PageDown)) => {
                output.terminals().for_each(|shown| shown.turn_page(page == Motion::PageUp));
                None
            }
            Key::Unknown => None,
            key => Some(key),
        })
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

    fn has_input(&self, patience: u64) -> Outcome<bool> {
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
        while let Some(byte) = output.serial.line.read() {
            let after_return = mem::replace(&mut input.after_return, byte == b'\r');
            if !(after_return && byte == b'\n') {
                input.ahead.push(byte);
                return true;
            }
        }
        false
    }

    fn has_ended(&self) -> bool {
        self.output().serial.line.has_ended()
    }

    fn input(&self) -> RefMut<'_, Input> {
        self.console.0.input.borrow_mut()
    }
}
