//! Leaves compiled calls early. It adds each to the backtrace, until it comes to a guard, to the
//! call that the debugger is leaving, or to where Rust called in.

use scute_lisp::{Lisp, Unwind};

use super::walk::{Activation, Cursor, EXIT_SIZE, read};
use super::{Runtime, Stub};

#[repr(C)]
pub struct Landing {
    stack: usize,
    address: usize,
}

/// So many calls at each end of a run of the same call are noted, and the rest only counted.
const RUN_ENDS: usize = 32;

/// Notes the calls that are being abandoned, which are those inside the guard's frame, if any.
fn note_calls(activation: &Activation, guard: Option<u32>, lisp: &mut Lisp) {
    let function_of = |frame: u32| activation.compiled.frames[frame as usize].function;
    for (frame, line) in activation.frames() {
        lisp.note_line(Unwind::Error, function_of(frame), line);
    }
    for (frame, _) in activation.frames().take_while(|&(frame, _)| Some(frame) != guard) {
        lisp.note_call(Unwind::Error, function_of(frame), &mut activation.arguments(frame));
    }
}

/// An error has been signalled by now, so no Lisp runs.
pub extern "C" fn unwind(
    _: usize,
    _: usize,
    _: usize,
    _: usize,
    lisp: &mut Lisp,
    runtime: &Runtime,
) -> Landing {
    let unwind = runtime.unwinding.get();
    let target = lisp.departure(unwind);
    let mut cursor = Cursor::at_exit(lisp.heap.exit());
    if unwind == Unwind::Throw && target.is_none() {
        return throw(cursor, lisp, runtime);
    }
    while cursor.finds_call(runtime) {
        lisp.heap.bindings.unbind(cursor.bindings);
        let activation = Activation::at(cursor, lisp, runtime);
        let handler = activation.handler().filter(|_| !lisp.skips_guards(unwind));
        let calls_before = lisp.calls_noted();
        if unwind == Unwind::Error {
            note_calls(
                &activation,
                handler.and(activation.context.handler).map(|it| it.frame),
                lisp,
            );
        }
        if let Some((address, kept)) = handler {
            lisp.heap.bindings.unbind(activation.beyond(1).bindings.offset(kept as isize));
            lisp.enter_handler(unwind);
            return Landing { stack: cursor.stack, address };
        }
        if target == Some(activation.identity()) {
            return arrive(activation.beyond(1), lisp, runtime);
        }
        // Runaway recursion leaves millions of frames that are all alike.
        let mut frames = 1;
        let calls = lisp.calls_noted() - calls_before;
        if target.is_none() && (calls_before > RUN_ENDS || calls == 0) {
            let return_address = |index| read::<usize>(cursor.stack + index * activation.size());
            let alike = (0..).take_while(|&index| return_address(index) == cursor.address).count();
            frames += alike.saturating_sub(RUN_ENDS);
            lisp.omit_calls((frames - 1) * calls);
        }
        cursor = activation.beyond(frames);
    }
    lisp.heap.bindings.unbind(cursor.bindings);
    Landing { stack: cursor.stack, address: cursor.address }
}

/// An ordinary throw has no backtrace to make, and is worth making quick.
#[inline(always)]
fn throw(mut cursor: Cursor, lisp: &mut Lisp, runtime: &Runtime) -> Landing {
    while cursor.finds_call(runtime) {
        let passage = runtime.passages.at(cursor, lisp, runtime);
        cursor.bindings = cursor.bindings.offset(-(passage.bindings as isize));
        if passage.handler != 0 {
            lisp.heap.bindings.unbind(cursor.bindings);
            lisp.enter_handler(Unwind::Throw);
            return Landing { stack: cursor.stack, address: passage.handler };
        }
        cursor.address = read(cursor.stack);
        cursor.stack += passage.frame_size;
    }
    lisp.heap.bindings.unbind(cursor.bindings);
    Landing { stack: cursor.stack, address: cursor.address }
}

/// Has a stub stand in for the call that returns to `caller`.
fn arrive(caller: Cursor, lisp: &mut Lisp, runtime: &Runtime) -> Landing {
    lisp.heap.bindings.unbind(caller.bindings);
    let stack = caller.stack - EXIT_SIZE;
    // SAFETY: that is within the frame of the call that is being left, which is of no more use.
    unsafe { (stack as *mut usize).write(caller.address) };
    Landing { stack, address: runtime.stubs.address(Stub::Arrive) }
}
