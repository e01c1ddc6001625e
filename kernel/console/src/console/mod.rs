//! The console: text out to every terminal, and keys in.
//!
//! Nothing here echoes. Input shows when an editor reads it, not when it arrives, so a paste
//! looks like a conversation.

mod input;
mod service;

use alloc::{boxed::Box, rc::Rc, vec::Vec};

use scute_hal::{Attention, Cause, Clock, Serial};

use crate::terminal::{SerialTerminal, Terminal, row::column_after};
pub use service::{Call, Service};

/// A reason, from outside, to stop waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    ControlC,
    /// More was typed ahead than could be kept.
    InputOverflow,
    /// The Rust heap is down to its reserve.
    LowMemory,
}

pub struct Console {
    pub serial: SerialTerminal,
    /// The text on the monitor, if there is one.
    screen: Option<Box<dyn Terminal>>,
    service: Rc<dyn Service>,
    clock: Rc<dyn Clock>,
    attention: &'static Attention,
    /// How wide the unfinished last line of output is.
    column: usize,
    /// Bytes that have left the type-ahead, but have not been made into keys.
    ahead: Vec<u8>,
    after_return: bool,
    last_key_at: u64,
    last_key_was_hurried: bool,
}

impl Console {
    pub fn new(
        serial: Box<dyn Serial>,
        screen: Option<Box<dyn Terminal>>,
        clock: Rc<dyn Clock>,
        attention: &'static Attention,
        service: Rc<dyn Service>,
    ) -> Self {
        Self {
            serial: SerialTerminal::new(serial),
            screen,
            service,
            clock,
            attention,
            column: 0,
            ahead: Vec::new(),
            after_return: false,
            last_key_at: 0,
            last_key_was_hurried: false,
        }
    }

    /// Always in the same order.
    pub fn terminals(&mut self) -> impl Iterator<Item = &mut (dyn Terminal + 'static)> {
        let serial: &mut dyn Terminal = &mut self.serial;
        [serial].into_iter().chain(self.screen.as_deref_mut())
    }

    /// Lines end in `\n`.
    pub fn write(&mut self, text: &str) {
        for (number, line) in text.split('\n').enumerate() {
            if number > 0 {
                self.terminals().for_each(|terminal| terminal.write("\r\n"));
                self.column = 0;
            }
            self.terminals().for_each(|terminal| terminal.write(line));
            self.column = line.chars().fold(self.column, column_after);
        }
    }

    pub fn column(&self) -> usize {
        self.column
    }

    pub fn take_interruption(&mut self) -> Option<Interruption> {
        let interruption = match self.attention.take()? {
            Cause::ControlC => Interruption::ControlC,
            Cause::InputOverflow => Interruption::InputOverflow,
            Cause::LowMemory => return Some(Interruption::LowMemory),
        };
        // Input was discarded, so the next byte does not continue the last one.
        self.ahead.clear();
        self.after_return = false;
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
        let next_drawing = self.screen.as_mut().and_then(|screen| screen.catch_up());
        let next_chore = self.service.tend(self.clock.microseconds());
        self.clock.idle([deadline, next_drawing, next_chore].into_iter().flatten().min());
        Ok(())
    }
}
