//! Reads a PNG file, and draws it on a bitmap. A file that is damaged or too big changes nothing.

use alloc::{format, string::String, vec::Vec};

use scute_hal::Colour;
use zune_png::{
    InterlaceMethod, PngDecoder,
    zune_core::{bit_depth::BitDepth, bytestream::ZCursor, options::DecoderOptions},
};

use super::{
    DAMAGED,
    prepare::{keep_only_the_image, unpacks_within},
};
use crate::{Position, bitmap::Bitmap, colours::over};

/// Where in the file the header says how colours are given, and what it says for a palette.
const KIND_AT: usize = 25;
const INDEXED: u8 = 3;
/// What a buffer may be longer by, and room for small things beside it.
const SLACK: usize = 32 << 10;
/// The decoder doubles its buffer once the unpacked data comes within this many bytes of the end.
const MARGIN: usize = 512;

/// An empty buffer for a file of `size` bytes, if there is also room for the decoder's copy.
pub fn buffer_for(size: usize) -> Result<Vec<u8>, &'static str> {
    ensure_room([size, size])?;
    Ok(Vec::with_capacity(size))
}

pub struct Image {
    pub width: usize,
    pub height: usize,
    channels: usize,
    levels: Vec<u8>,
}

impl Image {
    /// Counting from the top left.
    #[inline]
    pub fn pixel(&self, x: usize, y: usize) -> Colour {
        let start = (y * self.width + x) * self.channels;
        match self.levels.get(start..start + self.channels) {
            Some(&[grey]) => Colour::new(grey, grey, grey),
            Some(&[grey, alpha]) => Colour::new(grey, grey, grey).with_alpha(alpha),
            Some(&[red, green, blue]) => Colour::new(red, green, blue),
            Some(&[red, green, blue, alpha]) => Colour::new(red, green, blue).with_alpha(alpha),
            _ => Colour::TRANSPARENT,
        }
    }
}

/// Lays the image over the bitmap, which shows through where the image is transparent.
/// Gives the image's width and height.
pub fn draw(file: Vec<u8>, bitmap: &mut Bitmap, centre: Position) -> Result<[usize; 2], String> {
    let image = decode(file)?;
    let centre = bitmap.point(centre);
    let (left, top) = (centre.x - image.width as i32 / 2, centre.y - image.height as i32 / 2);
    for (row, y) in (0..image.height).zip(top..) {
        let pixels = bitmap.touch(left..left + image.width as i32, y);
        for (pixel, column) in pixels.iter_mut().zip((-left).max(0) as usize..) {
            *pixel = over(image.pixel(column, row), *pixel);
        }
    }
    Ok([image.width, image.height])
}

pub fn decode(mut file: Vec<u8>) -> Result<Image, String> {
    let data = keep_only_the_image(&mut file)?;
    let options = DecoderOptions::default().png_set_strip_to_8bit(true).png_set_confirm_crc(false);
    let mut decoder = PngDecoder::new_with_options(ZCursor::new(&file), options);
    let failure = |error| format!("{DAMAGED}: {}", format!("{error:?}").trim());
    decoder.decode_headers().map_err(failure)?;
    let (width, height) = decoder.dimensions().ok_or(DAMAGED)?;
    let size = decoder.output_buffer_size().ok_or(DAMAGED)?;
    let channels = size.checked_div(width * height).ok_or(DAMAGED)?;
    let depth = if decoder.depth() == Some(BitDepth::Sixteen) { 2 } else { 1 };
    let unpacked =
        (width + 1) * height * if file[KIND_AT] == INDEXED { 1 } else { depth * channels };
    let is_interlaced = decoder.info().ok_or(DAMAGED)?.interlace_method == InterlaceMethod::Adam7;
    // In the decoder's order: its result, a spare for 16 bits, the unpacked data, the same when it
    // has doubled, and a spare for interlacing.
    let spare_if = |is_needed| if is_needed { depth * size } else { 0 };
    let room = |doubles| {
        let doubled = if doubles { 2 * unpacked } else { 0 };
        ensure_room([
            depth * size,
            spare_if(depth == 2),
            unpacked,
            doubled,
            spare_if(is_interlaced),
        ])
    };
    room(true).or_else(|_| {
        room(false)?;
        room(!unpacks_within(&file[data], unpacked.saturating_sub(MARGIN)))
    })?;
    let levels = decoder.decode_raw().map_err(failure)?;
    Ok(Image { width, height, channels, levels })
}

/// The decoder cannot recover from running out of memory, so its allocations are tried first.
fn ensure_room<const N: usize>(sizes: [usize; N]) -> Result<(), &'static str> {
    let mut trials = [const { Vec::<u8>::new() }; N];
    for (trial, size) in trials.iter_mut().zip(sizes) {
        trial.try_reserve_exact(size + SLACK).map_err(|_| "the image is too big for the memory")?;
    }
    core::hint::black_box(&trials);
    Ok(())
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use miniz_oxide::deflate::compress_to_vec_zlib;

    use super::{
        super::{SIGNATURE, chunk},
        *,
    };

    /// Checksums stop accidents, but a faulty program can write nonsense with the right sums.
    #[test]
    fn no_header_makes_the_decoder_panic() {
        let mut bitmap = Bitmap::new(8, 8, Colour::BLACK).unwrap();
        let mut drawn = 0;
        for (filler, length) in [0, 1, 2, 3, 4, 200].into_iter().flat_map(with_each_length) {
            let data = chunk(b"IDAT", &compress_to_vec_zlib(&vec![filler; length], 1));
            for header in headers() {
                for size in [0, 1, 6, 1000] {
                    let tables = [b"PLTE", b"tRNS"].map(|name| chunk(name, &vec![9; size]));
                    let header = chunk(b"IHDR", &header);
                    let tables = tables[..size.min(2)].concat();
                    let file = [SIGNATURE, &header, &tables, &data, &chunk(b"IEND", &[])].concat();
                    drawn += usize::from(draw(file, &mut bitmap, Position::default()).is_ok());
                }
            }
        }
        assert!(drawn > 1000, "only {drawn} files were good enough to decode");
    }

    fn with_each_length(filler: u8) -> [(u8, usize); 7] {
        [0, 1, 2, 7, 12, 30, 200].map(|length| (filler, length))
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
