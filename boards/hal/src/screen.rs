//! A grid of pixels, with (0, 0) at the top left.

use core::ops::Range;

/// Packed as a Pi's framebuffer has it, so that showing pixels is only copying them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Colour(u32);

impl Colour {
    pub const BLACK: Self = Self::new(0, 0, 0);
    pub const WHITE: Self = Self::new(255, 255, 255);

    pub const fn new(red: u8, green: u8, blue: u8) -> Self {
        Self(u32::from_be_bytes([0xff, red, green, blue]))
    }

    /// Red, green and blue.
    pub const fn levels(self) -> [u8; 3] {
        let [_, levels @ ..] = self.0.to_be_bytes();
        levels
    }

    /// Alpha, red, green and blue, from the top byte down.
    pub const fn packed(self) -> u32 {
        self.0
    }
}

/// Callers clip: every position must be on the screen.
pub trait Screen {
    fn width(&self) -> usize;

    fn height(&self) -> usize;

    fn pixel(&self, x: usize, y: usize) -> Colour;

    /// Paints a run of pixels in row `y`.
    fn paint(&mut self, columns: Range<usize>, y: usize, colour: Colour);

    /// Fills `columns` with `pixels`, a row at a time from row `top` down.
    fn copy(&mut self, columns: Range<usize>, top: usize, pixels: &[Colour]) {
        for (row, y) in pixels.chunks(columns.len()).zip(top..) {
            let mut x = columns.start;
            for run in row.chunk_by(Colour::eq) {
                self.paint(x..x + run.len(), y, run[0]);
                x += run.len();
            }
        }
    }
}
