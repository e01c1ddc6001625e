//! Work that the console does for someone else, without knowing what it is.

use super::{Console, Interruption};
use crate::terminal::Terminal;

/// Answers a program at the other end of the serial line, and has chores for idle moments.
pub trait Service {
    /// The bytes with which such a program opens a call. They never become keys.
    fn greeting(&self) -> &'static str;

    /// Takes a call, whose greeting has been read. Whatever was being typed goes on afterwards.
    fn serve(&self, call: &mut Call) -> Result<(), Interruption>;

    /// Called whenever the console is about to idle, with the clock's microseconds. If it gives
    /// a time, the console idles no later than that. It must not wait.
    fn tend(&self, _now: u64) -> Option<u64> {
        None
    }
}

/// The serial line, lent to a [`Service`]. Nothing that passes shows on the screen.
pub struct Call<'a>(pub(super) &'a mut Console);

impl Call<'_> {
    /// Takes `text` as it is: a new line needs `\r\n`.
    pub fn write(&mut self, text: &str) {
        self.0.serial.write(text);
    }

    /// CR, LF and CRLF each give one byte. `None` if input ends or `patience` microseconds pass.
    pub fn read_byte(&mut self, patience: u64) -> Result<Option<u8>, Interruption> {
        self.0.read_byte(patience)
    }
}
