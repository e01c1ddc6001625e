//! Turns the bytes of a file, however it was saved, into text whose lines end in `\n`.
//!
//! UTF-16 is known by its byte-order mark or its zero bytes. In anything else, a byte that is not
//! part of valid UTF-8 is taken as Windows-1252, which includes Latin-1. Ctrl-Z ends the file.

use alloc::{boxed::Box, string::String, vec::Vec};

use crate::host::Source;

const CHUNK: usize = 4096;
const CONTROL_Z: char = '\x1a';
const BYTE_ORDER_MARK: char = '\u{feff}';
/// The characters of the bytes 0x80 to 0x9f.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[derive(Clone, Copy)]
enum Encoding {
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
}

pub struct Decoder {
    source: Box<dyn Source>,
    encoding: Option<Encoding>,
    /// The start of a character whose end has not been read.
    pending: Vec<u8>,
    previous: Option<char>,
    has_ended: bool,
    is_past_control_z: bool,
    /// Whether some line ended in CR or CRLF.
    pub saw_return: bool,
    /// Whether there was more than line ends after a Ctrl-Z.
    pub saw_leftovers: bool,
}

impl Decoder {
    pub fn new(source: Box<dyn Source>) -> Self {
        Decoder {
            source,
            encoding: None,
            pending: Vec::new(),
            previous: None,
            has_ended: false,
            is_past_control_z: false,
            saw_return: false,
            saw_leftovers: false,
        }
    }

    /// Adds some more to `text`, unless the file has ended.
    pub fn decode_into(&mut self, text: &mut String) -> Result<(), String> {
        let before = text.len();
        while text.len() == before && !self.has_ended {
            let mut bytes = core::mem::take(&mut self.pending);
            let carried = bytes.len();
            bytes.resize(carried + CHUNK, 0);
            let count = self.source.read(&mut bytes[carried..])?;
            bytes.truncate(carried + count);
            let encoding = *self.encoding.get_or_insert(match bytes[..] {
                [0xff, 0xfe, ..] | [1..=127, 0, ..] => Encoding::Utf16(u16::from_le_bytes),
                [0xfe, 0xff, ..] | [0, 1..=127, ..] => Encoding::Utf16(u16::from_be_bytes),
                _ => Encoding::Bytes,
            });
            let used = match encoding {
                Encoding::Bytes => self.decode_bytes(&bytes, count == 0, text),
                Encoding::Utf16(unit) => self.decode_utf16(&bytes, unit, text),
            };
            self.pending = bytes.split_off(used);
            self.has_ended = count == 0 || self.saw_leftovers;
        }
        Ok(())
    }

    fn decode_bytes(&mut self, bytes: &[u8], is_last: bool, text: &mut String) -> usize {
        let mut used = 0;
        for chunk in bytes.utf8_chunks() {
            chunk.valid().chars().for_each(|character| self.add(character, text));
            used += chunk.valid().len();
            if !is_last && used + chunk.invalid().len() == bytes.len() {
                break;
            }
            for &byte in chunk.invalid() {
                let character = WINDOWS_1252.chars().nth(usize::from(byte) - 0x80);
                self.add(character.unwrap_or(char::from(byte)), text);
            }
            used += chunk.invalid().len();
        }
        used
    }

    fn decode_utf16(&mut self, bytes: &[u8], unit: fn([u8; 2]) -> u16, text: &mut String) -> usize {
        let mut units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        units.pop_if(|last| (0xd800..0xdc00).contains(last));
        for character in char::decode_utf16(units.iter().copied()) {
            self.add(character.unwrap_or(char::REPLACEMENT_CHARACTER), text);
        }
        2 * units.len()
    }

    #[inline]
    fn add(&mut self, character: char, text: &mut String) {
        match (self.previous.replace(character), character) {
            _ if self.is_past_control_z => {
                self.saw_leftovers |= !matches!(character, CONTROL_Z | '\r' | '\n')
            }
            (None, BYTE_ORDER_MARK) | (Some('\r'), '\n') => {}
            (_, CONTROL_Z) => self.is_past_control_z = true,
            (_, '\r') => {
                self.saw_return = true;
                text.push('\n');
            }
            _ => text.push(character),
        }
    }
}
