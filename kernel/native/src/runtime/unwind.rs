//! Leaves compiled calls early. It walks their frames by their maps, adding each call to the
//! backtrace, until it comes to a guard or to where Rust called in.

use scute_heap::Value;
use scute_lisp::{Lisp, Unwind};

use super::{Runtime, Stub};
use crate::compiled::{Compiled, Site, Whereabouts};
use crate::graph::{Context, Operand};

/// x0 to x22, as they were at the innermost site. Those that hold no local are not filled in.
#[repr(C)]
pub struct Registers([core::mem::MaybeUninit<Value>; 23]);

#[repr(C)]
pub struct Landing {
    stack: usize,
    address: usize,
}

const CHAIN_FRAME: usize = 32;
/// So many calls at each end of a run of the same call are noted, and the rest only counted.
const RUN_ENDS: usize = 32;

/// A word of a frame.
fn read<T: Copy>(address: usize) -> T {
    // SAFETY: every address comes from a stack pointer of compiled code and that code's map, so
    // it is a word of a frame that is still there, and the map says what it holds.
    unsafe { (address as *const T).read() }
}

/// The frame of one compiled call.
struct Activation<'a> {
    compiled: &'a Compiled,
    site: &'a Site,
    context: Context,
    stack: usize,
    registers: &'a Registers,
}

impl Activation<'_> {
    fn value(&self, operand: Operand) -> Option<Value> {
        let Some(local) = operand.local() else { return operand.value() };
        let known = &self.compiled.map.whereabouts
            [self.site.whereabouts.start as usize..self.site.whereabouts.end as usize];
        Some(match known.iter().find(|(other, _)| *other == local)?.1 {
            Whereabouts::Slot(offset) => read(self.stack + usize::from(offset)),
            // SAFETY: only a slow path has locals in registers, and it is always the innermost site.
            Whereabouts::Register(number) => unsafe {
                self.registers.0[usize::from(number)].assume_init()
            },
        })
    }

    /// Notes the calls that are being abandoned, which are those inside any guard.
    fn note_calls(&self, lisp: &mut Lisp) {
        let (mut next, last) = (self.context.frame, self.context.handler.map(|(_, frame)| frame));
        while let Some(frame) =
            next.filter(|_| next != last).map(|index| &self.compiled.frames[index as usize])
        {
            let mut arguments = frame.arguments.iter().map(|&(operand, binding)| match binding {
                Some((symbol, index)) if index < self.context.bindings => Some(symbol.value()),
                _ => self.value(operand),
            });
            lisp.note_call(Unwind::Error, frame.function, &mut arguments);
            next = frame.caller;
        }
    }
}

pub extern "C" fn unwind(
    registers: &Registers,
    mut address: usize,
    mut stack: usize,
    _: usize,
    lisp: &mut Lisp,
    runtime: &Runtime,
) -> Landing {
    let unwind = lisp.settle(runtime.unwinding.get());
    runtime.unwinding.set(unwind);
    while address != runtime.stubs.address(Stub::Entered) {
        if address == runtime.stubs.address(Stub::ChainEnd) {
            lisp.heap.bindings.unbind(read(stack + 8));
            (address, stack) = (read(stack), stack + CHAIN_FRAME);
            continue;
        }
        let code =
            lisp.heap.code_at(address - 4).expect("compiled code is called only by its own kind");
        let compiled = &*Compiled::of_code(code).expect("it is not a stub");
        let site =
            compiled.map.site_at((address - code.span().start) / 4).expect("every call has a site");
        let context = compiled.contexts[site.context as usize];
        let size = if site.has_frame { compiled.map.frame_size } else { Site::LEAST_FRAME };
        let calls_before = lisp.calls_noted();
        if unwind == Unwind::Error {
            Activation { compiled, site, context, stack, registers }.note_calls(lisp);
        }
        if let Some((handler, _)) = context.handler {
            lisp.enter_handler(unwind);
            return Landing {
                stack,
                address: code.span().start + 4 * compiled.map.handler(handler),
            };
        }
        // Runaway recursion leaves millions of frames that are all alike.
        let mut frames = 1;
        if calls_before > RUN_ENDS || lisp.calls_noted() == calls_before {
            let alike =
                (0..).take_while(|index| read::<usize>(stack + index * size) == address).count();
            frames += alike.saturating_sub(RUN_ENDS);
            lisp.omit_calls((frames - 1) * (lisp.calls_noted() - calls_before));
        }
        lisp.heap
            .bindings
            .unbind(lisp.heap.bindings.mark().offset(-((context.bindings * frames) as isize)));
        (address, stack) = (read(stack + (frames - 1) * size), stack + frames * size);
    }
    Landing { stack, address }
}
