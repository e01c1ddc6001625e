//! Machine stacks, which the collector reads without knowing what is in them.

use core::arch::asm;
use core::marker::PhantomData;
use core::mem::MaybeUninit;

use crate::object::{GRANULE, WORD};

/// A scrub ends at so many bytes of zeros, which is more than a frame leaves unwritten.
const CLEAN_STRETCH: usize = 2 << 10;

/// Holding one proves that the stack is readable from its stack pointer up to `top`.
#[derive(Clone, Copy)]
pub struct MachineStack {
    pub(crate) top: usize,
    size: usize,
    this_thread_only: PhantomData<*const ()>,
}

impl MachineStack {
    /// Runs `body`, in which alone values may be held. `size` is how much stack it may use.
    #[inline(never)]
    pub fn enter<T>(size: usize, body: impl FnOnce(MachineStack) -> T) -> T {
        #[inline(never)]
        fn below<T>(stack: MachineStack, body: impl FnOnce(MachineStack) -> T) -> T {
            body(stack)
        }
        let stack = MachineStack { top: stack_pointer(), size, this_thread_only: PhantomData };
        let result = below(stack, body);
        // Were that a tail call, the body's frame could reach above `top`.
        core::hint::black_box(stack);
        result
    }

    pub(crate) fn new(memory: &'static mut [MaybeUninit<u8>]) -> Self {
        let range = memory.as_mut_ptr_range();
        let top = range.end.addr() / GRANULE * GRANULE;
        MachineStack { top, size: top - range.start.addr(), this_thread_only: PhantomData }
    }

    /// The lowest address that may be used.
    pub fn bottom(self) -> usize {
        self.top - self.size
    }

    pub fn top(self) -> usize {
        self.top
    }

    /// Wipes all that earlier calls have left beyond the stack pointer, at less cost than they had
    /// in writing it. Later calls will have their frames there, and any part of one that is never
    /// written would otherwise keep an old value alive.
    ///
    /// # Panics
    /// If this is not the running stack.
    #[inline(never)]
    pub fn scrub(self) {
        assert!((self.bottom()..=self.top).contains(&stack_pointer()));
        // SAFETY: this writes only between the stack pointer and the bottom, which is ours to use.
        // It is not in Rust, because any call would have its own frame there.
        unsafe {
            #[cfg(target_arch = "aarch64")]
            asm!(
                "mov {at}, sp",
                "2: sub {end}, {at}, {stretch}",
                "cmp {end}, {bottom}",
                "b.lo 4f",
                "3: ldp q0, q1, [{at}, #-32]",
                "ldp q2, q3, [{at}, #-64]!",
                "orr v0.16b, v0.16b, v1.16b",
                "orr v2.16b, v2.16b, v3.16b",
                "orr v0.16b, v0.16b, v2.16b",
                "umaxp v0.4s, v0.4s, v0.4s",
                "fmov {any}, d0",
                "cmp {at}, {end}",
                "ccmp {any}, #0, #0, ne",
                "b.eq 3b",
                "movi v0.2d, #0",
                "stp q0, q0, [{at}]",
                "stp q0, q0, [{at}, #32]",
                "cbnz {any}, 2b",
                "4:",
                at = out(reg) _, end = out(reg) _, any = out(reg) _,
                out("v0") _, out("v1") _, out("v2") _, out("v3") _,
                bottom = in(reg) self.bottom(), stretch = const CLEAN_STRETCH,
            );
            #[cfg(target_arch = "x86_64")]
            asm!(
                "mov {at}, rsp",
                "2: lea {end}, [{at} - {stretch}]",
                "cmp {end}, {bottom}",
                "jb 4f",
                "3: sub {at}, 8",
                "cmp qword ptr [{at}], 0",
                "mov qword ptr [{at}], 0",
                "jne 2b",
                "cmp {at}, {end}",
                "jne 3b",
                "4:",
                at = out(reg) _, end = out(reg) _,
                bottom = in(reg) self.bottom(), stretch = const CLEAN_STRETCH,
            );
        }
    }

    /// # Safety
    ///
    /// The stack was left at `pointer`, and is not running.
    pub(crate) unsafe fn scan(self, pointer: usize, mut visit: impl FnMut(usize)) {
        debug_assert!((self.bottom()..=self.top).contains(&pointer));
        for address in (pointer..self.top).step_by(WORD) {
            // SAFETY: the address is within the part in use, and nothing is assumed of its word.
            visit(unsafe { (address as *const usize).read_volatile() });
        }
    }
}

#[inline(always)]
pub fn stack_pointer() -> usize {
    let pointer;
    // SAFETY: this only copies a register.
    unsafe {
        #[cfg(target_arch = "aarch64")]
        asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "x86_64")]
        asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
    }
    pointer
}
