//! Answers `scute ls`, `put` and `get` on the serial line. Nothing shows on the screen, and
//! whatever was being typed goes on afterwards.

use alloc::{string::String, vec::Vec};

use scute_card::transfer::{GREETING, LONGEST_LINE, Server};
use scute_lisp::host::Interruption;

use crate::{console::Console, terminal::Terminal};

/// After this many microseconds of silence, the other computer is taken to have gone.
const PATIENCE: u64 = 10_000_000;

/// Call this once the greeting has been read. A file that is cut short is not kept.
pub fn serve(console: &mut Console) -> Result<(), Interruption> {
    let mut server = Server::new(console.files.card().cloned());
    let mut request = Some(String::from(GREETING));
    while let Some(line) = request {
        console.serial.write(&(server.answer(&line) + "\r\n"));
        request = if server.is_finished() { None } else { next_line(console)? };
    }
    Ok(())
}

fn next_line(console: &mut Console) -> Result<Option<String>, Interruption> {
    let mut line = Vec::new();
    while let Some(byte) = console.read_byte(PATIENCE)? {
        match byte {
            b'\r' | b'\n' if line.is_empty() => {}
            b'\r' | b'\n' => return Ok(Some(String::from_utf8_lossy(&line).into_owned())),
            _ if line.len() < LONGEST_LINE => line.push(byte),
            _ => {}
        }
    }
    Ok(None)
}
