//! The picture, with the turtle floating above it.
//!
//! The pixels that a visible turtle covers are kept, and put back before anything is drawn.

use alloc::{boxed::Box, vec::Vec};

use embedded_graphics::{pixelcolor::Rgb888, prelude::*};
use scute_hal::Screen;

use super::{Position, canvas::Canvas, turtle::Turtle};

const TURTLE_COLOUR: Rgb888 = Rgb888::new(60, 220, 90);

pub struct Picture {
    canvas: Canvas,
    turtle: Turtle,
    under_turtle: Vec<Pixel<Rgb888>>,
}

impl Picture {
    pub const BACKGROUND: Rgb888 = Rgb888::BLACK;

    pub fn new(screen: Box<dyn Screen>) -> Self {
        let mut canvas = Canvas::new(screen);
        canvas.fill(Self::BACKGROUND);
        Self { canvas, turtle: Turtle::new(), under_turtle: Vec::new() }
    }

    pub fn turtle(&self) -> &Turtle {
        &self.turtle
    }

    pub fn change_turtle(&mut self, change: impl FnOnce(&mut Turtle)) {
        self.lift_turtle();
        change(&mut self.turtle);
        self.lower_turtle();
    }

    pub fn line(&mut self, from: Position, to: Position, colour: Rgb888) {
        self.lift_turtle();
        self.canvas.paint(self.canvas.line(from, to), colour);
        self.lower_turtle();
    }

    pub fn clear(&mut self, colour: Rgb888) {
        self.lift_turtle();
        self.canvas.fill(colour);
        self.lower_turtle();
    }

    fn lift_turtle(&mut self) {
        let Ok(()) = self.canvas.draw_iter(self.under_turtle.drain(..));
    }

    fn lower_turtle(&mut self) {
        if self.turtle.is_visible {
            let corners = self.turtle.outline();
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            let points: Vec<_> =
                sides.flat_map(|(&from, &to)| self.canvas.line(from, to)).collect();
            self.under_turtle = self.canvas.copy(&points);
            self.canvas.paint(points.into_iter(), TURTLE_COLOUR);
        }
    }
}
