//! The part of Scute that a user meets: the console, pictures, files and the prompt.
//!
//! It turns a board's devices into a host for Lisp, and adds the primitives that use them.

#![no_std]
#![forbid(unsafe_code)]
#![allow(dead_code)]

extern crate alloc;

mod banner;
mod console;
mod editor;
mod files;
mod graphics;
mod line_editor;
mod machine;
mod screen;
mod terminal;
mod text;

use scute_hal::Board;
use scute_lisp::host::Host;

use machine::Machine;

pub fn run(board: Board) -> ! {
    let (mut machine, _memory) = Machine::new(board);
    machine.console.write(&banner::banner(&machine));
    while machine.read_line("> ") != Ok(None) {}
    machine.power.halt(0)
}
