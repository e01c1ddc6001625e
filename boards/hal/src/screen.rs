//! A grid of pixels, with (0, 0) at the top left.

use core::ops::Range;

/// Packed as a Pi's framebuffer has it, so that showing pixels is only copying them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Colour(u32);

impl Colour {
    pub const BLACK: Self = Self::new(0, 0, 0);
    pub const WHITE: Self = Self::new(255, 255, 255);
    /// What a sprite has where it is clear. A screen shows it as black.
    pub const TRANSPARENT: Self = Self(0);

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

    pub const fn from_packed(packed: u32) -> Self {
        Self(packed)
    }

    /// How much it hides of what is behind it, from 0 to 255.
    pub const fn alpha(self) -> u8 {
        (self.0 >> 24) as u8
    }

    pub const fn with_alpha(self, alpha: u8) -> Self {
        Self(self.0 & 0xff_ffff | (alpha as u32) << 24)
    }
}

/// A screen may have two pages of pixels, so that one is drawn while the other is watched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pages {
    Shown,
    Hidden,
    Both,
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

    /// If not, the next three do nothing.
    fn has_hidden_page(&self) -> bool {
        false
    }

    /// Says where to paint and copy from now on. At first it is the page that is shown.
    fn draw_on(&mut self, _pages: Pages) {}

    /// Swaps the pages, between two of the monitor's frames. It does not wait for that.
    fn flip(&mut self) {}

    /// Whether the monitor may still be showing the hidden page. That ends within a moment.
    fn is_flipping(&self) -> bool {
        false
    }

    /// Call it when there is nothing else to do. It may give a time to be called again.
    fn tend(&mut self) -> Option<u64> {
        None
    }
}
