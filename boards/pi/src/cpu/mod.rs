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

pub fn without_interrupts<T>(action: impl FnOnce() -> T) -> T {
    let were_masked = DAIF.is_set(DAIF::I);
    mask_interrupts();
    let result = action();
    if !were_masked {
        unmask_interrupts();
    }
    result
}
