//! The machine's end of our input, and how it learns that the input has ended.

use crate::link::Keyboard;
use std::{
    io::{self, Write},
    thread,
    time::Duration,
};

const CONTROL_D: u8 = 4;

pub struct Keys {
    line: Keyboard,
    has_ended_line: bool,
}

impl Keys {
    pub fn new(line: Keyboard) -> Self {
        Self { line, has_ended_line: true }
    }

    /// A serial line has no end, so Ctrl-D stands for it, as often as a program is likely to
    /// ask. The prompt itself ignores it.
    pub fn end_input(&mut self) -> io::Result<()> {
        if !self.has_ended_line {
            self.write_all(b"\n")?;
        }
        self.write_all(&[CONTROL_D; 100])
    }

    /// The request is read after all the input has been obeyed. A program that is taking keys
    /// may swallow it, so it is repeated, but ever more rarely, lest the type-ahead overflow.
    pub fn stop_when_done(&mut self) -> io::Result<()> {
        (1..).try_for_each(|seconds| {
            self.end_input()?;
            self.write_all(b"(stop 0)\n")?;
            thread::sleep(Duration::from_secs(seconds));
            Ok(())
        })
    }
}

impl Write for Keys {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.line.write(bytes)?;
        self.has_ended_line = bytes[..count].ends_with(b"\n");
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.line.flush()
    }
}
