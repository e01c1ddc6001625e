//! The wiring: a board, the heap, the two dialects, the compiler and the primitives, in boot order.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod start_up;

use alloc::{boxed::Box, rc::Rc};
use core::sync::atomic::AtomicUsize;

use scute_hal::{Board, Clock, Memory};
use scute_heap::{Heap, MachineStack, Paging, stack_pointer};
use scute_lisp::{Config, Lisp};
use scute_shell::Machine;

/// Runs Scute until the power goes.
pub fn run(board: Board) -> ! {
    run_with(board, |_| ())
}

/// `prepare` is given the cold world, before any Lisp is run.
pub fn run_with(board: Board, prepare: impl FnOnce(&mut Lisp)) -> ! {
    let attention = board.attention;
    let sampler = board.sampler;
    let (mut machine, memory) = Machine::new(board);
    scute_shell::show_banner(&machine);
    scute_shell::start_drivers(&mut machine);

    MachineStack::enter(stack_pointer() - memory.stack.start, |stack| {
        let mut lisp = new_lisp(machine, memory, stack, &attention.tripwire);
        lisp.set_dialect(&scute_common::DIALECT);
        scute_native::install(&mut lisp, sampler);
        prepare(&mut lisp);

        start_up::start_up(&mut lisp, attention);
        while lisp.read_eval_print() {
            scute_shell::run_for_link(&mut lisp);
        }
        scute_shell::switch_off(&mut lisp, 0)
    })
}

/// It has a frame of its own, since every collection reads all that is left on the stack.
#[inline(never)]
fn new_lisp(
    machine: Machine,
    memory: Memory,
    stack: MachineStack,
    tripwire: &'static AtomicUsize,
) -> Box<Lisp> {
    Lisp::new(Config {
        heap: new_heap(memory, stack, Rc::clone(&machine.clock)),
        host: Box::new(machine),
        tripwire,
        topics: [scute_shell::TOPICS, &[&scute_common::SWITCH, &scute_native::TOPIC]].concat(),
        libraries: [scute_shell::LIBRARIES, &[&scute_native::LIBRARY]].concat(),
    })
}

fn new_heap(memory: Memory, stack: MachineStack, clock: Rc<dyn Clock>) -> Heap {
    let mut heap = Heap::new(memory.heap, stack);
    heap.set_clock(move || clock.microseconds());
    if let Some(paging) = memory.paging {
        heap.set_paging(Paging { reserve: paging.reserve, release: paging.release });
    }
    heap
}
