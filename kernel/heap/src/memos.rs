//! Words in which generated code notes what it has found out about an object.
//!
//! They hold addresses that the collector does not know of, so each collection voids them.

use core::mem::offset_of;

use crate::{Heap, Value};

/// The first word of each is the object that it is about.
#[repr(C)]
pub struct Memos([[u64; Memos::WORDS]; Memos::COUNT]);

impl Memos {
    pub const COUNT: usize = 96;
    pub const WORDS: usize = 4;
    /// No program can get hold of this.
    pub const VOID: Value = Value::UNBOUND;

    pub(crate) fn new() -> Memos {
        Memos([[Memos::VOID.bits(); Memos::WORDS]; Memos::COUNT])
    }

    /// Of one word of one memo, from the start of the heap's struct.
    pub const fn offset(memo: usize, word: usize) -> usize {
        offset_of!(Heap, memos) + 8 * (Memos::WORDS * memo + word)
    }

    pub fn void(&mut self) {
        self.0.as_flattened_mut().fill(Memos::VOID.bits());
    }
}
