//! Turns the bytes that a terminal sends into keys. It knows xterm, rxvt and the Linux console,
//! and the VT100's keypad in application mode.

use scute_hal::input::KeyName;

use super::Size;

const ESCAPE: u8 = 0x1b;
const LONGEST_SEQUENCE: usize = 24;
/// xterm's numbers for the modifiers.
const WITH_SHIFT: usize = 2;
const WITH_CONTROL: usize = 5;
const WITH_BOTH: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Character(char),
    /// In lower case. Ctrl-Space is `Control('@')`.
    Control(char),
    Alt(char),
    Enter,
    AltEnter,
    Tab,
    Backspace,
    AltBackspace,
    Delete,
    Escape,
    Function(u8),
    Move(Motion),
    ShiftMove(Motion),
    /// No key at all: the terminal has told its size.
    Resize(Size),
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    Up,
    Down,
    WordLeft,
    WordRight,
    LineStart,
    LineEnd,
    PageUp,
    PageDown,
    Start,
    End,
}

impl Key {
    /// What a program is told. Keys with Ctrl or Alt are only for the editors.
    pub fn name(self) -> Option<KeyName> {
        Some(match self {
            Self::Character(character) => KeyName::Character(character),
            Self::Function(number) => KeyName::Function(number),
            Self::Enter => KeyName::Enter,
            Self::Tab => KeyName::Tab,
            Self::Escape => KeyName::Escape,
            Self::Backspace => KeyName::Backspace,
            Self::Delete => KeyName::Delete,
            Self::Move(motion) | Self::ShiftMove(motion) => match motion {
                Motion::Up => KeyName::Up,
                Motion::Down => KeyName::Down,
                Motion::Left | Motion::WordLeft => KeyName::Left,
                Motion::Right | Motion::WordRight => KeyName::Right,
                Motion::LineStart | Motion::Start => KeyName::Home,
                Motion::LineEnd | Motion::End => KeyName::End,
                Motion::PageUp => KeyName::PageUp,
                Motion::PageDown => KeyName::PageDown,
            },
            _ => return None,
        })
    }
}

/// The first key in `bytes` and how many of them it takes. `None` if it may go on.
pub fn decode(bytes: &[u8]) -> Option<(Key, usize)> {
    Some(match *bytes {
        [] | [ESCAPE] => return None,
        [ESCAPE, b'[' | b'O', ..] => return sequence(bytes),
        [ESCAPE, b'\r' | b'\n', ..] => (Key::AltEnter, 2),
        [ESCAPE, 0x08 | 0x7f, ..] => (Key::AltBackspace, 2),
        [ESCAPE, byte @ b' '..=b'~', ..] => (Key::Alt(byte.into()), 2),
        [0x80..=0xff, ..] => return character(bytes),
        [byte, ..] => (single(byte), 1),
    })
}

/// What a byte means when it belongs to nothing longer. Above ASCII, it is taken for Latin-1.
pub fn single(byte: u8) -> Key {
    match byte {
        b'\r' | b'\n' => Key::Enter,
        b'\t' => Key::Tab,
        0x08 | 0x7f => Key::Backspace,
        ESCAPE => Key::Escape,
        ..b' ' => Key::Control(char::from(byte + b'@').to_ascii_lowercase()),
        _ => Key::Character(byte.into()),
    }
}

pub fn starts_with_sequence(bytes: &[u8]) -> bool {
    matches!(bytes, [ESCAPE, b'[' | b'O', _, ..])
}

/// Whether a [`Key::Resize`] answers a query, and is not the terminal's own announcement.
pub fn is_answer(bytes: &[u8]) -> bool {
    bytes.ends_with(b"R")
}

/// Whether `key` came as `bytes` from a keypad in application mode.
pub fn is_on_keypad(key: Key, bytes: &[u8]) -> bool {
    matches!((key, bytes), (Key::Character(_), [ESCAPE, b'O', ..]))
}

/// What `key` is if it follows a key of the keypad, whose 7 is the same as one terminal's End.
pub fn amid_keypad(key: Key, bytes: &[u8]) -> Key {
    if bytes == b"\x1bOw" { Key::Character('7') } else { key }
}

fn character(bytes: &[u8]) -> Option<(Key, usize)> {
    match bytes.utf8_chunks().next()?.valid().chars().next() {
        Some(character) => Some((Key::Character(character), character.len_utf8())),
        None => str::from_utf8(bytes).err()?.error_len().map(|_| (single(bytes[0]), 1)),
    }
}

/// Escape, a bracket, numbers with semicolons between them, and a letter.
fn sequence(bytes: &[u8]) -> Option<(Key, usize)> {
    if let [_, b'[', b'[', ..] = bytes {
        let number = bytes.get(3)?.wrapping_sub(b'@');
        return Some((
            if (1..=5).contains(&number) { Key::Function(number) } else { Key::Unknown },
            4,
        ));
    }
    let Some(end) = (2..bytes.len()).find(|&at| !matches!(bytes[at], b'0'..=b'?')) else {
        return (bytes.len() >= LONGEST_SEQUENCE).then_some((Key::Unknown, bytes.len()));
    };
    if !bytes[end].is_ascii_graphic() {
        return Some((Key::Unknown, end));
    }
    let mut numbers = bytes[2..end].split(|&byte| byte == b';').map(number);
    let numbers = core::array::from_fn(|_| numbers.next().flatten().unwrap_or(1));
    let key = match bytes[1] {
        b'O' => after_letter_o(bytes[end], numbers),
        _ => after_bracket(bytes[end], numbers),
    };
    Some((key, end + 1))
}

/// Here xterm's number for the modifiers may come first. rxvt has small letters for Ctrl.
fn after_letter_o(letter: u8, [first, second, _]: [usize; 3]) -> Key {
    match letter {
        b'a'..=b'd' => named_key(letter.to_ascii_uppercase(), [1, WITH_CONTROL, 1]),
        b'w' => Key::Move(Motion::LineEnd),
        // The keypad's letters are 64 above its digits and signs.
        b'j'..=b'y' => Key::Character((letter - 64).into()),
        b'X' => Key::Character('='),
        b'I' => Key::Tab,
        _ => named_key(letter, [1, first.max(second), 1]),
    }
}

/// rxvt gives the modifiers by its choice of the last letter.
fn after_bracket(letter: u8, numbers: [usize; 3]) -> Key {
    let (letter, modifiers) = match letter {
        b'a'..=b'd' => (letter.to_ascii_uppercase(), WITH_SHIFT),
        b'$' => (b'~', WITH_SHIFT),
        b'^' => (b'~', WITH_CONTROL),
        // With no number it is no key of rxvt's.
        b'@' if numbers[0] > 1 => (b'~', WITH_BOTH),
        _ => return named_key(letter, numbers),
    };
    named_key(letter, [numbers[0], modifiers, 1])
}

fn number(digits: &[u8]) -> Option<usize> {
    str::from_utf8(digits).ok()?.parse().ok()
}

fn named_key(letter: u8, numbers: [usize; 3]) -> Key {
    let modifiers = numbers[1].saturating_sub(1);
    let shift = modifiers & 1 != 0;
    let far = modifiers > 1;
    let near_or_far = |near, far_motion| if far { far_motion } else { near };
    let motion = match (letter, numbers) {
        (b'R', [rows @ (2..), columns, _]) | (b't', [8, rows, columns]) => {
            return resize(columns, rows);
        }
        (b'A', _) => Motion::Up,
        (b'B', _) => Motion::Down,
        (b'C', _) => near_or_far(Motion::Right, Motion::WordRight),
        (b'D', _) => near_or_far(Motion::Left, Motion::WordLeft),
        (b'H', _) | (b'~', [1 | 7, ..]) => near_or_far(Motion::LineStart, Motion::Start),
        (b'F', _) | (b'~', [4 | 8, ..]) => near_or_far(Motion::LineEnd, Motion::End),
        (b'~', [5, ..]) => Motion::PageUp,
        (b'~', [6, ..]) => Motion::PageDown,
        (b'~', [3, ..]) => return Key::Delete,
        (b'M', _) => return Key::Enter,
        (b'P'..=b'S', _) => return Key::Function(letter - b'P' + 1),
        (b'~', [code @ 11..=15, ..]) => return Key::Function(code as u8 - 10),
        (b'~', [code @ 17..=21, ..]) => return Key::Function(code as u8 - 11),
        (b'~', [code @ 23..=24, ..]) => return Key::Function(code as u8 - 12),
        _ => return Key::Unknown,
    };
    if shift { Key::ShiftMove(motion) } else { Key::Move(motion) }
}

fn resize(columns: usize, rows: usize) -> Key {
    let is_believable = (20..999).contains(&columns) && (4..999).contains(&rows);
    if is_believable { Key::Resize(Size { columns, rows }) } else { Key::Unknown }
}
