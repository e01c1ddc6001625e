//! Several things at once, on the real kernel. `docs/tasks.md` has the promises.

mod console;
mod figures;
mod images;
mod pins;
mod separation;
mod sharing;
mod station;
mod stopping;
mod timers;
mod turns;

use scute_tests::{Pi, Setup};

const CONTROL_C: &str = "\x03";

/// Its clock counts instructions, so a busy host cannot make anything late.
fn with_steady_clock() -> Pi {
    Setup::new().counting_instructions().boot()
}
