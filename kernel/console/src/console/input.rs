//! Reads keys, and tells typing from pasting by the time between them.

use alloc::rc::Rc;

use super::{Call, Console, Interruption};
use crate::terminal::keys::{self, Key, Motion};

/// In microseconds, as are all times here. No typist's keys come this close together.
const PASTE_GAP: u64 = 20_000;
/// A paste may stall, but not for this long.
const PASTE_END: u64 = 500_000;
/// How long a byte such as Escape waits for others that would change its meaning.
const SECOND_BYTE_PATIENCE: u64 = 100_000;
const LATER_BYTE_PATIENCE: u64 = 500_000;

type Outcome<T> = Result<T, Interruption>;

impl Console {
    /// `None` means that input has ended.
    pub fn read_key(&mut self) -> Outcome<Option<Key>> {
        self.key_within(None)
    }

    /// `None` means that no key has been pressed.
    pub fn poll_key(&mut self) -> Outcome<Option<Key>> {
        self.key_within(Some(0))
    }

    /// Whether the last key followed other input too closely to have been typed.
    pub fn key_was_hurried(&self) -> bool {
        self.last_key_was_hurried
    }

    /// Whether other input came, or now comes, too close to the last key for it to be typed.
    pub fn key_was_pasted(&mut self) -> Outcome<bool> {
        Ok(self.last_key_was_hurried || self.has_input(Some(PASTE_GAP))?)
    }

    /// Whether it is worth drawing now. It is not while keys wait, or a paste is still coming.
    pub fn is_quiet(&mut self) -> Outcome<bool> {
        let patience = if self.last_key_was_hurried { PASTE_GAP } else { 0 };
        Ok(!self.has_input(Some(patience))?)
    }

    /// CR, LF and CRLF each give one byte. `None` if input ends or `patience` runs out.
    pub fn read_byte(&mut self, patience: u64) -> Outcome<Option<u8>> {
        Ok(self.has_input(Some(patience))?.then(|| self.ahead.remove(0)))
    }

    /// Drops the rest of the paste that the last key came in, if it came in one.
    pub fn discard_paste(&mut self) -> Outcome<()> {
        while self.last_key_was_hurried && self.read_byte(PASTE_END)?.is_some() {}
        Ok(())
    }

    fn key_within(&mut self, patience: Option<u64>) -> Outcome<Option<Key>> {
        loop {
            let was_waiting = !self.ahead.is_empty() || self.take_byte();
            if !self.has_input(patience)? {
                return Ok(None);
            }
            let now = self.clock.microseconds();
            self.last_key_was_hurried = was_waiting || now - self.last_key_at < PASTE_GAP;
            self.last_key_at = now;
            if self.take_greeting()? {
                Rc::clone(&self.service).serve(&mut Call(self))?;
                continue;
            }
            match self.decode()? {
                Key::ShiftMove(page @ (Motion::PageUp | Motion::PageDown)) => {
                    self.terminals().for_each(|shown| shown.turn_page(page == Motion::PageUp));
                }
                Key::Unknown => {}
                key => return Ok(Some(key)),
            }
        }
    }

    fn take_greeting(&mut self) -> Outcome<bool> {
        let greeting = self.service.greeting();
        for (at, expected) in greeting.bytes().enumerate() {
            if (at == self.ahead.len() && !self.await_rest()?) || self.ahead[at] != expected {
                return Ok(false);
            }
        }
        self.ahead.drain(..greeting.len());
        Ok(true)
    }

    fn decode(&mut self) -> Outcome<Key> {
        let (key, length) = loop {
            match keys::decode(&self.ahead) {
                Some(found) => break found,
                None if self.await_rest()? => {}
                None => break (keys::single(self.ahead[0]), 1),
            }
        };
        match key {
            Key::Resize(size) => self.serial.note_size(size),
            Key::Unknown => {}
            _ if keys::starts_with_sequence(&self.ahead[..length]) => {
                self.serial.note_escape_sequence()
            }
            _ => {}
        }
        self.ahead.drain(..length);
        Ok(key)
    }

    fn has_input(&mut self, patience: Option<u64>) -> Outcome<bool> {
        Ok(!self.ahead.is_empty() || self.await_byte(patience)?)
    }

    fn await_rest(&mut self) -> Outcome<bool> {
        let is_second = self.ahead.len() == 1;
        self.await_byte(Some(if is_second { SECOND_BYTE_PATIENCE } else { LATER_BYTE_PATIENCE }))
    }

    /// Adds a byte to those ahead, unless input ends or `patience` runs out.
    fn await_byte(&mut self, patience: Option<u64>) -> Outcome<bool> {
        if self.take_byte() {
            return Ok(true);
        }
        let deadline = patience.map(|patience| self.clock.microseconds() + patience);
        loop {
            // The clock comes first, so that a long stall is not taken for a gap in the input.
            let is_late = deadline.is_some_and(|deadline| self.clock.microseconds() >= deadline);
            if self.take_byte() {
                return Ok(true);
            }
            if is_late || self.serial.line.has_ended() {
                return self.take_interruption().map_or(Ok(false), Err);
            }
            self.idle(deadline)?;
        }
    }

    fn take_byte(&mut self) -> bool {
        while let Some(byte) = self.serial.line.read() {
            let after_return = core::mem::replace(&mut self.after_return, byte == b'\r');
            if !(after_return && byte == b'\n') {
                self.ahead.push(byte);
                return true;
            }
        }
        false
    }
}
