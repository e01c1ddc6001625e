//! The picture: a bitmap the size of the screen, and the turtle that draws on it.
//!
//! The turtle is painted on the screen only, so it never spoils the bitmap.

use alloc::{format, string::String, vec::Vec};

use embedded_graphics::{prelude::*, primitives::Triangle};
use scute_hal::{Colour, Screen};

use super::{Position, bitmap::Bitmap, sides, turtle::Turtle};

const TURTLE_COLOUR: Colour = Colour::new(60, 220, 90);
/// No part of the turtle is further than this from its position.
const TURTLE_REACH: i32 = 15;
pub const MOST_CORNERS: usize = 100_000;

#[derive(Clone, Copy)]
pub enum Paint {
    Outline,
    Filled,
}

pub struct Picture {
    pub bitmap: Bitmap,
    pub turtle: Turtle,
    /// The turtle as the screen has it.
    shown_turtle: Option<Turtle>,
    /// Whether ink has been shown since, which may have covered it.
    is_turtle_spoilt: bool,
    /// Where the turtle has been since it began a shape that is to be filled.
    path: Option<Vec<Position>>,
}

impl Picture {
    pub const BACKGROUND: Colour = Colour::BLACK;

    /// `None` if there is no room for it.
    pub fn new(width: usize, height: usize) -> Option<Self> {
        let bitmap = Bitmap::new(width, height, Self::BACKGROUND)?;
        Some(Self {
            bitmap,
            turtle: Turtle::default(),
            shown_turtle: None,
            is_turtle_spoilt: false,
            path: None,
        })
    }

    pub fn clear(&mut self, colour: Colour) {
        self.bitmap.fill(colour);
        self.path = None;
        self.home();
    }

    pub fn home(&mut self) {
        self.move_to(Position::default());
        self.turtle.face(0.0);
    }

    pub fn move_to(&mut self, position: Position) {
        self.turtle.position = position;
        if let Some(path) = self.path.as_mut().filter(|path| path.len() <= MOST_CORNERS) {
            path.push(position);
        }
    }

    pub fn draw_to(&mut self, position: Position) {
        self.line(self.turtle.position, position);
        self.move_to(position);
    }

    /// The pen does not move, here or in the shapes.
    pub fn line(&mut self, from: Position, to: Position) {
        self.bitmap.line(from, to, self.turtle.width, self.turtle.colour);
    }

    pub fn polygon(&mut self, corners: &[Position], paint: Paint) {
        match paint {
            Paint::Filled => self.bitmap.polygon(corners, self.turtle.colour),
            Paint::Outline => sides(corners).for_each(|(from, to)| self.line(from, to)),
        }
    }

    pub fn rectangle(&mut self, width: f64, height: f64, paint: Paint) {
        let corner = |(x, y)| self.turtle.position.shifted(x * width, y * height);
        self.polygon(&[(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(corner), paint);
    }

    pub fn circle(&mut self, radius: f64, paint: Paint) {
        let Turtle { position, width, colour, .. } = self.turtle;
        let radii = match paint {
            Paint::Filled => 0.0..radius + 0.5,
            Paint::Outline => radius - width / 2.0..radius + width / 2.0,
        };
        self.bitmap.ring(position, radii, colour);
    }

    pub fn begin_fill(&mut self) {
        self.path = Some([self.turtle.position].into());
    }

    pub fn end_fill(&mut self) -> Result<(), String> {
        let path = self.path.take().ok_or("there has been no beginfill")?;
        if path.len() > MOST_CORNERS {
            return Err(format!("a shape may have only {MOST_CORNERS} corners"));
        }
        self.polygon(&path, Paint::Filled);
        Ok(())
    }

    fn visible_turtle(&self) -> Option<Turtle> {
        self.turtle.is_visible?.then_some(self.turtle)
    }

    pub fn has_turtle_changed(&self) -> bool {
        self.is_turtle_spoilt || self.shown_turtle != self.visible_turtle()
    }

    pub fn has_changed(&self) -> bool {
        self.bitmap.has_changed() || self.has_turtle_changed()
    }

    /// The top `height` rows of the screen show the middle of the picture.
    pub fn show_ink(&mut self, screen: &mut dyn Screen, height: usize) {
        let top = self.top_in_view(height);
        self.is_turtle_spoilt |= self.shown_turtle.is_some() && self.bitmap.has_changed();
        self.bitmap.show_changes(screen, top..top + height);
    }

    /// Costs as much as many short lines.
    pub fn show_ink_and_turtle(&mut self, screen: &mut dyn Screen, height: usize) {
        if let Some(old) = self.shown_turtle {
            let Point { x, y } = self.bitmap.point(old.position);
            for y in y - TURTLE_REACH..=y + TURTLE_REACH {
                self.bitmap.touch(x - TURTLE_REACH..x + TURTLE_REACH + 1, y);
            }
        }
        self.show_ink(screen, height);
        self.shown_turtle = self.visible_turtle();
        self.is_turtle_spoilt = false;
        if let Some(turtle) = self.shown_turtle {
            self.paint_turtle(turtle, screen, height);
        }
    }

    fn top_in_view(&self, height: usize) -> usize {
        self.bitmap.height / 2 - height / 2
    }

    fn paint_turtle(&self, turtle: Turtle, screen: &mut dyn Screen, height: usize) {
        let centre = self.bitmap.point(turtle.position);
        let top = self.top_in_view(height);
        let [nose, left, right] = turtle.outline().map(|corner| self.bitmap.point(corner));
        let wing = |tip| Triangle::new(Point::zero(), nose - centre, tip - centre).points();
        for offset in wing(left).chain(wing(right)) {
            let Point { x, y } = centre + offset - Point::new(0, top as i32);
            if let (Ok(x), Ok(y)) = (usize::try_from(x), usize::try_from(y))
                && x < self.bitmap.width
                && y < height
            {
                screen.paint(x..x + 1, y, TURTLE_COLOUR);
            }
        }
    }
}
