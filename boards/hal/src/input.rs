//! Keyboards, pointers and gamepads.
//!
//! What is typed on a keyboard joins the serial line's input, as the bytes that xterm would send
//! for the same keys. Here is the rest: what is held down now, and where things are pointing.
//! A press that is over before anyone asks is still reported, once, if they ask soon.

use alloc::string::ToString;
use core::{fmt, ops::Range};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    #[default]
    Us,
    Uk,
    German,
    French,
    Spanish,
}

impl Layout {
    pub const ALL: [Self; 5] = [Self::Us, Self::Uk, Self::German, Self::French, Self::Spanish];

    pub fn name(self) -> &'static str {
        match self {
            Self::Us => "us",
            Self::Uk => "uk",
            Self::German => "de",
            Self::French => "fr",
            Self::Spanish => "es",
        }
    }
}

/// A key, as a program knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyName {
    Character(char),
    Function(u8),
    Up,
    Down,
    Left,
    Right,
    Enter,
    Tab,
    Escape,
    Backspace,
    Insert,
    Delete,
    Home,
    End,
    PageUp,
    PageDown,
    Shift,
    Control,
    Alt,
}

const WORDS: [(&str, KeyName); 18] = [
    ("space", KeyName::Character(' ')),
    ("up", KeyName::Up),
    ("down", KeyName::Down),
    ("left", KeyName::Left),
    ("right", KeyName::Right),
    ("enter", KeyName::Enter),
    ("tab", KeyName::Tab),
    ("escape", KeyName::Escape),
    ("backspace", KeyName::Backspace),
    ("insert", KeyName::Insert),
    ("delete", KeyName::Delete),
    ("home", KeyName::Home),
    ("end", KeyName::End),
    ("pageup", KeyName::PageUp),
    ("pagedown", KeyName::PageDown),
    ("shift", KeyName::Shift),
    ("control", KeyName::Control),
    ("alt", KeyName::Alt),
];

impl KeyName {
    /// Takes either case.
    pub fn parse(text: &str) -> Option<Self> {
        let mut characters = text.chars();
        if let (Some(only), None) = (characters.next(), characters.next()) {
            return Some(Self::Character(only).in_lower_case());
        }
        let word = WORDS.into_iter().find(|(word, _)| word.eq_ignore_ascii_case(text));
        word.map(|(_, key)| key).or_else(|| {
            (1..=12).map(Self::Function).find(|key| key.to_string().eq_ignore_ascii_case(text))
        })
    }

    pub fn in_lower_case(self) -> Self {
        match self {
            Self::Character(letter) => {
                Self::Character(letter.to_lowercase().next().unwrap_or(letter))
            }
            key => key,
        }
    }
}

impl fmt::Display for KeyName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (WORDS.into_iter().find(|(_, key)| key == self), self) {
            (Some((word, _)), _) => out.write_str(word),
            (None, Self::Function(number)) => write!(out, "f{number}"),
            (None, Self::Character(character)) => write!(out, "{character}"),
            (None, _) => Ok(()),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gamepad {
    /// Those that it has of X, Y, Z, the three rotations, a slider, a dial and a wheel. Y is up.
    pub axes: [Option<i8>; 9],
    /// Its cross of four buttons, or its hat: -1, 0 or 1 to the right, and the same upwards.
    pub cross: [i8; 2],
    /// Button 1 is the lowest bit.
    pub buttons: u32,
}

impl Gamepad {
    /// An axis goes from minus this to plus this.
    pub const FULL_TILT: i8 = 100;

    /// Where the cross is pushed, or else the first stick.
    pub fn direction(&self) -> [i8; 2] {
        match self.cross {
            [0, 0] => [self.axes[0], self.axes[1]].map(Option::unwrap_or_default),
            cross => cross.map(|way| way * Self::FULL_TILT),
        }
    }
}

pub trait Inputs {
    /// How many are plugged in and working.
    fn keyboards(&self) -> usize;

    fn layout(&self) -> Layout;

    fn set_layout(&mut self, layout: Layout);

    /// On any keyboard. A letter is named in lower case.
    fn is_down(&mut self, key: KeyName) -> bool;

    /// Whether the latest byte of input came from a keyboard, and not by the serial line.
    fn has_typed_last(&self) -> bool {
        false
    }

    /// A tablet covers all the `screen`, but the pointer keeps to the columns and rows of `area`.
    /// Until it has first moved, it is in the middle of those.
    fn confine_pointer(&mut self, screen: [usize; 2], area: [Range<usize>; 2]);

    /// The pointer's, in pixels from the top left, unless there is nothing to point with. A change
    /// brings a [`crate::Attention::nudge`].
    fn position(&self) -> Option<[usize; 2]>;

    /// The pointer's left, right and middle ones, from the lowest bit up.
    fn buttons(&mut self) -> u8;

    /// How many notches the wheel has been turned away from the user since the last call.
    fn take_wheel(&mut self) -> i32;

    /// They count from 0, in the order in which they were plugged in.
    fn gamepad(&mut self, index: usize) -> Option<Gamepad>;
}
