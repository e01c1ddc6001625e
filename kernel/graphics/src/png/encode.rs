//! Writes a bitmap as a PNG file. zune-png can do that too, but does not compress it.

use alloc::vec::Vec;

use miniz_oxide::{
    DataFormat,
    deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output},
};
use scute_hal::Colour;

use super::{SIGNATURE, chunk};
use crate::bitmap::Bitmap;

/// Eight bits each of red, green and blue, with the standard compression and no interlacing.
const FORMAT: [u8; 5] = [8, 2, 0, 0, 0];
const FORMAT_WITH_ALPHA: [u8; 5] = [8, 6, 0, 0, 0];
/// Each byte is stored as its difference from the one in the pixel to its left.
const DIFFERENCE_FILTER: u8 = 1;
const COMPRESSION_LEVEL: u8 = 3;

/// Hands the file to `write` piece by piece, so that it needs little memory.
pub fn encode<E>(bitmap: &Bitmap, write: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
    let is_opaque = bitmap.pixels().iter().all(|pixel| pixel.alpha() == u8::MAX);
    let read_row = |y, row: &mut [Colour]| {
        row.copy_from_slice(&bitmap.pixels()[y * bitmap.width..][..bitmap.width]);
        Ok(())
    };
    encode_rows(bitmap.size(), is_opaque, read_row, write)
}

/// Likewise for pixels that are not in a bitmap. `read_row` is asked for each row, from the top.
pub fn encode_rows<E>(
    [width, height]: [usize; 2],
    is_opaque: bool,
    mut read_row: impl FnMut(usize, &mut [Colour]) -> Result<(), E>,
    mut write: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    let size = [width, height].map(|side| (side as u32).to_be_bytes());
    let format = if is_opaque { FORMAT } else { FORMAT_WITH_ALPHA };
    let filtered = if is_opaque { filtered::<3> } else { filtered::<4> };
    write(SIGNATURE)?;
    write(&chunk(b"IHDR", &[size.as_flattened(), &format].concat()))?;

    let mut compressor = CompressorOxide::default();
    compressor.set_format_and_level(DataFormat::Zlib, COMPRESSION_LEVEL);
    let mut row = alloc::vec![Colour::new(0, 0, 0); width];
    for y in 0..height {
        read_row(y, &mut row)?;
        let flush = if y + 1 == height { TDEFLFlush::Finish } else { TDEFLFlush::None };
        let mut outcome = Ok(());
        compress_to_output(&mut compressor, &filtered(&row), flush, |data| {
            outcome = write(&chunk(b"IDAT", data));
            outcome.is_ok()
        });
        outcome?;
    }
    write(&chunk(b"IEND", &[]))
}

fn filtered<const CHANNELS: usize>(row: &[Colour]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(1 + CHANNELS * row.len());
    let mut left = [0; 4];
    bytes.push(DIFFERENCE_FILTER);
    for colour in row {
        let [red, green, blue] = colour.levels();
        let levels = [red, green, blue, colour.alpha()];
        bytes.extend((0..CHANNELS).map(|channel| levels[channel].wrapping_sub(left[channel])));
        left = levels;
    }
    bytes
}
