//! Starts and controls the `qemu-system-aarch64` on the path, for the `scute` command and
//! the tests.

#![forbid(unsafe_code)]

mod board;
mod forward;
mod machine;
mod monitor;
mod screen;
mod sound;

pub use board::Board;
pub use forward::Forward;
pub use machine::{Hardware, Machine};
pub use monitor::Ending;
pub use screen::{Colour, Screen};
pub use sound::{Sound, sound_systems};

use anyhow::{Context, Result};
use std::process::Command;

const PROGRAM: &str = "qemu-system-aarch64";
const MISSING: &str = "cannot run qemu-system-aarch64: install QEMU \
                       (qemu-system-arm on Debian and Ubuntu, qemu in Homebrew)";

/// Whether QEMU lists `name` in its answer to `OPTION help`.
fn offers(option: &str, name: &str) -> Result<bool> {
    let help = Command::new(PROGRAM).args([option, "help"]).output().context(MISSING)?;
    let help = String::from_utf8_lossy(&help.stdout);
    Ok(help.lines().any(|line| line.split_whitespace().next() == Some(name)))
}

/// The name of a kind of window that this QEMU can open, if there is one.
pub fn window_system() -> Option<&'static str> {
    ["cocoa", "gtk", "sdl"].into_iter().find(|name| offers("-display", name).unwrap_or(false))
}
