//! The places where text appears, and the language of escape sequences that they speak.

pub mod keys;
pub mod painter;
pub mod row;
mod serial;
pub mod width;

pub use serial::SerialTerminal;

pub trait Terminal {
    /// Takes `text` as it is: a new line needs `\r\n`.
    fn write(&mut self, text: &str);

    fn size(&self) -> Size;

    fn obeys_escapes(&self) -> bool {
        true
    }

    /// Shows an older or a newer page of what has scrolled away.
    fn turn_page(&mut self, _older: bool) {}

    /// Brings the text into view, if something else has all of the terminal.
    fn uncover(&mut self) {}

    /// Shows text that was held back. If it gives a time, call it again then.
    fn catch_up(&mut self) -> Option<u64> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub columns: usize,
    pub rows: usize,
}

impl Size {
    /// The last column stays empty, because terminals disagree about when a full row wraps.
    pub fn usable_columns(self) -> usize {
        self.columns - 1
    }
}

pub const CLEAR: &str = "\x1b[H\x1b[2J";
pub const ENTER_FULL_SCREEN: &str = "\x1b[?1049h";
pub const LEAVE_FULL_SCREEN: &str = "\x1b[?1049l";
