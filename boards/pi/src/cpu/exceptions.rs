//! What happens on an interrupt or a fault. Handlers have their own stack and do not nest.

use core::{arch::global_asm, mem::offset_of, sync::atomic::Ordering::Relaxed};

use crate::{
    ATTENTION, board, fault,
    memory::{map::KERNEL_END, probe},
};

/// See [`scute_hal::Attention`].
const TRIPWIRE_COPY: usize = 18;

/// The state of the interrupted code, which resumes at `pc` when the handler returns.
#[repr(C)]
pub struct Frame {
    pub x: [u64; 31],
    pub sp: usize,
    pub pc: usize,
    status: u64,
    float_status: u64,
    neon: [u128; 32],
}

global_asm!(
    include_str!("vectors.s"),
    frame_size = const size_of::<Frame>(),
    pc = const offset_of!(Frame, pc),
    float_status = const offset_of!(Frame, float_status),
    neon = const offset_of!(Frame, neon),
    on_fault = sym on_fault,
    on_interrupt = sym on_interrupt,
);

extern "C" fn on_interrupt(frame: &mut Frame) {
    // The Lisp heap is the only place beyond the kernel from which code can be run.
    let is_compiled_lisp = frame.pc >= KERNEL_END;
    board::on_interrupt(frame.pc, is_compiled_lisp);
    if is_compiled_lisp && ATTENTION.tripwire.load(Relaxed) == usize::MAX {
        frame.x[TRIPWIRE_COPY] = u64::MAX;
    }
}

extern "C" fn on_fault(frame: &mut Frame) {
    match probe::recovery_for(frame.pc) {
        Some(recovery) => frame.pc = recovery,
        None => fault::cpu_fault(frame),
    }
}
