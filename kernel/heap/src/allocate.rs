//! Making objects.
//!
//! Small movable objects of every kind are cut from the top of the current *span*: a fresh
//! block, or a hole between the pinned objects of an old one. Any allocation may collect.

use core::arch::asm;

use crate::Heap;
use crate::blocks::{BLOCK_SIZE, State};
use crate::handles::{Code, Pair, Record};
use crate::object::{GRANULE, Kind, Place, WORD, header, size_for};
use crate::value::{FLOAT_TAG, PAIR_TAG, Value};

/// Anything bigger is not worth copying.
const LARGEST_MOVABLE: usize = 2048;
/// Where an empty span sits: high enough that subtracting a size cannot wrap.
pub(crate) const NO_SPAN: usize = BLOCK_SIZE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeapFull;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    Movable,
    Fixed,
}

pub(crate) struct Spans {
    /// The bottom of the current span. `Heap::limit` differs from it only under stress.
    floor: usize,
    /// The first hole, or zero. Each is a filler whose second word links to the next.
    holes: usize,
}

impl Default for Spans {
    fn default() -> Self {
        Spans { floor: NO_SPAN, holes: 0 }
    }
}

impl Spans {
    pub fn add_hole(&mut self, start: usize, size: usize) {
        if size > 0 {
            Place(start).fill(size);
            Place(start).word(1).write(self.holes as u64);
            self.holes = start;
        }
    }

    fn take_hole(&mut self) -> Option<(usize, usize)> {
        let hole = Some(Place(self.holes)).filter(|hole| hole.0 != 0)?;
        self.holes = hole.word(1).read() as usize;
        Some((hole.0, WORD + hole.length()))
    }
}

/// Hides how an address was worked out. The optimiser could otherwise keep only the old
/// allocation pointer, which is just past the new object and so does not pin it.
#[inline(always)]
fn opaque(mut address: usize) -> usize {
    // SAFETY: there are no instructions.
    unsafe { asm!("/* {} */", inout(reg) address, options(nomem, nostack, preserves_flags)) };
    address
}

impl Heap {
    #[inline]
    pub fn cons(&mut self, car: Value, cdr: Value) -> Result<Pair, HeapFull> {
        let place = self.bump(GRANULE)?;
        place.write(car.0);
        place.word(1).write(cdr.0);
        Ok(Pair(Value(place.0 as u64 + PAIR_TAG)))
    }

    #[inline]
    pub fn float(&mut self, number: f64) -> Result<Value, HeapFull> {
        let place = self.bump(GRANULE)?;
        place.write(header(Kind::Float, WORD));
        place.word(1).write(number.to_bits());
        Ok(Value(place.0 as u64 + FLOAT_TAG))
    }

    pub fn bignum(&mut self, negative: bool, magnitude: &[u64]) -> Result<Value, HeapFull> {
        let place = self.object(Kind::Bignum, WORD + size_of_val(magnitude), Placement::Movable)?;
        place.word(1).write(negative.into());
        for (index, &word) in magnitude.iter().enumerate() {
            place.word(2 + index).write(word);
        }
        Ok(place.object())
    }

    /// A big integer whose magnitude is written in place, in `length` words that start with any
    /// contents. Zeroes at its top are then dropped.
    #[inline(always)]
    pub fn bignum_by(
        &mut self,
        negative: bool,
        length: usize,
        fill: impl FnOnce(&mut [u64]),
    ) -> Result<Value, HeapFull> {
        let bytes = |words: usize| WORD * (1 + words);
        let place = self.object(Kind::Bignum, bytes(length), Placement::Movable)?;
        place.word(1).write(negative.into());
        // SAFETY: the new object has room for the words after its sign, any bits are a `u64`, and
        // nothing else can reach it yet.
        let words = unsafe { core::slice::from_raw_parts_mut(place.word(2).0 as *mut u64, length) };
        fill(words);
        let used = words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        let (size, new_size) = (size_for(bytes(length)), size_for(bytes(used)));
        // A large object's header says how many blocks it has.
        if size.div_ceil(BLOCK_SIZE) != new_size.div_ceil(BLOCK_SIZE) {
            return self.bignum(negative, &words[..used]);
        }
        place.write(header(Kind::Bignum, bytes(used)));
        Place(place.0 + new_size).fill(size - new_size);
        Ok(place.object())
    }

    /// An object of `length` fields, each holding `fill`.
    #[inline]
    pub fn record(
        &mut self,
        kind: Kind,
        length: usize,
        fill: Value,
        placement: Placement,
    ) -> Result<Record, HeapFull> {
        assert!(kind.holds_values() && kind != Kind::Symbol);
        let place = self.object(kind, length.checked_mul(WORD).ok_or(HeapFull)?, placement)?;
        (1..=length).for_each(|index| place.word(index).write(fill.0));
        Ok(Record(place.object()))
    }

    /// Room for `length` instructions, which start as zeroes.
    pub fn code(&mut self, kept: Value, length: usize) -> Result<Code, HeapFull> {
        let place = self.object(Kind::Code, WORD + length * size_of::<u32>(), Placement::Fixed)?;
        place.word(1).write(kept.0);
        (0..length.div_ceil(2)).for_each(|index| place.word(2 + index).write(0));
        Ok(Code(place.object()))
    }

    /// Returns with the header written. The caller fills in the rest before allocating again.
    #[inline]
    pub(crate) fn object(
        &mut self,
        kind: Kind,
        length: usize,
        placement: Placement,
    ) -> Result<Place, HeapFull> {
        let place = if placement == Placement::Movable && length < LARGEST_MOVABLE {
            self.bump(size_for(length))?
        } else if length < self.blocks.capacity() {
            self.allocate_fixed(size_for(length), kind)?
        } else {
            return Err(HeapFull);
        };
        place.write(header(kind, length));
        Ok(place)
    }

    #[inline]
    fn bump(&mut self, size: usize) -> Result<Place, HeapFull> {
        if self.pointer - size < self.limit {
            self.make_room(size)?;
        }
        self.pointer = opaque(self.pointer - size);
        Ok(Place(self.pointer))
    }

    /// Sees that the next `size` bytes can be had by moving the allocation pointer.
    #[cold]
    pub fn make_room(&mut self, size: usize) -> Result<(), HeapFull> {
        assert!(size <= LARGEST_MOVABLE + GRANULE);
        self.with_collection(|heap| heap.find_span(size))?;
        self.limit = if self.pace.is_stressed() { self.pointer - size } else { self.spans.floor };
        Ok(())
    }

    fn find_span(&mut self, size: usize) -> Option<()> {
        while self.pointer - self.spans.floor < size {
            self.close_span();
            let (floor, size) = match self.spans.take_hole() {
                Some(hole) => hole,
                None => {
                    let block = self.blocks.take(1, State::Movable)?;
                    (self.blocks.address(block), BLOCK_SIZE)
                }
            };
            self.pace.spend(size);
            (self.spans.floor, self.pointer) = (floor, floor + size);
        }
        Some(())
    }

    /// Leaves the current span fit to be walked.
    pub(crate) fn close_span(&mut self) {
        Place(self.spans.floor).fill(self.pointer - self.spans.floor);
        (self.spans.floor, self.pointer, self.limit) = (NO_SPAN, NO_SPAN, NO_SPAN);
    }
}
