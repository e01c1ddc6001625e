//! Answers `scute ls`, `put` and `get` on the serial line. Nothing shows on the screen, and
//! whatever was being typed goes on afterwards.

use alloc::{string::String, vec::Vec};

use scute_card::transfer::{GREETING, LONGEST_LINE, Server};
use scute_console::console::{Call, Interruption, Service};

use super::Files;

/// After this many microseconds of silence, the other computer is taken to have gone.
const PATIENCE: u64 = 10_000_000;

impl Service for Files {
    fn greeting(&self) -> &'static str {
        GREETING
    }

    fn tend(&self, now: u64) -> Option<u64> {
        self.tend_logs(now)
    }

    /// A file that is cut short is not kept.
    fn serve(&self, call: &mut Call) -> Result<(), Interruption> {
        let mut server = Server::new(self.card().cloned());
        let mut request = Some(String::from(GREETING));
        while let Some(line) = request {
            call.write(&(server.answer(&line) + "\r\n"));
            request = if server.is_finished() { None } else { next_line(call)? };
        }
        Ok(())
    }
}

fn next_line(call: &mut Call) -> Result<Option<String>, Interruption> {
    let mut line = Vec::new();
    while let Some(byte) = call.read_byte(PATIENCE)? {
        match byte {
            b'\r' | b'\n' if line.is_empty() => {}
            b'\r' | b'\n' => return Ok(Some(String::from_utf8_lossy(&line).into_owned())),
            _ if line.len() < LONGEST_LINE => line.push(byte),
            _ => {}
        }
    }
    Ok(None)
}
