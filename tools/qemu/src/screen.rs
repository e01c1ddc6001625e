//! A copy of the guest's screen. Positions count from the top left corner.

use anyhow::{Result, ensure};
use std::{fs, io::Cursor, path::Path};

/// Red, green and blue.
pub type Colour = [u8; 3];

#[derive(Clone, PartialEq, Eq)]
pub struct Screen {
    pub width: usize,
    pub height: usize,
    /// Row by row.
    pub pixels: Vec<Colour>,
}

impl Screen {
    /// Reads QEMU's dump: the lines `P6`, `WIDTH HEIGHT` and `255`, then three bytes a pixel.
    pub(crate) fn from_ppm(ppm: &[u8]) -> Option<Self> {
        let mut parts = ppm.splitn(4, |&byte| byte == b'\n');
        let (width, height) = str::from_utf8(parts.nth(1)?).ok()?.split_once(' ')?;
        let (width, height) = (width.parse().ok()?, height.parse().ok()?);
        let pixels = parts.nth(1)?.as_chunks().0.to_vec();
        (pixels.len() == width * height).then_some(Self { width, height, pixels })
    }

    /// Reads what [`Self::save_png`] writes: eight bits each of red, green and blue.
    pub fn from_png(file: &[u8]) -> Result<Self> {
        let mut reader = png::Decoder::new(Cursor::new(file)).read_info()?;
        let mut bytes = vec![0; reader.output_buffer_size().unwrap_or_default()];
        let frame = reader.next_frame(&mut bytes)?;
        let (width, height) = (frame.width as usize, frame.height as usize);
        ensure!(bytes.len() == 3 * width * height, "the image has another format");
        Ok(Self { width, height, pixels: bytes.as_chunks().0.to_vec() })
    }

    pub fn pixel(&self, x: usize, y: usize) -> Colour {
        assert!(x < self.width && y < self.height, "({x}, {y}) is off the screen");
        self.pixels[y * self.width + x]
    }

    /// The `(x, y)` of every pixel of this colour.
    pub fn positions_of(&self, colour: Colour) -> Vec<(usize, usize)> {
        let indices = (0..self.pixels.len()).filter(|&index| self.pixels[index] == colour);
        indices.map(|index| (index % self.width, index / self.width)).collect()
    }

    pub fn save_png(&self, path: &Path) -> Result<()> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header()?.write_image_data(self.pixels.as_flattened())?;
        Ok(fs::write(path, file)?)
    }
}
