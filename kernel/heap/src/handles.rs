//! The handles through which objects are read and changed. Holding one proves the kind.

use core::cell::Cell;

use crate::object::{Kind, Place, WORD, header};
use crate::value::{FLOAT_TAG, OBJECT_TAG, PAIR_TAG, Value};
use crate::{Heap, HeapFull, Placement};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair(pub(crate) Value);

impl Pair {
    #[inline]
    fn place(self) -> Place {
        Place((self.0.0 - PAIR_TAG) as usize)
    }

    #[inline]
    pub fn car(self) -> Value {
        self.place().load()
    }

    #[inline]
    pub fn cdr(self) -> Value {
        self.place().word(1).load()
    }

    #[inline]
    pub fn set_car(self, value: Value) {
        self.place().store(value);
    }

    #[inline]
    pub fn set_cdr(self, value: Value) {
        self.place().word(1).store(value);
    }
}

/// An object whose fields are all values. Indexing out of range panics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Record(pub(crate) Value);

impl Record {
    #[inline]
    pub fn len(self) -> usize {
        self.0.place().length() / WORD
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(self, index: usize) -> Value {
        assert!(index < self.len());
        self.0.place().word(1 + index).load()
    }

    #[inline]
    pub fn set(self, index: usize, value: Value) {
        assert!(index < self.len());
        self.0.place().word(1 + index).store(value);
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator {
        (0..self.len()).map(move |index| self.get(index))
    }
}

/// A record that is known to have `N` fields, so that a constant index needs no check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fields<const N: usize>(Value);

impl<const N: usize> Fields<N> {
    #[inline(always)]
    pub fn of(value: Value, kind: Kind) -> Option<Self> {
        let is_record = kind.holds_values() && kind != Kind::Symbol && value.is_object();
        (is_record && value.place().read() == header(kind, N * WORD)).then_some(Fields(value))
    }

    #[inline(always)]
    pub fn value(self) -> Value {
        self.0
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Value {
        assert!(index < N);
        self.0.place().word(1 + index).load()
    }

    #[inline(always)]
    pub fn set(self, index: usize, value: Value) {
        assert!(index < N);
        self.0.place().word(1 + index).store(value);
    }
}

/// Machine code, which never moves, and the one value that it keeps alive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code(pub(crate) Value);

impl Code {
    pub fn kept(self) -> Value {
        self.0.place().word(1).load()
    }

    /// The addresses of the instructions.
    pub fn span(self) -> core::ops::Range<usize> {
        let place = self.0.place();
        place.word(2).0..place.word(1).0 + place.length()
    }

    pub fn words(&self) -> &[u32] {
        let span = self.span();
        // SAFETY: the span is aligned, was filled at allocation, and a pointer into it pins it.
        unsafe { core::slice::from_raw_parts(span.start as *const u32, span.len() / 4) }
    }

    /// # Safety
    ///
    /// Nothing is running what it replaces, or holding the words. The new words are sound to run wherever
    /// the caller lets them be run, and it sees to the instruction cache first.
    pub unsafe fn write(self, position: usize, words: &[u32]) {
        let span = self.span();
        assert!(position + words.len() <= span.len() / 4);
        // SAFETY: the span is aligned, and has just been found to have room.
        unsafe { words.as_ptr().copy_to((span.start as *mut u32).add(position), words.len()) };
    }
}

macro_rules! handles_are_values {
    ($($handle:ty),*) => {$(
        impl From<$handle> for Value {
            #[inline]
            fn from(handle: $handle) -> Value {
                handle.0
            }
        }
    )*};
}
handles_are_values!(Pair, Record, Code, crate::Symbol, crate::Foreign, crate::Packed, crate::Text);

impl Value {
    /// The header of an object that is neither a pair nor a float.
    #[inline]
    pub(crate) fn place(self) -> Place {
        Place((self.0 - OBJECT_TAG) as usize)
    }

    /// `None` for pairs, floats and immediate values.
    #[inline]
    pub fn kind(self) -> Option<Kind> {
        self.is_object().then(|| self.place().kind())
    }

    #[inline]
    pub fn is(self, kind: Kind) -> bool {
        self.is_object() && self.place().kind() == kind
    }

    #[inline]
    pub fn as_pair(self) -> Option<Pair> {
        self.is_pair().then_some(Pair(self))
    }

    #[inline]
    pub fn as_float(self) -> Option<f64> {
        self.is_float().then(|| f64::from_bits(Place((self.0 - FLOAT_TAG) as usize).word(1).read()))
    }

    #[inline]
    pub fn as_record(self, kind: Kind) -> Option<Record> {
        (kind.holds_values() && kind != Kind::Symbol && self.is(kind)).then_some(Record(self))
    }

    pub fn as_code(self) -> Option<Code> {
        self.is(Kind::Code).then_some(Code(self))
    }

    /// The items of a byte vector. Hold them as you would hold the value.
    #[inline]
    pub fn as_bytes<'heap>(self) -> Option<&'heap [Cell<u8>]> {
        self.is(Kind::Bytes).then(|| {
            let place = self.place();
            // SAFETY: `length` bytes follow the header, were filled at allocation, and are only
            // ever reached as cells. A pointer into them pins the object.
            unsafe { core::slice::from_raw_parts(place.word(1).0 as *const _, place.length()) }
        })
    }

    /// Whether a big integer is negative, and its magnitude. Hold it as you would hold the value.
    #[inline]
    pub fn as_bignum<'heap>(self) -> Option<(bool, &'heap [u64])> {
        self.is(Kind::Bignum).then(|| {
            let place = self.place();
            let count = place.length() / WORD - 1;
            // SAFETY: `count` words follow the sign and never change, and a pointer into them
            // pins the object.
            let words =
                unsafe { core::slice::from_raw_parts(place.word(2).0 as *const u64, count) };
            (place.word(1).read() != 0, words)
        })
    }
}

impl Heap {
    /// A byte vector of `length` items, each holding `fill`.
    pub fn bytes(&mut self, length: usize, fill: u8) -> Result<Value, HeapFull> {
        let place = self.object(Kind::Bytes, length, Placement::Movable)?;
        // SAFETY: the new object has room for `length` bytes after its header.
        unsafe { (place.word(1).0 as *mut u8).write_bytes(fill, length) };
        Ok(place.object())
    }
}
