//! Pictures. Positions are in pixels from the centre, with y upwards.
//!
//! The pen primitives and the wxplot pipe both draw on one [`Picture`].

mod bitmap;
mod clip;
pub mod colours;
mod picture;
pub mod png;
mod shapes;
mod turtle;
mod wxplot;

pub use picture::{MOST_CORNERS, Paint, Picture};
pub use turtle::Turtle;
pub use wxplot::Plotter;

/// Both coordinates are finite, but may be far off the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    pub x: f64,
    pub y: f64,
}

impl Position {
    pub fn new(x: f64, y: f64) -> Option<Self> {
        (x.is_finite() && y.is_finite()).then_some(Self { x, y })
    }

    fn shifted(self, x: f64, y: f64) -> Self {
        let add = |a: f64, b: f64| (a + b).clamp(f64::MIN, f64::MAX);
        Self { x: add(self.x, x), y: add(self.y, y) }
    }
}

/// The ends of each side of a closed shape.
pub fn sides(corners: &[Position]) -> impl Iterator<Item = (Position, Position)> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}
