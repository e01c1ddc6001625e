//! The serial line to a Pi: 115200 baud, 8 data bits, no parity, one stop bit.

use anyhow::{Context, Result};
use serialport::SerialPort;
use std::time::Duration;

const BAUD: u32 = 115_200;

/// A read or write that makes no progress for `patience` fails with `ErrorKind::TimedOut`.
pub fn open(port: &str, patience: Duration) -> Result<Box<dyn SerialPort>> {
    serialport::new(port, BAUD)
        .timeout(patience)
        .open()
        .with_context(|| format!("cannot open the serial port {port}"))
}
