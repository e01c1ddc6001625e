//! Turns the bytes of a file, however it was saved, into text whose lines end in `\n`.
//!
//! UTF-16 is known by its byte-order mark or its zero bytes. In anything else, a byte that is not
//! part of valid UTF-8 is taken as Windows-1252, which includes Latin-1. Ctrl-Z ends the file,
//! unless it is within a line of text, as in a string that a program sends to Emacs.
//!
//! The text runs ahead of its reader, who may want to go on with bytes, as after the header of a
//! picture. So the decoder can say where in the file any recent character came from.

use alloc::{boxed::Box, string::String, vec, vec::Vec};

use crate::base::host::Source;

const CHUNK: usize = 4096;
/// More bytes of text than a reader ever looks ahead.
const LOOK_AHEAD: usize = 64;
const CONTROL_Z: char = '\x1a';
/// More in a row than this are padding.
const MOST_CONTROL_ZS: usize = 8;
const BYTE_ORDER_MARK: char = '\u{feff}';
/// The characters of the bytes 0x80 to 0x9f.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[derive(Clone, Copy)]
enum Encoding {
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    fn of(start: &[u8]) -> Encoding {
        match start {
            [0xff, 0xfe, ..] | [1..=127, 0, ..] => Encoding::Utf16(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..=127, ..] => Encoding::Utf16(u16::from_be_bytes),
            _ => Encoding::Bytes,
        }
    }
}

/// One place, as a count of the text's bytes and as a position in the file.
#[derive(Clone, Copy, Default)]
struct Landmark {
    text: usize,
    file: usize,
}

pub struct Decoder {
    source: Box<dyn Source>,
    encoding: Option<Encoding>,
    /// The start of a character whose end has not been read.
    pending: Vec<u8>,
    /// The end of the text so far.
    end: Landmark,
    /// Between these, which are in order, the text and the file keep in step.
    landmarks: Vec<Landmark>,
    /// Where the source has got to.
    fetched: usize,
    follows_return: bool,
    has_ended: bool,
    is_past_control_z: bool,
    is_within_line: bool,
    /// Those just read, which are text after all if the line goes on.
    held_control_zs: usize,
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
            end: Landmark::default(),
            landmarks: vec![Landmark::default()],
            fetched: 0,
            follows_return: false,
            has_ended: false,
            is_past_control_z: false,
            is_within_line: false,
            held_control_zs: 0,
            saw_return: false,
            saw_leftovers: false,
        }
    }

    pub(super) fn size(&self) -> usize {
        self.source.size()
    }

    /// Where in the file the last `unread` bytes of the text began.
    pub(super) fn position(&self, unread: usize) -> usize {
        let text = self.end.text.saturating_sub(unread);
        let landmark = self.landmarks[self.landmark_before(text)];
        (landmark.file + text).saturating_sub(landmark.text)
    }

    fn landmark_before(&self, text: usize) -> usize {
        self.landmarks.partition_point(|landmark| landmark.text <= text).saturating_sub(1)
    }

    pub(super) fn set_position(&mut self, position: usize) -> Result<(), String> {
        if position == 0 {
            self.encoding = None;
        } else if self.encoding.is_none() {
            let mut start = [b' '; 2];
            self.source.read(&mut start)?;
            self.encoding = Some(Encoding::of(&start));
        }
        self.source.set_position(position)?;
        self.start_at(position);
        Ok(())
    }

    /// Reads bytes as they are, from where the last `unread` bytes of the text began.
    pub(super) fn read_bytes(&mut self, unread: usize, bytes: &mut [u8]) -> Result<usize, String> {
        let position = self.position(unread);
        if position != self.fetched {
            self.source.set_position(position)?;
        }
        self.start_at(position);
        let count = self.source.read(bytes)?;
        self.encoding.get_or_insert(Encoding::Bytes);
        self.start_at(position + count);
        Ok(count)
    }

    fn start_at(&mut self, position: usize) {
        self.fetched = position;
        self.end = Landmark { text: 0, file: position };
        self.landmarks.clear();
        self.landmarks.push(self.end);
        self.pending.clear();
        self.follows_return = false;
        self.has_ended = false;
        self.is_past_control_z = false;
        self.is_within_line = position > 0;
        self.held_control_zs = 0;
        self.saw_leftovers = false;
    }

    /// Adds some more to `text`, unless the file has ended.
    pub fn decode_into(&mut self, text: &mut String) -> Result<(), String> {
        self.landmarks.drain(..self.landmark_before(self.end.text.saturating_sub(LOOK_AHEAD)));
        let before = text.len();
        while text.len() == before && !self.has_ended {
            let mut bytes = core::mem::take(&mut self.pending);
            let carried = bytes.len();
            bytes.resize(carried + CHUNK, 0);
            let count = self.source.read(&mut bytes[carried..])?;
            self.fetched += count;
            bytes.truncate(carried + count);
            let used = match *self.encoding.get_or_insert(Encoding::of(&bytes)) {
                Encoding::Bytes => self.decode_bytes(&bytes, count == 0, text),
                Encoding::Utf16(unit) => self.decode_utf16(&bytes, unit, count == 0, text),
            };
            self.pending = bytes.split_off(used);
            self.has_ended = count == 0 || self.saw_leftovers;
        }
        Ok(())
    }

    /// This and the next leave a last CR for later, so that no position falls inside a CRLF.
    fn decode_bytes(&mut self, bytes: &[u8], is_last: bool, text: &mut String) -> usize {
        let bytes = bytes.strip_suffix(b"\r").filter(|_| !is_last).unwrap_or(bytes);
        let mut used = 0;
        for chunk in bytes.utf8_chunks() {
            self.add_utf8(chunk.valid(), text);
            used += chunk.valid().len();
            if !is_last && used + chunk.invalid().len() == bytes.len() {
                break;
            }
            for &byte in chunk.invalid() {
                let character = WINDOWS_1252.chars().nth(usize::from(byte) - 0x80);
                self.add(character.unwrap_or(char::from(byte)), 1, text);
            }
            used += chunk.invalid().len();
        }
        used
    }

    fn decode_utf16(
        &mut self,
        bytes: &[u8],
        unit: fn([u8; 2]) -> u16,
        is_last: bool,
        text: &mut String,
    ) -> usize {
        let mut units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        units.pop_if(|last| (0xd800..0xdc00).contains(last) || !is_last && *last == '\r' as u16);
        for character in char::decode_utf16(units.iter().copied()) {
            let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
            self.add(character, 2 * character.len_utf16(), text);
        }
        2 * units.len()
    }

    /// Most of a file needs no change, and goes in a run at a time.
    fn add_utf8(&mut self, valid: &str, text: &mut String) {
        let mut rest = valid.chars();
        while let Some(character) = rest.next() {
            self.add(character, character.len_utf8(), text);
            if !self.follows_return && !self.is_past_control_z {
                let is_plain = |&byte: &u8| byte != b'\r' && byte != CONTROL_Z as u8;
                let length = rest.as_str().bytes().take_while(is_plain).count();
                let (run, after) = rest.as_str().split_at(length);
                *text += run;
                self.is_within_line =
                    run.bytes().last().map_or(self.is_within_line, |it| it != b'\n');
                self.end = Landmark { text: self.end.text + length, file: self.end.file + length };
                rest = after.chars();
            }
        }
    }

    /// The character took `width` bytes of the file.
    #[inline]
    fn add(&mut self, character: char, width: usize, text: &mut String) {
        if character == CONTROL_Z {
            self.held_control_zs += 1;
            self.is_within_line &= self.held_control_zs <= MOST_CONTROL_ZS;
            return self.is_past_control_z = true;
        }
        if self.is_past_control_z {
            self.is_within_line &= !character.is_control();
            if !self.is_within_line {
                return self.saw_leftovers |= !matches!(character, '\r' | '\n');
            }
            self.release_control_zs(text);
        }
        self.is_within_line = !matches!(character, '\r' | '\n');
        self.add_text(character, width, text);
    }

    fn release_control_zs(&mut self, text: &mut String) {
        let width = if matches!(self.encoding, Some(Encoding::Utf16(_))) { 2 } else { 1 };
        self.is_past_control_z = false;
        for _ in 0..core::mem::take(&mut self.held_control_zs) {
            self.add_text(CONTROL_Z, width, text);
        }
    }

    #[inline]
    fn add_text(&mut self, character: char, width: usize, text: &mut String) {
        let before = text.len();
        let follows_return = core::mem::replace(&mut self.follows_return, character == '\r');
        match character {
            BYTE_ORDER_MARK if self.end.file == 0 => {}
            '\n' if follows_return => {}
            '\r' => {
                self.saw_return = true;
                text.push('\n');
            }
            _ => text.push(character),
        }
        let added = text.len() - before;
        self.end = Landmark { text: self.end.text + added, file: self.end.file + width };
        if added != width {
            self.landmarks.push(self.end);
        }
    }
}
