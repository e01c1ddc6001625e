//! Joins Lisp to the console, the picture, the card and the pins, none of which knows of it.
//!
//! It turns a board's devices into a host for Lisp, and adds the primitives that use them.
//!
//! | Module | Job |
//! |---|---|
//! | `files`, `storage` | The card, for Lisp's streams and for the editors |
//! | `prompt` | The lines that Lisp reads from the console |
//! | `wxplot` | The pipe from a stream to the picture |
//! | `machine` | The host itself, which owns the devices |
//! | `primitives` | What Lisp programs can call |
//! | `banner`, `start_up` | What comes before the first prompt |

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod banner;
mod files;
mod machine;
mod primitives;
mod prompt;
mod start_up;
mod storage;
mod wxplot;

use alloc::boxed::Box;

use scute_hal::Board;
use scute_heap::{Heap, MachineStack, stack_pointer};
use scute_lisp::{Config, Extension, Lisp};

use machine::Machine;

/// Runs Scute with no compiler, until the power goes.
pub fn run(board: Board) -> ! {
    run_with(board, Extension { topics: &[], libraries: &[], install: Box::new(|_| ()) })
}

/// Like [`run`], with more primitives: on a Pi, the compiler.
pub fn run_with(board: Board, extension: Extension) -> ! {
    let attention = board.attention;
    let (machine, memory) = Machine::new(board);
    machine.console.write(&banner::banner(&machine));

    MachineStack::enter(stack_pointer() - memory.stack.start, |stack| {
        let mut heap = Heap::new(memory.heap, stack);
        if let Some(scute_hal::Paging { reserve, release, .. }) = memory.paging {
            heap.set_paging(scute_heap::Paging { reserve, release });
        }
        let clock = machine.clock.clone();
        heap.set_clock(move || clock.microseconds());
        let mut lisp = Lisp::new(Config {
            heap,
            host: Box::new(machine),
            tripwire: &attention.tripwire,
            topics: [primitives::TOPICS, &[&scute_common::SWITCH], extension.topics].concat(),
            libraries: [primitives::LIBRARIES, extension.libraries].concat(),
        });
        lisp.set_dialect(&scute_common::DIALECT);
        (extension.install)(&mut lisp);
        start_up::start_up(&mut lisp, attention);
        while lisp.read_eval_print() {}
        primitives::switch_off(&mut lisp, 0)
    })
}
