//! Checks a PNG file, and cuts it down so that the decoder's need of memory can be foreseen.

use alloc::vec::Vec;
use core::ops::Range;

use miniz_oxide::{
    DataFormat, MZFlush, MZStatus,
    inflate::stream::{InflateState, inflate},
};

use super::{CHECKSUM, CHUNK_OVERHEAD, DAMAGED, SIGNATURE};

/// A chunk's length and name.
const CHUNK_HEAD: usize = 8;
const CHUNK_TAIL: usize = CHUNK_OVERHEAD - CHUNK_HEAD;

/// Drops notes, colour profiles and animation, which the decoder would unpack at any size. Joins
/// the data into one chunk, whose checksum is then wrong, and returns where that data is.
pub fn keep_only_the_image(file: &mut Vec<u8>) -> Result<Range<usize>, &'static str> {
    if !file.starts_with(SIGNATURE) {
        return Err("it is not a PNG file");
    }
    let mut next = SIGNATURE.len();
    let mut kept = SIGNATURE.len();
    let mut data = 0..0;
    loop {
        let (length, rest) = file[next..].split_first_chunk().ok_or(DAMAGED)?;
        let size = u32::from_be_bytes(*length) as usize + CHUNK_OVERHEAD;
        let chunk = rest.get(..size - length.len());
        let (contents, checksum) = chunk.and_then(<[u8]>::split_last_chunk).ok_or(DAMAGED)?;
        let name = *contents.first_chunk().ok_or(DAMAGED)?;
        if let b"IHDR" | b"PLTE" | b"tRNS" | b"IDAT" | b"IEND" = &name {
            if CHECKSUM.checksum(contents) != u32::from_be_bytes(*checksum) {
                return Err(DAMAGED);
            }
            let is_more_data = &name == b"IDAT" && data.end != 0;
            if is_more_data && data.end + CHUNK_TAIL != kept {
                return Err(DAMAGED);
            }
            let (from, to) =
                if is_more_data { (next + CHUNK_HEAD, data.end) } else { (next, kept) };
            file.copy_within(from..next + size, to);
            kept = to + (next + size - from);
            if &name == b"IDAT" {
                data = if is_more_data { data.start } else { to + CHUNK_HEAD }..kept - CHUNK_TAIL;
                let length = (data.len() as u32).to_be_bytes();
                file[data.start - CHUNK_HEAD..][..length.len()].copy_from_slice(&length);
            }
        }
        next += size;
        if &name == b"IEND" {
            file.truncate(kept);
            return Ok(data);
        }
    }
}

/// Whether `data` is sound, and unpacks to no more than `limit` bytes. None of them is kept.
pub fn unpacks_within(mut data: &[u8], mut limit: usize) -> bool {
    let mut state = InflateState::new_boxed(DataFormat::Zlib);
    let mut waste = [0; 4096];
    loop {
        let step = inflate(&mut state, data, &mut waste, MZFlush::None);
        let Some(left) = limit.checked_sub(step.bytes_written) else { return false };
        data = &data[step.bytes_consumed..];
        limit = left;
        if step.status != Ok(MZStatus::Ok) {
            return step.status == Ok(MZStatus::StreamEnd);
        }
    }
}
