//! Where the turtle is, which way it faces, and what it looks like.

use embedded_graphics::{pixelcolor::Rgb888, prelude::RgbColor};

use super::Position;

#[derive(Clone, Copy)]
pub struct Turtle {
    pub position: Position,
    /// Degrees anticlockwise from east, less than a whole turn either way.
    heading: f64,
    pub pen: Rgb888,
    pub is_visible: bool,
}

impl Turtle {
    pub fn new() -> Self {
        Self { position: Position::default(), heading: 0.0, pen: Rgb888::WHITE, is_visible: false }
    }

    pub fn home(&mut self) {
        (self.position, self.heading) = (Position::default(), 0.0);
    }

    /// `degrees` must be finite.
    pub fn turn(&mut self, degrees: f64) {
        self.heading = (self.heading + degrees % 360.0) % 360.0;
    }

    /// `None` if that is further than a float can say.
    pub fn ahead(&self, distance: f64) -> Option<Position> {
        self.relative(distance, 0.0)
    }

    /// The corners of the arrowhead that stands for the turtle.
    pub fn outline(&self) -> [Position; 4] {
        [(12.0, 0.0), (-5.0, 7.0), (0.0, 0.0), (-5.0, -7.0)]
            .map(|(ahead, left)| self.relative(ahead, left).unwrap_or(self.position))
    }

    fn relative(&self, ahead: f64, left: f64) -> Option<Position> {
        let (sine, cosine) = sine_and_cosine(self.heading);
        let Position { x, y } = self.position;
        Position::new(x + ahead * cosine - left * sine, y + ahead * sine + left * cosine)
    }
}

/// Exact at right angles, so that a square closes however big it is.
fn sine_and_cosine(degrees: f64) -> (f64, f64) {
    let (sine, cosine) = libm::sincos(degrees.to_radians());
    if degrees % 90.0 == 0.0 { (libm::round(sine), libm::round(cosine)) } else { (sine, cosine) }
}
