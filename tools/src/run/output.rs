//! Copies what the machine prints to our output, and remembers how it ended.

use crate::terminal;
use anyhow::{Context, Result};
use std::{
    io::{self, BufRead, BufReader, IsTerminal},
    process::ChildStdout,
    thread::{self, JoinHandle},
};

/// Ample for the line that `(stop n)` prints.
const LAST_WORDS: usize = 200;

pub struct Output {
    relay: JoinHandle<io::Result<Vec<u8>>>,
}

impl Output {
    /// With `start_after`, nothing is shown until a line has contained that text.
    pub fn relay(line: ChildStdout, start_after: Option<&'static str>) -> Self {
        let relay = thread::spawn(move || {
            let mut line = BufReader::new(line);
            let skipped = start_after.map_or(Ok(Vec::new()), |text| skip_past(text, &mut line));
            copy(line, skipped?)
        });
        Self { relay }
    }

    /// Whether QEMU has gone, or our own output can no longer be written.
    pub fn has_ended(&self) -> bool {
        self.relay.is_finished()
    }

    /// Call this once QEMU has gone.
    pub fn finish(self) -> Result<String> {
        let last_words = self.relay.join().expect("the output's thread panicked");
        Ok(String::from_utf8_lossy(&last_words.context("cannot write the output")?).into_owned())
    }
}

/// Hides the banner, but not errors. If `text` never comes, all of it is shown and returned.
fn skip_past(text: &str, serial: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let mut hidden = Vec::new();
    loop {
        let start = hidden.len();
        if serial.read_until(b'\n', &mut hidden)? == 0 {
            terminal::show(&hidden)?;
            return Ok(hidden);
        }
        let line = String::from_utf8_lossy(&hidden[start..]);
        if line.contains(text) {
            return Ok(Vec::new());
        } else if line.starts_with("+++ ") {
            eprintln!("{}", line.trim_end());
        }
    }
}

fn copy(mut serial: impl BufRead, mut last_words: Vec<u8>) -> io::Result<Vec<u8>> {
    let is_terminal = io::stdout().is_terminal();
    while let chunk @ [_, ..] = serial.fill_buf()? {
        let count = chunk.len();
        // A serial line ends its lines with CR LF, which only a terminal wants.
        let text: Vec<u8> = chunk.iter().copied().filter(|&c| is_terminal || c != b'\r').collect();
        terminal::show(&text)?;
        last_words.extend(text);
        last_words.drain(..last_words.len().saturating_sub(LAST_WORDS));
        serial.consume(count);
    }
    Ok(last_words)
}
