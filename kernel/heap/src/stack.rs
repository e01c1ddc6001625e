//! The machine stack and registers, which the collector reads without knowing what is in them.

use core::arch::asm;
use core::marker::PhantomData;

/// Holding one proves that the stack is readable from the stack pointer up to `top`.
#[derive(Clone, Copy)]
pub struct MachineStack {
    top: usize,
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

    /// The lowest address that may be used.
    pub fn bottom(self) -> usize {
        self.top - self.size
    }

    pub(crate) fn depth(self) -> usize {
        self.top - stack_pointer()
    }

    #[inline(never)]
    pub(crate) fn scan(self, mut visit: impl FnMut(usize)) {
        let registers = saved_registers();
        registers.into_iter().for_each(&mut visit);
        for address in (stack_pointer()..self.top).step_by(size_of::<usize>()) {
            // SAFETY: the address is within this thread's stack, and nothing is assumed of it.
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

/// The registers that a call preserves. Whatever else a caller holds is on the stack already.
#[inline(always)]
fn saved_registers() -> [usize; 20] {
    let mut registers = [0; 20];
    // SAFETY: this stores at most twenty registers, into an array of that size.
    unsafe {
        #[cfg(target_arch = "aarch64")]
        asm!(
            "stp x19, x20, [x0]",
            "stp x21, x22, [x0, #16]",
            "stp x23, x24, [x0, #32]",
            "stp x25, x26, [x0, #48]",
            "stp x27, x28, [x0, #64]",
            "stp x29, x30, [x0, #80]",
            "stp d8, d9, [x0, #96]",
            "stp d10, d11, [x0, #112]",
            "stp d12, d13, [x0, #128]",
            "stp d14, d15, [x0, #144]",
            in("x0") registers.as_mut_ptr(),
            options(nostack, preserves_flags),
        );
        #[cfg(target_arch = "x86_64")]
        asm!(
            "mov [rax], rbx",
            "mov [rax + 8], rbp",
            "mov [rax + 16], r12",
            "mov [rax + 24], r13",
            "mov [rax + 32], r14",
            "mov [rax + 40], r15",
            "mov [rax + 48], rsi",
            "mov [rax + 56], rdi",
            in("rax") registers.as_mut_ptr(),
            options(nostack, preserves_flags),
        );
    }
    registers
}
