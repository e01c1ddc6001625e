//! Whatever is at the other end of the serial line.
//!
//! It may be a script or a log, so it counts as plain until it has sent an escape sequence.

use alloc::boxed::Box;

use scute_hal::Serial;

use super::{Size, Terminal};

/// Moves as far down and right as can be, asks where that is, and goes back.
const SIZE_QUERY: &str = "\x1b7\x1b[999;999H\x1b[6n\x1b8";

pub struct SerialTerminal {
    pub line: Box<dyn Serial>,
    size: Size,
    has_sent_escapes: bool,
}

impl SerialTerminal {
    pub fn new(line: Box<dyn Serial>) -> Self {
        Self { line, size: Size { columns: 80, rows: 24 }, has_sent_escapes: false }
    }

    pub fn note_escape_sequence(&mut self) {
        if !core::mem::replace(&mut self.has_sent_escapes, true) {
            self.ask_size();
        }
    }

    pub fn note_size(&mut self, size: Size) {
        self.size = size;
        self.has_sent_escapes = true;
    }

    /// Nobody waits for the answer. If one comes, it comes as a key.
    pub fn ask_size(&mut self) {
        if self.has_sent_escapes {
            self.write(SIZE_QUERY);
        }
    }
}

impl Terminal for SerialTerminal {
    fn write(&mut self, text: &str) {
        self.line.write(text.as_bytes());
    }

    fn size(&self) -> Size {
        self.size
    }

    fn obeys_escapes(&self) -> bool {
        self.has_sent_escapes
    }
}
