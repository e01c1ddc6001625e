//! Strings, each of which can be changed and is indexed in constant time.
//!
//! A `Kind::String` that Lisp can see is ASCII, so a character is a byte. Any other string is a
//! `Kind::WideString`, whose one value is a record of its length and of one or both of these:
//!
//! - Its UTF-8, for Rust to read. Changing a character drops this, until it is next asked for.
//! - A code for each character. These are only made when the string is first indexed.
//!
//! Storing a wide character turns the one kind into the other where it stands, so that all who
//! hold the string see the change. Its header keeps the old length, which is still its size.

use core::ops::Range;

use crate::object::{Kind, WORD, header};
use crate::packed::{Packed, Packing};
use crate::{Heap, HeapFull, Placement, Record, Value};

/// No longer text is lent to Rust, which is apt to copy it into a heap far smaller than this one.
pub const LONGEST_LENT: usize = 8 << 20;

const UTF8: usize = 0;
const CODES: usize = 1;
const LENGTH: usize = 2;

/// A string of either kind. Indexing out of range panics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text(pub(crate) Value);

fn decoded(code: u64) -> char {
    char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

impl Text {
    /// `None` while it is wide. Hold the bytes as you would hold the value.
    #[inline]
    pub fn ascii<'heap>(self) -> Option<&'heap [u8]> {
        self.0.utf8().map(str::as_bytes)
    }

    /// Of a wide string.
    #[inline]
    fn parts(self) -> Record {
        Record(self.0.place().word(1).load())
    }

    #[inline]
    pub fn len(self) -> usize {
        self.ascii().map_or_else(|| self.parts().get(LENGTH).as_count().unwrap_or(0), <[u8]>::len)
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Allocates nothing, and so may have to count its way to the start of the range.
    pub fn characters(self, range: Range<usize>) -> impl Iterator<Item = char> {
        let (text, skipped, codes) = match self.0.utf8() {
            Some(ascii) => (&ascii[range.clone()], 0, None),
            None => match self.parts().get(CODES).as_packed() {
                Some(codes) => ("", 0, Some(codes)),
                None => (self.parts().get(UTF8).utf8().unwrap_or_default(), range.start, None),
            },
        };
        let from_text = text.chars().skip(skipped).take(range.len());
        from_text.chain(range.map_while(move |index| Some(decoded(codes?.get(index)))))
    }

    /// Changes each byte of a part, if the string is ASCII, as it stays. Says whether it is.
    #[inline]
    pub fn change_ascii(self, part: Range<usize>, change: impl Fn(u8) -> u8) -> bool {
        let Some(length) = self.ascii().map(<[u8]>::len) else { return false };
        assert!(part.end <= length);
        for byte in part.map(|index| (self.0.place().word(1).0 + index) as *mut u8) {
            // SAFETY: the part has just been found to be within the string.
            unsafe { byte.write(change(byte.read()) & 0x7f) };
        }
        true
    }

    /// Copies a part of another string, or of this one, if both are ASCII. Says whether they were.
    #[inline]
    pub fn copy_ascii(self, start: usize, from: Text, part: Range<usize>) -> bool {
        let Some((target, source)) = self.ascii().zip(from.ascii()) else { return false };
        assert!(start + part.len() <= target.len() && part.end <= source.len());
        let bytes = |text: Text, start: usize| (text.0.place().word(1).0 + start) as *mut u8;
        // SAFETY: both parts have just been found to be within their strings.
        unsafe { bytes(from, part.start).copy_to(bytes(self, start), part.len()) };
        true
    }
}

impl Value {
    #[inline]
    pub fn as_text(self) -> Option<Text> {
        matches!(self.kind(), Some(Kind::String | Kind::WideString)).then_some(Text(self))
    }

    /// The text of a string, unless it is too long, or is wide and has been changed.
    ///
    /// Hold it as you would hold the value, and not while the string is changed.
    #[inline]
    pub fn as_str<'heap>(self) -> Option<&'heap str> {
        let wide = || self.is(Kind::WideString).then(|| Text(self).parts().get(UTF8).utf8())?;
        self.utf8().or_else(wide).filter(|text| text.len() < LONGEST_LENT)
    }

    #[inline]
    pub(crate) fn utf8<'heap>(self) -> Option<&'heap str> {
        self.is(Kind::String).then(|| {
            let place = self.place();
            // SAFETY: this is `length` bytes of UTF-8, in which only ASCII ever replaces ASCII,
            // and a pointer into it pins it.
            unsafe {
                let bytes =
                    core::slice::from_raw_parts(place.word(1).0 as *const u8, place.length());
                core::str::from_utf8_unchecked(bytes)
            }
        })
    }
}

impl Heap {
    pub fn string(&mut self, text: &str) -> Result<Value, HeapFull> {
        let utf8 = self.utf8(text)?;
        if text.is_ascii() { Ok(utf8) } else { self.wide_string(text, utf8) }
    }

    #[cold]
    #[inline(never)]
    fn wide_string(&mut self, text: &str, utf8: Value) -> Result<Value, HeapFull> {
        let parts = self.wide_parts(text.chars().count())?;
        parts.set(UTF8, utf8);
        let place = self.object(Kind::WideString, WORD, Placement::Movable)?;
        place.word(1).store(parts.into());
        Ok(place.object())
    }

    /// `None` unless the string is ASCII, and the part is within it. An end of `None` is its own.
    #[inline]
    pub fn ascii_part(
        &mut self,
        string: Value,
        start: usize,
        end: Option<usize>,
    ) -> Option<Result<Value, HeapFull>> {
        let text = string.utf8()?;
        Some(self.utf8(text.get(start..end.unwrap_or(text.len()))?))
    }

    /// Lisp must not be given this, unless it is ASCII.
    pub(crate) fn utf8(&mut self, text: &str) -> Result<Value, HeapFull> {
        let place = self.object(Kind::String, text.len(), Placement::Movable)?;
        // SAFETY: the new object has room for the text after its header.
        unsafe { text.as_ptr().copy_to_nonoverlapping(place.word(1).0 as *mut u8, text.len()) };
        Ok(place.object())
    }

    /// A string of so many spaces.
    pub fn spaces(&mut self, length: usize) -> Result<Text, HeapFull> {
        let place = self.object(Kind::String, length, Placement::Movable)?;
        // SAFETY: the new object has room for `length` bytes after its header.
        unsafe { (place.word(1).0 as *mut u8).write_bytes(b' ', length) };
        Ok(Text(place.object()))
    }

    fn wide_parts(&mut self, length: usize) -> Result<Record, HeapFull> {
        let parts = self.record(Kind::Vector, LENGTH + 1, Value::NIL, Placement::Movable)?;
        parts.set(LENGTH, Value::count(length));
        Ok(parts)
    }

    #[inline]
    pub fn character(&mut self, text: Text, index: usize) -> Result<char, HeapFull> {
        match text.ascii() {
            Some(bytes) => Ok(bytes[index].into()),
            None => self.codes(text).map(|codes| decoded(codes.get(index))),
        }
    }

    #[inline]
    pub fn set_character(&mut self, text: Text, index: usize, to: char) -> Result<(), HeapFull> {
        assert!(index < text.len());
        if to.is_ascii() && text.ascii().is_some() {
            // SAFETY: the index is within the string, which stays ASCII.
            unsafe { ((text.0.place().word(1).0 + index) as *mut u8).write(to as u8) };
        } else {
            self.codes(text)?.set(index, to.into());
            text.parts().set(UTF8, Value::NIL);
        }
        Ok(())
    }

    /// Makes the string wide, if it is not. It must not be empty.
    #[inline(never)]
    fn codes(&mut self, text: Text) -> Result<Packed, HeapFull> {
        let is_wide = text.ascii().is_none();
        if is_wide && let Some(codes) = text.parts().get(CODES).as_packed() {
            return Ok(codes);
        }
        let parts = if is_wide { text.parts() } else { self.wide_parts(text.len())? };
        let codes = self.packed(Packing::Word32, text.len())?;
        for (index, character) in text.characters(0..text.len()).enumerate() {
            codes.set(index, character.into());
        }
        parts.set(CODES, codes.into());
        // Even a string of one byte has a whole word after its header.
        let place = text.0.place();
        place.write(header(Kind::WideString, place.length()));
        place.word(1).store(parts.into());
        Ok(codes)
    }

    /// Lets [`Value::as_str`] give the text of a wide string again, which the caller has spelt out.
    pub fn respell(&mut self, text: Text, spelling: &str) -> Result<(), HeapFull> {
        if text.ascii().is_none() {
            let utf8 = self.utf8(spelling)?;
            text.parts().set(UTF8, utf8);
        }
        Ok(())
    }
}
