//! What a newcomer sees first.

use alloc::{format, string::String};

use crate::machine::Machine;

const FIRST_EXAMPLE: &str = "examples/snowflake.lsp";

pub fn banner(machine: &Machine) -> String {
    let mut text = format!("\nScute {} on {}\n", env!("CARGO_PKG_VERSION"), machine.name);
    if let Err(reason) = machine.files.card() {
        text += &format!("No files: {reason}.\n");
    }
    let has_screen = machine.display().is_ok();
    if !has_screen {
        text += "No pictures: there is no screen.\n";
    }
    let first_try = if !has_screen {
        "(expt 2 100)".into()
    } else if machine.files.exists(FIRST_EXAMPLE) {
        format!("(load \"{FIRST_EXAMPLE}\")")
    } else {
        "(dotimes (i 5) (draw 200) (turn 144))".into()
    };
    text + &format!("Try {first_try}\nCtrl-C interrupts. To leave, type (stop 0)\n")
}
