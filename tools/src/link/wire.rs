//! The ways to a Pi. All that the rest of `scute` needs of one is a stream of bytes each way.

use anyhow::{Context, Result};
use serialport::{ClearBuffer, SerialPort};
use std::{
    io::{self, ErrorKind, Read, Write},
    time::Duration,
};

/// With 8 data bits, no parity and one stop bit.
const BAUD: u32 = 115_200;
const WRITE_LIMIT: Duration = Duration::from_secs(60);

pub struct Wire {
    /// For messages.
    pub name: String,
    /// A read waits for as long as it takes, and gives nothing once the Pi has gone.
    pub from_pi: Box<dyn Read + Send>,
    /// It must hold nothing back, since it is never flushed.
    pub to_pi: Box<dyn Write + Send>,
}

/// What to do with text that the Pi sent before we came.
#[derive(Clone, Copy, PartialEq)]
pub enum Backlog {
    Keep,
    Drop,
}

impl Wire {
    /// `address` is the path of a serial port.
    pub fn open(address: &str, backlog: Backlog) -> Result<Self> {
        let port = serialport::new(address, BAUD).timeout(WRITE_LIMIT).open();
        let port = port.with_context(|| format!("cannot open the serial port {address}"))?;
        if backlog == Backlog::Drop {
            port.clear(ClearBuffer::Input)?;
        }
        let from_pi = Box::new(Untiring(port.try_clone()?));
        Ok(Self { name: address.into(), from_pi, to_pi: Box::new(port) })
    }
}

/// A port whose reads never time out.
struct Untiring(Box<dyn SerialPort>);

impl Read for Untiring {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Err(error) if error.kind() == ErrorKind::TimedOut => {}
                outcome => return outcome,
            }
        }
    }
}
