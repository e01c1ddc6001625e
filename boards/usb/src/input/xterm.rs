//! The bytes that xterm sends for a key, so that the console reads keyboard and serial line alike.

use alloc::{format, string::String};

use scute_hal::input::KeyName;

#[derive(Clone, Copy)]
pub struct Chord {
    pub shift: bool,
    pub alt: bool,
    pub control: bool,
}

/// Empty for a key that sends nothing.
pub fn encode(key: KeyName, chord: Chord) -> String {
    let symbol = match (key, chord.control) {
        (KeyName::Tab, _) if chord.shift => return "\x1b[Z".into(),
        (KeyName::Tab, _) => '\t',
        (KeyName::Enter, _) => '\r',
        (KeyName::Escape, _) => '\x1b',
        (KeyName::Backspace, false) => '\x7f',
        (KeyName::Backspace, true) => '\x08',
        (KeyName::Character(symbol @ (' ' | '@'..='_' | 'a'..='z')), true) => {
            char::from(symbol as u8 & 0x1f)
        }
        (KeyName::Character('/' | '-'), true) => '\x1f',
        (KeyName::Character(symbol), _) => symbol,
        _ => return sequence(key, chord),
    };
    if chord.alt { format!("\x1b{symbol}") } else { symbol.into() }
}

fn sequence(key: KeyName, chord: Chord) -> String {
    let (number, last) = match key {
        KeyName::Up => (1, 'A'),
        KeyName::Down => (1, 'B'),
        KeyName::Right => (1, 'C'),
        KeyName::Left => (1, 'D'),
        KeyName::End => (1, 'F'),
        KeyName::Home => (1, 'H'),
        KeyName::Insert => (2, '~'),
        KeyName::Delete => (3, '~'),
        KeyName::PageUp => (5, '~'),
        KeyName::PageDown => (6, '~'),
        KeyName::Function(number @ 1..=4) => (1, char::from(b'O' + number)),
        KeyName::Function(5) => (15, '~'),
        KeyName::Function(number @ 6..=10) => (number + 11, '~'),
        KeyName::Function(number @ 11..=12) => (number + 12, '~'),
        _ => return String::new(),
    };
    let held = 1 + u8::from(chord.shift) + 2 * u8::from(chord.alt) + 4 * u8::from(chord.control);
    match (last, held) {
        ('~', 1) => format!("\x1b[{number}~"),
        ('P'..='S', 1) => format!("\x1bO{last}"),
        (_, 1) => format!("\x1b[{last}"),
        _ => format!("\x1b[{number};{held}{last}"),
    }
}
