//! Pictures as PNG files (ISO/IEC 15948).

use alloc::{format, string::String, vec::Vec};

use crc::{CRC_32_ISO_HDLC, Crc};
use scute_hal::Colour;
use zune_png::{
    PngDecoder,
    zune_core::{bit_depth::BitDepth, bytestream::ZCursor, options::DecoderOptions},
};

use super::{Position, bitmap::Bitmap};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// Eight bits each of red, green and blue, with the standard compression and no interlacing.
const FORMAT: [u8; 5] = [8, 2, 0, 0, 0];
/// Each byte is stored as its difference from the one in the pixel to its left.
const DIFFERENCE_FILTER: u8 = 1;
const COMPRESSION_LEVEL: u8 = 3;
/// A chunk's length, name and checksum.
const CHUNK_OVERHEAD: usize = 12;
const DAMAGED: &str = "the PNG file is damaged";

static CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// zune-png can write files too, but does not compress them.
pub fn encode(bitmap: &Bitmap) -> Result<Vec<u8>, String> {
    let size = (1 + 3 * bitmap.width) * bitmap.height;
    ensure_room(3 * size)?;
    let mut rows = Vec::with_capacity(size);
    for row in bitmap.pixels().chunks(bitmap.width) {
        rows.push(DIFFERENCE_FILTER);
        let mut left = [0; 3];
        for levels in row.iter().map(|colour| colour.levels()) {
            rows.extend([0, 1, 2].map(|channel| levels[channel].wrapping_sub(left[channel])));
            left = levels;
        }
    }
    let data = miniz_oxide::deflate::compress_to_vec_zlib(&rows, COMPRESSION_LEVEL);
    drop(rows);

    let size = [bitmap.width, bitmap.height].map(|side| (side as u32).to_be_bytes());
    let header = [size.as_flattened(), &FORMAT].concat();
    Ok(file_of(&[(b"IHDR", &header), (b"IDAT", &data), (b"IEND", &[])]))
}

fn file_of(chunks: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
    let mut file = Vec::from(SIGNATURE);
    file.reserve_exact(chunks.iter().map(|(_, contents)| contents.len() + CHUNK_OVERHEAD).sum());
    for &(name, contents) in chunks {
        file.extend((contents.len() as u32).to_be_bytes());
        let start = file.len();
        file.extend(name);
        file.extend(contents);
        file.extend(CHECKSUM.checksum(&file[start..]).to_be_bytes());
    }
    file
}

/// Lays the image over the bitmap, which shows through where the image is transparent.
/// Gives the image's width and height. There must be room for two more copies of the file.
pub fn draw(
    mut file: Vec<u8>,
    bitmap: &mut Bitmap,
    centre: Position,
) -> Result<[usize; 2], String> {
    keep_only_the_image(&mut file)?;
    let options = DecoderOptions::default().png_set_strip_to_8bit(true);
    let mut decoder = PngDecoder::new_with_options(ZCursor::new(&file), options);
    let failure = |error| format!("{DAMAGED}: {}", format!("{error:?}").trim());
    decoder.decode_headers().map_err(failure)?;
    let (width, height) = decoder.dimensions().ok_or(DAMAGED)?;
    let size = decoder.output_buffer_size().ok_or(DAMAGED)?;
    let is_deep = decoder.depth() == Some(BitDepth::Sixteen);
    ensure_room(if is_deep { 6 } else { 3 } * (size + height))?;
    let bytes = decoder.decode_raw().map_err(failure)?;

    let channels = size / (width * height);
    let centre = bitmap.point(centre);
    let (left, top) = (centre.x - width as i32 / 2, centre.y - height as i32 / 2);
    for (row, y) in bytes.chunks_exact(width * channels).zip(top..) {
        let visible = row.chunks_exact(channels).skip(left.min(0).unsigned_abs() as usize);
        for (pixel, levels) in bitmap.touch(left..left + width as i32, y).iter_mut().zip(visible) {
            *pixel = blend(levels, *pixel);
        }
    }
    Ok([width, height])
}

fn blend(levels: &[u8], under: Colour) -> Colour {
    let (over, alpha) = match *levels {
        [grey] => ([grey; 3], 255),
        [grey, alpha] => ([grey; 3], alpha),
        [red, green, blue] => ([red, green, blue], 255),
        [red, green, blue, alpha] => ([red, green, blue], alpha),
        _ => return under,
    };
    let (under, alpha) = (under.levels(), u32::from(alpha));
    let mix = |channel: usize| {
        let sum = u32::from(over[channel]) * alpha + u32::from(under[channel]) * (255 - alpha);
        ((sum + 127) / 255) as u8
    };
    Colour::new(mix(0), mix(1), mix(2))
}

/// Drops notes, colour profiles and animation. The decoder would unpack them, at any size.
fn keep_only_the_image(file: &mut Vec<u8>) -> Result<(), &'static str> {
    if !file.starts_with(SIGNATURE) {
        return Err("it is not a PNG file");
    }
    let (mut next, mut kept) = (SIGNATURE.len(), SIGNATURE.len());
    loop {
        let (length, rest) = file[next..].split_first_chunk().ok_or(DAMAGED)?;
        let size = u32::from_be_bytes(*length) as usize + CHUNK_OVERHEAD;
        let chunk = rest.get(..size - length.len());
        let (contents, checksum) = chunk.and_then(<[u8]>::split_last_chunk).ok_or(DAMAGED)?;
        let is_last = contents.starts_with(b"IEND");
        if let b"IHDR" | b"PLTE" | b"tRNS" | b"IDAT" | b"IEND" = &contents[..4] {
            if CHECKSUM.checksum(contents) != u32::from_be_bytes(*checksum) {
                return Err(DAMAGED);
            }
            file.copy_within(next..next + size, kept);
            kept += size;
        }
        next += size;
        if is_last {
            file.truncate(kept);
            return Ok(());
        }
    }
}

/// The libraries cannot recover from running out of memory, so we try the allocation first.
pub fn ensure_room(bytes: usize) -> Result<(), &'static str> {
    let mut trial = Vec::<u8>::new();
    let outcome = trial.try_reserve_exact(bytes);
    core::hint::black_box(&trial);
    outcome.map_err(|_| "the image is too big for the memory")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checksums stop accidents, but a faulty program can write nonsense with the right sums.
    #[test]
    fn no_header_makes_the_decoder_panic() {
        let mut bitmap = Bitmap::new(8, 8, Colour::BLACK).unwrap();
        let mut drawn = 0;
        for filler in [0, 1, 2, 3, 4, 200] {
            for length in [0, 1, 2, 7, 12, 30, 200] {
                let data =
                    miniz_oxide::deflate::compress_to_vec_zlib(&alloc::vec![filler; length], 1);
                for header in headers() {
                    for extra in [0, 1, 6, 1000] {
                        let table = alloc::vec![9; extra];
                        let mut chunks = alloc::vec![(b"IHDR", &header[..])];
                        chunks.extend(
                            [b"PLTE", b"tRNS"]
                                .map(|name| (name, &table[..]))
                                .into_iter()
                                .take(extra),
                        );
                        chunks.extend([(b"IDAT", &data[..]), (b"IEND", &[])]);
                        drawn += usize::from(
                            draw(file_of(&chunks), &mut bitmap, Position::default()).is_ok(),
                        );
                    }
                }
            }
        }
        assert!(drawn > 1000, "only {drawn} files were good enough to decode");
    }

    fn headers() -> Vec<[u8; 13]> {
        let mut headers = Vec::new();
        for [width, height] in [[0, 1], [1, 0], [1, 1], [3, 2], [9, 3]] {
            for depth in [0, 1, 2, 4, 8, 16] {
                for (kind, interlace) in (0..7).flat_map(|kind| [(kind, 0), (kind, 1)]) {
                    headers.push([0, 0, 0, width, 0, 0, 0, height, depth, kind, 0, 0, interlace]);
                }
            }
        }
        headers
    }
}
