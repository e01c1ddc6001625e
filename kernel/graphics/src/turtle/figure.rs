//! What a turtle looks like. A point of a shape is so far ahead of the turtle, and so far to its left.

use alloc::{vec, vec::Vec};

use scute_hal::Colour;

use super::Turtle;
use crate::Position;

type Outline = &'static [(f64, f64)];

/// A turtle has the colour of its pen, but would be lost among white or black lines.
const USUAL_COLOUR: Colour = Colour::new(60, 220, 90);
const SKIN: Colour = Colour::new(200, 215, 130);

const ARROW: Outline = &[(13.0, 0.0), (-5.0, 7.0), (0.0, 0.0), (-5.0, -7.0)];
/// These are left halves, from front to back.
#[rustfmt::skip]
const BODY: Outline = &[
    (19.0, 1.5), (16.5, 3.5), (13.0, 3.5), (9.0, 2.0), (8.0, 5.0), (12.0, 10.0), (9.0, 13.0),
    (3.0, 7.0), (-4.0, 7.0), (-9.0, 12.0), (-12.0, 9.5), (-8.0, 4.0), (-9.0, 1.5), (-16.0, 0.0),
];
const SHELL: Outline =
    &[(11.0, 3.0), (8.0, 7.0), (3.0, 9.0), (-3.0, 9.0), (-8.0, 7.0), (-11.0, 3.0)];
const SCUTE: Outline = &[(6.0, 0.0), (3.0, 4.5), (-3.0, 4.5), (-6.0, 0.0)];
const BALL: Outline = &[(6.0, 1.6), (4.4, 4.4), (1.6, 6.0), (-1.6, 6.0), (-4.4, 4.4), (-6.0, 1.6)];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Arrow,
    Turtle,
    Ball,
}

impl Shape {
    pub const NAMED: [(&str, Shape); 3] =
        [("arrow", Shape::Arrow), ("turtle", Shape::Turtle), ("ball", Shape::Ball)];
}

impl Turtle {
    /// Whether there is anything of it to show.
    pub fn is_in_sight(&self) -> bool {
        self.is_visible == Some(true) || self.unfinished_line.is_some()
    }

    /// The filled shapes that stand for the turtle, from back to front.
    pub fn figure(&self) -> Vec<(Vec<Position>, Colour)> {
        let place = |(ahead, left)| self.relative(ahead, left).unwrap_or(self.position);
        let whole = |half: Outline| {
            let right = half.iter().rev().map(|&(ahead, left)| (ahead, -left));
            half.iter().copied().chain(right).map(place).collect()
        };
        let is_plain = [Colour::WHITE, Colour::BLACK].contains(&self.colour);
        let colour = if is_plain { USUAL_COLOUR } else { self.colour };
        let [red, green, blue] = colour.levels().map(|level| level / 3 * 2);
        let mut figure = match self.shape {
            _ if self.is_visible != Some(true) => Vec::new(),
            Shape::Arrow => vec![(ARROW.iter().copied().map(place).collect(), colour)],
            Shape::Ball => vec![(whole(BALL), colour)],
            Shape::Turtle => vec![
                (whole(BODY), SKIN),
                (whole(SHELL), Colour::new(red, green, blue)),
                (whole(SCUTE), colour),
            ],
        };
        if let Some(corners) = self.unfinished_line.and_then(|start| self.line_from(start)) {
            figure.insert(0, (corners.into(), self.colour));
        }
        figure
    }

    fn line_from(&self, start: Position) -> Option<[Position; 4]> {
        let along = self.position.minus(start);
        let scale = Some(self.width / 2.0 / along.length()).filter(|scale| scale.is_finite())?;
        let Position { x, y } = along.times(scale);
        let end = self.position;
        Some([start.shifted(-y, x), end.shifted(-y, x), end.shifted(y, -x), start.shifted(y, -x)])
    }
}
