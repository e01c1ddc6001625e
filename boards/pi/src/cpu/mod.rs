//! The Arm core itself: masking interrupts, and taking exceptions.

pub mod exceptions;

use core::arch::asm;

use aarch64_cpu::registers::{DAIF, Readable};

pub fn mask_interrupts() {
    // SAFETY: masking only delays handlers. Without `nomem` this is also a compiler barrier.
    unsafe { asm!("msr daifset, #2", options(nostack)) }
}

pub fn unmask_interrupts() {
    // SAFETY: the vectors are installed by `boot.s`, and handlers restore every register.
    unsafe { asm!("msr daifclr, #2", options(nostack)) }
}

#[inline(always)]
pub fn without_interrupts<T>(action: impl FnOnce() -> T) -> T {
    let masks = DAIF.get();
    mask_interrupts();
    let result = action();
    // SAFETY: these are the masks that the caller had. Without `nomem` this is a compiler barrier.
    unsafe { asm!("msr daif, {}", in(reg) masks, options(nostack)) }
    result
}
