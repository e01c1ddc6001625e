//! What objects look like in memory, and the handles through which they are read and changed.
//!
//! A pair is two values. Every other object starts with a header word, which no value can be
//! mistaken for, so a block can be walked from its start. Holding a handle proves the kind.

use crate::value::{FLOAT_TAG, OBJECT_TAG, PAIR_TAG, Value};

/// Every object starts on, and fills, a multiple of this many bytes.
pub const GRANULE: usize = 16;
pub(crate) const WORD: usize = 8;
pub(crate) const TAG_MASK: u64 = 0b111;
pub(crate) const HEADER_TAG: u64 = 0b010;
pub(crate) const FORWARD_TAG: u64 = 0b100;
pub const KIND_SHIFT: u32 = 8;
pub const LENGTH_SHIFT: u32 = 16;

/// The kinds before `Vector` hold bytes; the rest hold values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Kind {
    /// Space that holds nothing.
    Filler,
    Float,
    String,
    /// A sign word, then the magnitude from its least significant word up.
    Bignum,
    /// One value, then a Rust object.
    Foreign,
    /// One value, then machine code.
    Code,
    Vector,
    Symbol,
    /// One value that can be shared.
    Cell,
    Function,
    Closure,
    HashTable,
    /// A numerator and a denominator.
    Ratio,
    /// A structure or an array of Common Lisp's, whose first value says what it is.
    Instance,
}

impl Kind {
    #[inline]
    pub(crate) fn holds_values(self) -> bool {
        self >= Kind::Vector
    }
}

/// `length` counts the bytes after the header.
#[inline]
pub const fn header(kind: Kind, length: usize) -> u64 {
    (length as u64) << LENGTH_SHIFT | (kind as u64) << KIND_SHIFT | HEADER_TAG
}

#[inline]
pub(crate) const fn size_for(length: usize) -> usize {
    (WORD + length).next_multiple_of(GRANULE)
}

/// The size of the object whose first word is `first`.
#[inline]
pub(crate) const fn size_from(first: u64) -> usize {
    if first & TAG_MASK == HEADER_TAG {
        size_for((first >> LENGTH_SHIFT) as usize)
    } else {
        GRANULE
    }
}

/// The address of a word in the heap's own memory.
///
/// Only this crate makes one, from a live value or from the block table. That is what makes
/// reading and writing through it sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place(pub usize);

impl Place {
    #[inline]
    pub fn word(self, index: usize) -> Place {
        Place(self.0 + index * WORD)
    }

    #[inline]
    pub fn read(self) -> u64 {
        // SAFETY: a place is an aligned word of the heap's memory, written before it is read.
        unsafe { (self.0 as *const u64).read() }
    }

    #[inline]
    pub fn write(self, word: u64) {
        // SAFETY: a place is an aligned word of the heap's memory, which one thread uses.
        unsafe { (self.0 as *mut u64).write(word) }
    }

    #[inline]
    pub fn load(self) -> Value {
        Value(self.read())
    }

    /// Every change to a field of a live object comes here: a write barrier would too.
    #[inline]
    pub fn store(self, value: Value) {
        self.write(value.0);
    }

    /// The kind in the header here.
    #[inline]
    pub fn kind(self) -> Kind {
        // SAFETY: headers come from `header`, which puts a `Kind` in this byte.
        unsafe { core::mem::transmute((self.read() >> KIND_SHIFT) as u8) }
    }

    /// The length in the header here.
    #[inline]
    pub fn length(self) -> usize {
        (self.read() >> LENGTH_SHIFT) as usize
    }

    /// Marks `size` bytes from here as holding nothing.
    pub fn fill(self, size: usize) {
        if size > 0 {
            self.write(header(Kind::Filler, size - WORD));
        }
    }

    pub fn is_filler(self) -> bool {
        self.read() as u16 == header(Kind::Filler, 0) as u16
    }

    /// The object whose header is here.
    #[inline]
    pub fn object(self) -> Value {
        Value(self.0 as u64 + OBJECT_TAG)
    }
}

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

    /// Hold them as you would hold the value, and not across a `write`.
    pub fn words<'heap>(self) -> &'heap [u32] {
        let span = self.span();
        // SAFETY: the span is aligned, was filled at allocation, and a pointer into it pins it.
        unsafe { core::slice::from_raw_parts(span.start as *const u32, span.len() / 4) }
    }

    /// The caller sees to the instruction cache.
    pub fn write(self, words: &[u32]) {
        let span = self.span();
        assert_eq!(size_of_val(words), span.len());
        // SAFETY: the span is aligned, and has just been found to be the right size.
        unsafe { words.as_ptr().copy_to(span.start as *mut u32, words.len()) };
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
handles_are_values!(Pair, Record, Code, crate::Symbol, crate::Foreign);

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

    /// The text of a string. Hold it as you would hold the value.
    #[inline]
    pub fn as_str<'heap>(self) -> Option<&'heap str> {
        self.is(Kind::String).then(|| {
            let place = self.place();
            // SAFETY: a string is `length` bytes of UTF-8 that never change, and a pointer into
            // it pins it.
            unsafe {
                let bytes =
                    core::slice::from_raw_parts(place.word(1).0 as *const u8, place.length());
                core::str::from_utf8_unchecked(bytes)
            }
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
