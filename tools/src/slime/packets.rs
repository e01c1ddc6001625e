//! SLIME's packets: a length in six hex digits, and then so many bytes of UTF-8.

use anyhow::{Context, Result, ensure};
use std::io::Read;

const HEADER: usize = 6;
/// The kernel's longest string.
pub const LONGEST: usize = 4 << 20;

/// `None` if the connection has ended.
pub fn read(from: &mut impl Read) -> Result<Option<Vec<u8>>> {
    let mut header = [0; HEADER];
    if from.read_exact(&mut header).is_err() {
        return Ok(None);
    }
    let add_digit = |sum, &digit| Some(16 * sum + char::from(digit).to_digit(16)? as usize);
    let length = header.iter().try_fold(0, add_digit).context("it does not speak as SLIME does")?;
    ensure!(length <= LONGEST, "a request is longer than {} MB", LONGEST >> 20);
    let mut packet = Vec::new();
    let count = from.take(length as u64).read_to_end(&mut packet);
    Ok(count.is_ok_and(|count| count == length).then_some(packet))
}

pub fn framed(packet: &[u8]) -> Vec<u8> {
    [format!("{:0HEADER$x}", packet.len()).as_bytes(), packet].concat()
}
