//! What has been typed and not yet read. The serial line and the keyboard both add to it.

use scute_hal::TypeAhead;
use spin::mutex::SpinMutex;

use crate::{ATTENTION, cpu, drivers::timer};

/// Locked only with interrupts masked.
static TYPE_AHEAD: SpinMutex<TypeAhead> = SpinMutex::new(TypeAhead::empty());

/// For interrupt handlers.
pub fn push(byte: u8) {
    TYPE_AHEAD.lock().push(byte, timer::microseconds(), &ATTENTION);
}

/// For interrupt handlers.
pub fn note_lost_byte() {
    TYPE_AHEAD.lock().overflow(timer::microseconds(), &ATTENTION);
}

pub fn pop() -> Option<u8> {
    cpu::without_interrupts(|| TYPE_AHEAD.lock().pop(&ATTENTION))
}
