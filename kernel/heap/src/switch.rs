//! Moving the processor from one machine stack to another.
//!
//! No crate does this, because the collector must know where the registers of a stack that has
//! been left are: they are the last things pushed on it.

use core::arch::naked_asm;

use crate::object::WORD;

/// Where a new stack starts running. It gets the `argument` of the first switch to it.
pub(crate) type Start = unsafe extern "C" fn(usize) -> !;

/// The words that [`switch_stacks`] leaves on a stack.
const SAVED: usize = if cfg!(target_arch = "aarch64") { 20 } else { 8 };

/// Makes an unused stack look as if it had been left, and returns its stack pointer.
///
/// # Safety
///
/// `top` is the aligned end of a stack that nothing else uses.
pub(crate) unsafe fn prepare(top: usize, start: Start) -> usize {
    let mut frame = [0; SAVED];
    frame[0] = start as usize;
    frame[SAVED - 1] = begin as *const () as usize;
    let pointer = top - SAVED * WORD;
    // SAFETY: the caller gives us the memory below `top`.
    unsafe { (pointer as *mut [usize; SAVED]).write(frame) };
    pointer
}

/// Pushes the registers that a call preserves, stores the stack pointer in `left_at`, and carries
/// on from where the stack at `to` was left. That side's call returns `argument`.
///
/// # Safety
///
/// `to` came from `prepare` or from `left_at`, and has not been switched to since.
#[cfg(target_arch = "aarch64")]
#[unsafe(naked)]
pub(crate) unsafe extern "C" fn switch_stacks(
    argument: usize,
    left_at: *mut usize,
    to: usize,
) -> usize {
    naked_asm!(
        "stp x19, x20, [sp, #-160]!",
        "stp x21, x22, [sp, #16]",
        "stp x23, x24, [sp, #32]",
        "stp x25, x26, [sp, #48]",
        "stp x27, x28, [sp, #64]",
        "stp d8, d9, [sp, #80]",
        "stp d10, d11, [sp, #96]",
        "stp d12, d13, [sp, #112]",
        "stp d14, d15, [sp, #128]",
        "stp x29, x30, [sp, #144]",
        "mov x3, sp",
        "str x3, [x1]",
        "mov sp, x2",
        "ldp x21, x22, [sp, #16]",
        "ldp x23, x24, [sp, #32]",
        "ldp x25, x26, [sp, #48]",
        "ldp x27, x28, [sp, #64]",
        "ldp d8, d9, [sp, #80]",
        "ldp d10, d11, [sp, #96]",
        "ldp d12, d13, [sp, #112]",
        "ldp d14, d15, [sp, #128]",
        "ldp x29, x30, [sp, #144]",
        "ldp x19, x20, [sp], #160",
        "ret",
    )
}

/// Calls the `Start` that `prepare` left in the first register.
#[cfg(target_arch = "aarch64")]
#[unsafe(naked)]
unsafe extern "C" fn begin() -> ! {
    naked_asm!("mov x30, xzr", "br x19")
}

/// The same, for the tests on a desktop.
///
/// # Safety
///
/// `to` came from `prepare` or from `left_at`, and has not been switched to since.
#[cfg(target_arch = "x86_64")]
#[unsafe(naked)]
pub(crate) unsafe extern "C" fn switch_stacks(
    argument: usize,
    left_at: *mut usize,
    to: usize,
) -> usize {
    naked_asm!(
        "push rax; push rbp; push r15; push r14; push r13; push r12; push rbx",
        "mov [rsi], rsp",
        "mov rsp, rdx",
        "pop rbx; pop r12; pop r13; pop r14; pop r15; pop rbp; pop rax",
        "mov rax, rdi",
        "ret",
    )
}

#[cfg(target_arch = "x86_64")]
#[unsafe(naked)]
unsafe extern "C" fn begin() -> ! {
    naked_asm!("push 0", "jmp rbx")
}
