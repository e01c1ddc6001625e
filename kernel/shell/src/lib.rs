//! The part of Scute that a user meets: the console, pictures, files and the prompt.
//!
//! It turns a board's devices into a host for Lisp, and adds the primitives that use them.
//!
//! | Module | Job |
//! |---|---|
//! | `machine` | The host itself, which owns all that follows |
//! | `console` | Keys in, and text out to each `terminal`: the serial line and the `screen` |
//! | `line_editor`, `editor` | Editing at the prompt and on the full screen, with `text` in common |
//! | `graphics` | The picture, which the `screen` shows beside the text |
//! | `files` | The card |
//! | `primitives` | What Lisp programs can call |

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod banner;
mod console;
mod editor;
mod files;
mod graphics;
mod line_editor;
mod machine;
mod primitives;
mod prompt;
mod screen;
mod start_up;
mod terminal;
mod text;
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
    let (mut machine, memory) = Machine::new(board);
    machine.console.write(&banner::banner(&machine));

    MachineStack::enter(stack_pointer() - memory.stack.start, |stack| {
        let (mut heap, clock) = (Heap::new(memory.heap, stack), machine.clock.clone());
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
