//! Simple vectors, of every element type. Each array keeps its elements in one.

use core::cell::Cell;

use scute_heap::{Kind, Packed, Packing, Record, Text, Value};

use crate::Lisp;
use crate::base::error::{Outcome, Unwind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ElementType {
    Any,
    Character,
    Byte,
    Packed(Packing),
}

impl ElementType {
    /// Common Lisp's library knows each by its place here.
    pub const ALL: [ElementType; 9] = [
        Self::Any,
        Self::Character,
        Self::Packed(Packing::Bit),
        Self::Byte,
        Self::Packed(Packing::Word16),
        Self::Packed(Packing::Word32),
        Self::Packed(Packing::Word64),
        Self::Packed(Packing::Float),
        Self::Packed(Packing::Nothing),
    ];
}

/// Indexing out of range may panic.
#[derive(Clone, Copy)]
pub enum Storage {
    Values(Record),
    Characters(Text),
    Bytes(Value),
    Numbers(Packed),
}

impl From<Storage> for Value {
    #[inline]
    fn from(storage: Storage) -> Value {
        match storage {
            Storage::Values(vector) => vector.into(),
            Storage::Characters(text) => text.into(),
            Storage::Bytes(bytes) => bytes,
            Storage::Numbers(packed) => packed.into(),
        }
    }
}

#[inline]
pub(super) fn cells<'heap>(bytes: Value) -> &'heap [Cell<u8>] {
    bytes.as_bytes().unwrap_or_default()
}

impl Storage {
    /// The elements start as zeroes or spaces.
    pub fn new(lisp: &mut Lisp, element_type: ElementType, length: usize) -> Outcome<Storage> {
        Ok(match element_type {
            ElementType::Any => Storage::Values(lisp.vector(length, Value::ZERO)?),
            ElementType::Character => Storage::Characters(lisp.heap.spaces(length)?),
            ElementType::Byte => Storage::Bytes(lisp.heap.bytes(length, 0)?),
            ElementType::Packed(packing) => Storage::Numbers(lisp.heap.packed(packing, length)?),
        })
    }

    #[inline(always)]
    pub fn of(value: Value) -> Option<Storage> {
        match value.kind()? {
            Kind::Vector => value.as_record(Kind::Vector).map(Storage::Values),
            Kind::String | Kind::WideString => value.as_text().map(Storage::Characters),
            Kind::Bytes => Some(Storage::Bytes(value)),
            _ => value.as_packed().map(Storage::Numbers),
        }
    }

    #[inline]
    pub fn element_type(self) -> ElementType {
        match self {
            Storage::Values(_) => ElementType::Any,
            Storage::Characters(_) => ElementType::Character,
            Storage::Bytes(_) => ElementType::Byte,
            Storage::Numbers(packed) => ElementType::Packed(packed.packing()),
        }
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        match self {
            Storage::Values(vector) => vector.len(),
            Storage::Characters(text) => text.len(),
            Storage::Bytes(bytes) => cells(bytes).len(),
            Storage::Numbers(packed) => packed.len(),
        }
    }

    #[inline(always)]
    pub fn get(self, lisp: &mut Lisp, index: usize) -> Outcome {
        match self {
            Storage::Values(vector) => Ok(vector.get(index)),
            Storage::Characters(text) => Ok(Value::character(lisp.heap.character(text, index)?)),
            Storage::Bytes(bytes) => Ok(Value::count(cells(bytes)[index].get().into())),
            Storage::Numbers(packed) => match packed.packing() {
                Packing::Nothing => Err(lisp.refuse("an array of type nil holds nothing")),
                Packing::Float => lisp.float(f64::from_bits(packed.words()[index].get())),
                Packing::Word64 => lisp.integer_of_words(false, &[packed.get(index)]),
                _ => Ok(Value::count(packed.get(index) as usize)),
            },
        }
    }

    /// Refuses an item that is not of the element type.
    #[inline(always)]
    pub fn set(self, lisp: &mut Lisp, index: usize, item: Value) -> Outcome<()> {
        match self {
            Storage::Values(vector) => vector.set(index, item),
            Storage::Characters(text) => {
                let character = item.as_character().ok_or_else(|| self.misfit(lisp, item))?;
                lisp.heap.set_character(text, index, character)?
            }
            Storage::Bytes(bytes) => {
                let byte = item.as_count().and_then(|number| u8::try_from(number).ok());
                cells(bytes)[index].set(byte.ok_or_else(|| self.misfit(lisp, item))?)
            }
            Storage::Numbers(packed) => {
                let bits = bits_of(item, packed.packing());
                packed.set(index, bits.ok_or_else(|| self.misfit(lisp, item))?)
            }
        }
        Ok(())
    }

    #[cold]
    fn misfit(self, lisp: &mut Lisp, item: Value) -> Unwind {
        let largest = match self.element_type() {
            ElementType::Any | ElementType::Character => return lisp.expected("a character", item),
            ElementType::Packed(Packing::Float) => return lisp.expected("a float", item),
            ElementType::Packed(Packing::Nothing) => return lisp.expected("nothing at all", item),
            ElementType::Packed(packing) => packing.largest(),
            ElementType::Byte => u8::MAX.into(),
        };
        lisp.expected(&alloc::format!("an integer from 0 to {largest}"), item)
    }
}

#[inline]
fn bits_of(item: Value, packing: Packing) -> Option<u64> {
    let big = || match item.as_bignum()? {
        (false, &[word]) => Some(word),
        _ => None,
    };
    match packing {
        Packing::Nothing => None,
        Packing::Float => item.as_float().map(f64::to_bits),
        _ => (item.as_count().map(|number| number as u64).or_else(big))
            .filter(|&word| word <= packing.largest()),
    }
}
