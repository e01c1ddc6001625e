//! Where the turtle is, which way it faces, what pen it holds, and what it looks like.

use alloc::{vec, vec::Vec};

use scute_hal::Colour;

use super::Position;

/// In degrees. It is more than ten thousand turns can lose, and far too little to see.
const ROUNDING: f64 = 1e-9;
const COLOUR: Colour = Colour::new(60, 220, 90);

#[derive(Clone, Copy, PartialEq)]
pub struct Turtle {
    pub position: Position,
    /// Degrees anticlockwise from east, from 0 up to 360.
    heading: f64,
    pub colour: Colour,
    pub width: f64,
    /// Only Logo's commands heed this.
    pub is_pen_down: bool,
    /// `None` until the user says, or gives a Logo command.
    pub is_visible: Option<bool>,
}

impl Default for Turtle {
    fn default() -> Self {
        Self {
            position: Position::default(),
            heading: 0.0,
            colour: Colour::WHITE,
            width: 1.0,
            is_pen_down: true,
            is_visible: None,
        }
    }
}

impl Turtle {
    /// Turns that add up to a whole one give 0, even if rounding has left them a little short.
    pub fn heading(&self) -> f64 {
        if self.heading > 360.0 - ROUNDING { 0.0 } else { self.heading }
    }

    /// `degrees` must be finite, here and in `turn`.
    pub fn face(&mut self, degrees: f64) {
        self.heading = (degrees % 360.0 + 360.0) % 360.0;
    }

    pub fn turn(&mut self, degrees: f64) {
        self.face(self.heading + degrees % 360.0);
    }

    /// `None` if that is further than a float can say.
    pub fn ahead(&self, distance: f64) -> Option<Position> {
        self.relative(distance, 0.0)
    }

    /// The filled shapes that stand for the turtle, from back to front: an arrowhead.
    pub fn figure(&self) -> Vec<(Vec<Position>, Colour)> {
        let corner = |(ahead, left)| self.relative(ahead, left).unwrap_or(self.position);
        vec![([(13.0, 0.0), (-5.0, 7.0), (0.0, 0.0), (-5.0, -7.0)].map(corner).into(), COLOUR)]
    }

    fn relative(&self, ahead: f64, left: f64) -> Option<Position> {
        let (sine, cosine) = sine_and_cosine(self.heading);
        let Position { x, y } = self.position;
        Position::new(x + ahead * cosine - left * sine, y + ahead * sine + left * cosine)
    }
}

/// Exact at right angles, so that a square closes however big it is.
pub fn sine_and_cosine(degrees: f64) -> (f64, f64) {
    let (sine, cosine) = libm::sincos(degrees.to_radians());
    if degrees % 90.0 == 0.0 { (libm::round(sine), libm::round(cosine)) } else { (sine, cosine) }
}
