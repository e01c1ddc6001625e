//! The primitives that the shell adds to the language, a topic to a file.

mod keyboard;
mod memory;
mod pen;
mod pins;
mod power;

use scute_lisp::{Library, Lisp, primitives::Topic};

use crate::machine::Machine;

pub use power::switch_off;

#[rustfmt::skip]
pub const TOPICS: &[&Topic] = &[
    &pen::PEN,
    &pins::PINS,
    &keyboard::KEYBOARD,
    &memory::MEMORY,
    &power::POWER,
];

/// Those that are written in Lisp.
pub const LIBRARIES: &[&Library] = &[];

pub fn machine(lisp: &mut Lisp) -> &mut Machine {
    lisp.host_as()
}
