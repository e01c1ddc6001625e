//! Whatever is at the other end of the serial line.
//!
//! It may be a script or a log, so it counts as plain until it has sent an escape sequence.

use alloc::boxed::Box;
use core::mem;

use scute_hal::Serial;

use super::{
    Size, Terminal,
    keys::{self, Key},
};

/// Moves as far down and right as can be, asks where that is, and goes back.
const SIZE_QUERY: &str = "\x1b7\x1b[999;999H\x1b[6n\x1b8";
/// Takes the keypad out of application mode, where another program may have left it.
const NUMERIC_KEYPAD: &str = "\x1b>";

pub struct SerialTerminal {
    pub line: Box<dyn Serial>,
    size: Size,
    has_sent_escapes: bool,
    has_answered: bool,
    /// Whether the last key came from a keypad in application mode.
    is_on_keypad: bool,
}

impl SerialTerminal {
    pub fn new(line: Box<dyn Serial>) -> Self {
        Self {
            line,
            size: Size { columns: 80, rows: 24 },
            has_sent_escapes: false,
            has_answered: false,
            is_on_keypad: false,
        }
    }

    /// Learns what it can from `bytes`, which were decoded as `key`. Gives the key that they mean
    /// after what came before them.
    pub fn receive(&mut self, key: Key, bytes: &[u8]) -> Key {
        match key {
            Key::Resize(size) => {
                self.size = size;
                self.has_sent_escapes = true;
                self.has_answered |= keys::is_answer(bytes);
                return key;
            }
            Key::Unknown => {}
            _ if !self.has_sent_escapes && keys::starts_with_sequence(bytes) => {
                self.has_sent_escapes = true;
                self.ask_size();
            }
            _ => {}
        }
        let key = if self.is_on_keypad { keys::amid_keypad(key, bytes) } else { key };
        let was_on_keypad = mem::replace(&mut self.is_on_keypad, keys::is_on_keypad(key, bytes));
        if self.is_on_keypad && !was_on_keypad {
            self.write(NUMERIC_KEYPAD);
        }
        key
    }

    /// Does for such a key all that [`Self::receive`] would.
    pub fn note_plain_character(&mut self) {
        self.is_on_keypad = false;
    }

    /// It counts as plain again.
    pub fn forget(&mut self) {
        self.has_sent_escapes = false;
        self.has_answered = false;
    }

    /// Asks a new terminal for its size, before it has shown that it can answer.
    pub fn greet(&mut self) {
        self.write(SIZE_QUERY);
    }

    pub fn answers_queries(&self) -> bool {
        self.has_answered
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
