//! Pictures as PNG files (ISO/IEC 15948). A file is a signature, and then chunks.

mod decode;
mod encode;
mod prepare;

use alloc::vec::Vec;

use crc::{CRC_32_ISO_HDLC, Crc};

pub use decode::{buffer_for, decode, draw};
pub use encode::{encode, encode_rows};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// A chunk's length, name and checksum.
const CHUNK_OVERHEAD: usize = 12;
const DAMAGED: &str = "the PNG file is damaged";

static CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

fn chunk(name: &[u8; 4], contents: &[u8]) -> Vec<u8> {
    let mut chunk = [&(contents.len() as u32).to_be_bytes(), name, contents].concat();
    chunk.extend(CHECKSUM.checksum(&chunk[4..]).to_be_bytes());
    chunk
}
