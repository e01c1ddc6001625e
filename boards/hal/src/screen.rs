//! A grid of pixels, with (0, 0) at the top left.

use core::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
}

impl Colour {
    pub const fn new(red: u8, green: u8, blue: u8) -> Self {
        Self { red, green, blue }
    }
}

/// Callers clip: every position must be on the screen.
pub trait Screen {
    fn width(&self) -> usize;

    fn height(&self) -> usize;

    fn pixel(&self, x: usize, y: usize) -> Colour;

    /// Paints a run of pixels in row `y`.
    fn paint(&mut self, columns: Range<usize>, y: usize, colour: Colour);
}
