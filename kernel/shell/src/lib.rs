//! Joins Lisp to the console, the picture, the sound, the card and the pins, none of which knows of it.
//!
//! It turns a board's devices into a host for Lisp, and adds the primitives that use them.
//!
//! | Module | Job |
//! |---|---|
//! | `calendar` | The date |
//! | `files`, `storage` | The card, for Lisp's streams and for the editors |
//! | `prompt` | The lines that Lisp reads from the console |
//! | `waits` | Letting other tasks run while the console waits |
//! | `link` | Files, runs and SLIME for the `scute` command, beside the console |
//! | `remote` | Sessions of SSH, which stand in for the serial cable |
//! | `wxplot` | The pipe from a stream to the picture |
//! | `machine` | The host itself, which owns the devices |
//! | `sockets` | Waiting for the network |
//! | `primitives` | What Lisp programs can call |
//! | `banner` | What comes before the first prompt |

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod banner;
mod calendar;
mod files;
mod link;
mod machine;
mod primitives;
mod prompt;
mod remote;
mod sockets;
mod storage;
mod switches;
mod waits;
mod wxplot;

pub use banner::show_banner;
pub use link::run_for_link;
pub use machine::Machine;
pub use primitives::{LIBRARIES, TOPICS, machine, switch_off};
pub use switches::start_drivers;
