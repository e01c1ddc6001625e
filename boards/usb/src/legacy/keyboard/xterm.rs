//! The bytes that xterm sends for a key, so that the console reads keyboard and serial line alike.

use core::fmt::{self, Write};

use pc_keyboard::{
    DecodedKey, HandleControl, KeyCode, KeyboardLayout, Modifiers,
    layouts::{De105Key, Uk105Key, Us104Key},
};
use scute_hal::Layout;

#[derive(Default)]
pub struct Sequence {
    bytes: [u8; 8],
    length: usize,
}

impl Sequence {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }
}

impl Write for Sequence {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.bytes.get_mut(self.length..self.length + text.len()).ok_or(fmt::Error)?;
        room.copy_from_slice(text.as_bytes());
        self.length += text.len();
        Ok(())
    }
}

/// Empty for a key that sends nothing.
pub fn encode(code: KeyCode, modifiers: &Modifiers, layout: Layout) -> Sequence {
    let keymap: &dyn KeyboardLayout = match layout {
        Layout::Us => &Us104Key,
        Layout::Uk => &Uk105Key,
        Layout::German => &De105Key,
    };
    // Outside America, the right Alt key selects a third symbol.
    let alt = modifiers.lalt || modifiers.ralt && layout == Layout::Us;
    let (shift, control) = (modifiers.is_shifted(), modifiers.is_ctrl());
    let chord = 1 + u8::from(shift) + 2 * u8::from(alt) + 4 * u8::from(control);

    let mut sequence = Sequence::default();
    let out = &mut sequence;
    // None of them is longer than a sequence can be.
    let _ = match keymap.map_keycode(code, modifiers, HandleControl::Ignore) {
        DecodedKey::RawKey(code) => special(out, code, chord),
        DecodedKey::Unicode('\x7f') => special(out, KeyCode::Delete, chord),
        DecodedKey::Unicode('\t') if shift => write!(out, "\x1b[Z"),
        DecodedKey::Unicode(symbol) => {
            write!(out, "{}{}", if alt { "\x1b" } else { "" }, character(symbol, control))
        }
    };
    sequence
}

fn character(symbol: char, control: bool) -> char {
    match (symbol, control) {
        ('\n', _) => '\r',
        ('\x08', false) => '\x7f',
        (' ' | '@'..='_' | 'a'..='z', true) => char::from(symbol as u8 & 0x1f),
        ('/' | '-', true) => '\x1f',
        _ => symbol,
    }
}

/// `chord` is 1 for a key on its own, plus 1 with Shift, 2 with Alt and 4 with Ctrl.
fn special(out: &mut Sequence, code: KeyCode, chord: u8) -> fmt::Result {
    let (number, last) = match code {
        KeyCode::ArrowUp => (1, 'A'),
        KeyCode::ArrowDown => (1, 'B'),
        KeyCode::ArrowRight => (1, 'C'),
        KeyCode::ArrowLeft => (1, 'D'),
        KeyCode::End => (1, 'F'),
        KeyCode::Home => (1, 'H'),
        KeyCode::Insert => (2, '~'),
        KeyCode::Delete => (3, '~'),
        KeyCode::PageUp => (5, '~'),
        KeyCode::PageDown => (6, '~'),
        KeyCode::F1 => (1, 'P'),
        KeyCode::F2 => (1, 'Q'),
        KeyCode::F3 => (1, 'R'),
        KeyCode::F4 => (1, 'S'),
        KeyCode::F5 => (15, '~'),
        KeyCode::F6 => (17, '~'),
        KeyCode::F7 => (18, '~'),
        KeyCode::F8 => (19, '~'),
        KeyCode::F9 => (20, '~'),
        KeyCode::F10 => (21, '~'),
        KeyCode::F11 => (23, '~'),
        KeyCode::F12 => (24, '~'),
        _ => return Ok(()),
    };
    match (last, chord) {
        ('~', 1) => write!(out, "\x1b[{number}~"),
        ('P'..='S', 1) => write!(out, "\x1bO{last}"),
        (_, 1) => write!(out, "\x1b[{last}"),
        _ => write!(out, "\x1b[{number};{chord}{last}"),
    }
}
