//! Work that the console does for someone else, without knowing what it is.

use super::{Interruption, Turn};
use crate::terminal::Terminal;

/// Answers a program at the other end of the serial line, and has chores for idle moments.
pub trait Service {
    /// The bytes with which such a program opens a call. They never become keys.
    fn greeting(&self) -> &'static str;

    /// Takes a call, whose greeting has been read. Whatever was being typed goes on afterwards.
    fn serve(&self, call: &mut Call) -> Result<(), Interruption>;

    /// Called whenever the console is about to wait, with the clock's microseconds. If it gives
    /// a time, the console waits no later than that. It must not wait.
    fn tend(&self, _now: u64) -> Option<u64> {
        None
    }
}

/// The serial line, lent to a [`Service`]. Nothing that passes shows on the screen, and text that
/// is written to the console meanwhile is held back.
pub struct Call<'a>(&'a Turn<'a>);

impl Drop for Call<'_> {
    fn drop(&mut self) {
        self.0.output().set_in_call(false);
    }
}

impl<'a> Call<'a> {
    pub(super) fn begin(turn: &'a Turn<'a>) -> Self {
        turn.output().set_in_call(true);
        Self(turn)
    }

    /// Takes `text` as it is: a new line needs `\r\n`.
    pub fn write(&mut self, text: &str) {
        self.0.output().serial.write(text);
    }

    /// CR, LF and CRLF each give one byte. `None` if input ends or `patience` microseconds pass.
    pub fn read_byte(&mut self, patience: u64) -> Result<Option<u8>, Interruption> {
        self.0.read_byte(patience)
    }
}
