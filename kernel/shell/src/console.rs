//! The console: text out, and edited lines in.
//!
//! Input is echoed when it is read, not when it arrives, so a paste looks like a conversation.
//! The terminal is never asked anything, and is sent no escape sequences.

use alloc::{boxed::Box, rc::Rc, string::String, vec::Vec};

use scute_hal::{Attention, Cause, Clock, Serial};
use scute_lisp::host::Interruption;

const BACKSPACE: u8 = 0x08;
const CONTROL_U: u8 = 0x15;
const ESCAPE: u8 = 0x1b;
const DELETE: u8 = 0x7f;
/// A tab is shown with a fixed width, so that it can be rubbed out again.
const TAB_ECHO: &[u8] = b"    ";

pub struct Console {
    serial: Box<dyn Serial>,
    clock: Rc<dyn Clock>,
    attention: &'static Attention,
    state: State,
}

/// What the last few bytes mean for the next one.
#[derive(Clone, Copy)]
enum State {
    Plain,
    AfterReturn,
    AfterEscape,
    InEscapeSequence,
}

impl Console {
    pub fn new(
        serial: Box<dyn Serial>,
        clock: Rc<dyn Clock>,
        attention: &'static Attention,
    ) -> Self {
        Self { serial, clock, attention, state: State::Plain }
    }

    pub fn write(&mut self, text: &str) {
        for (number, line) in text.split('\n').enumerate() {
            if number > 0 {
                self.serial.write(b"\r\n");
            }
            self.serial.write(line.as_bytes());
        }
    }

    pub fn take_interruption(&mut self) -> Option<Interruption> {
        let interruption = match self.attention.take()? {
            Cause::ControlC => Interruption::ControlC,
            Cause::InputOverflow => Interruption::InputOverflow,
            Cause::LowMemory => return Some(Interruption::LowMemory),
        };
        // Input was discarded, so the next byte does not continue the last one.
        self.state = State::Plain;
        Some(interruption)
    }

    pub fn sleep_until(&mut self, microseconds: u64) -> Result<(), Interruption> {
        while self.clock.microseconds() < microseconds {
            self.idle(Some(microseconds))?;
        }
        Ok(())
    }

    fn idle(&mut self, deadline: Option<u64>) -> Result<(), Interruption> {
        if let Some(interruption) = self.take_interruption() {
            return Err(interruption);
        }
        self.clock.idle(deadline);
        Ok(())
    }

    /// Waits for a byte, and does not echo it. `None` if input ends or `deadline` passes.
    pub fn read_byte(&mut self, deadline: Option<u64>) -> Result<Option<u8>, Interruption> {
        loop {
            if let Some(byte) = self.serial.read() {
                return Ok(Some(byte));
            }
            let is_late = deadline.is_some_and(|deadline| self.clock.microseconds() >= deadline);
            if is_late || self.serial.has_ended() {
                return self.take_interruption().map_or(Ok(None), Err);
            }
            self.idle(deadline)?;
        }
    }

    /// Like `read_byte`, but every kind of line end is `\n`, and the escape sequences of keys
    /// such as the arrows are skipped.
    fn read_key(&mut self) -> Result<Option<u8>, Interruption> {
        while let Some(byte) = self.read_byte(None)? {
            let key;
            (self.state, key) = match (self.state, byte) {
                (State::AfterReturn, b'\n') => (State::Plain, None),
                (_, b'\r') => (State::AfterReturn, Some(b'\n')),
                (_, ESCAPE) => (State::AfterEscape, None),
                (State::AfterEscape, b'[' | b'O') | (State::InEscapeSequence, b' '..=b'?') => {
                    (State::InEscapeSequence, None)
                }
                (State::InEscapeSequence, b'@'..=b'~') => (State::Plain, None),
                _ => (State::Plain, Some(byte)),
            };
            if key.is_some() {
                return Ok(key);
            }
        }
        Ok(None)
    }

    /// See [`scute_lisp::host::Host::read_line`].
    pub fn read_line(&mut self, prompt: &str) -> Result<Option<String>, Interruption> {
        self.write(prompt);
        let outcome = self.edit_line();
        self.write(if outcome == Err(Interruption::ControlC) { "^C\n" } else { "\n" });
        Ok(outcome?.map(|line| String::from_utf8_lossy(&line).into_owned()))
    }

    fn edit_line(&mut self) -> Result<Option<Vec<u8>>, Interruption> {
        let mut line = Vec::new();
        loop {
            match self.read_key()? {
                None if line.is_empty() => return Ok(None),
                None | Some(b'\n') => return Ok(Some(line)),
                Some(BACKSPACE | DELETE) => self.rub_out(&mut line),
                Some(CONTROL_U) => {
                    while !line.is_empty() {
                        self.rub_out(&mut line);
                    }
                }
                Some(b'\t') => {
                    line.push(b'\t');
                    self.serial.write(TAB_ECHO);
                }
                Some(byte @ b' '..) => {
                    line.push(byte);
                    self.serial.write(&[byte]);
                }
                Some(_other_control_key) => {}
            }
        }
    }

    /// Removes the last character, however many bytes of UTF-8 it has.
    fn rub_out(&mut self, line: &mut Vec<u8>) {
        let is_continuation = |byte: &mut u8| *byte & 0xc0 == 0x80;
        while line.pop_if(is_continuation).is_some() {}
        let columns = match line.pop() {
            None => 0,
            Some(b'\t') => TAB_ECHO.len(),
            Some(_) => 1,
        };
        for _ in 0..columns {
            self.serial.write(&[BACKSPACE, b' ', BACKSPACE]);
        }
    }
}
