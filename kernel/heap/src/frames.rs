//! What a strand is in the middle of, for a debugger to see. The collector has no use for it.

use core::any::Any;
use core::cell::Cell;

use crate::{Heap, Mark, Owner, Window};

/// A call that the evaluator is running. It is a local variable of that call, and so costs no
/// allocation. Its address tells how deep it is.
pub struct Frame<'a> {
    /// What it is running.
    pub code: &'a dyn Any,
    pub slots: Window,
    /// The height of the binding stack when it began.
    pub bindings: Mark,
    /// Where it has got to in its source, or zero.
    pub line: Cell<u32>,
    outer: Cell<*const Frame<'static>>,
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub fn new(code: &'a dyn Any, slots: Window, bindings: Mark) -> Self {
        Frame { code, slots, bindings, line: Cell::new(0), outer: Cell::new(core::ptr::null()) }
    }

    pub fn address(&self) -> usize {
        core::ptr::from_ref(self).addr()
    }
}

impl Heap {
    /// Runs `body` with `frame` as the innermost.
    #[inline(always)]
    pub fn with_frame<T: Owner, R>(
        owner: &mut T,
        frame: &Frame,
        body: impl FnOnce(&mut T) -> R,
    ) -> R {
        frame
            .outer
            .set(core::mem::replace(&mut owner.heap().frame, core::ptr::from_ref(frame).cast()));
        let result = body(owner);
        owner.heap().frame = frame.outer.get();
        result
    }

    /// Those of the running strand, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = &Frame<'_>> {
        // SAFETY: a frame is listed only while `with_frame` has it borrowed, and none of those calls
        // can return while the heap is borrowed here.
        let frame_at = |pointer: *const Frame<'static>| unsafe { pointer.as_ref() };
        core::iter::successors(frame_at(self.frame), move |frame| frame_at(frame.outer.get()))
    }

    /// Where generated code last called out on this strand's stack, or zero. It keeps that up itself.
    pub fn exit(&self) -> usize {
        self.exit
    }
}
