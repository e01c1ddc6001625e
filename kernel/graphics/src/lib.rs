//! Pictures: a bitmap, the turtle that draws on it, shapes, letters, sprites and PNG files.
//!
//! 1. It knows nothing of Lisp or of the card, and never waits. Of the board it knows only
//!    colours, and a screen that it is lent when there is something to show.
//! 2. A [`Position`] counts from the centre, with y upwards: in units for a [`Picture`], and in
//!    pixels for a [`Bitmap`]. It may be far off the picture: what misses is dropped, and a huge
//!    shape costs no more than one that just covers it.
//! 3. No file and no line of commands can make it panic. A failure is a sentence for the user.
//!
//! A module imports only from those above it in this table.
//!
//! | Module | Job |
//! |---|---|
//! | [`colours`], `accents`, `turtle` | Colours, accents, the pen |
//! | `font`, [`curves`] | Characters as dots, and curves as points |
//! | `damage`, `bitmap` | Pixels, and which of them have changed |
//! | `paint`, `sprite`, [`png`] | Shapes, text, sprites, tile maps and files, as pixels of a bitmap |
//! | `lens` | From units to pixels |
//! | `picture` | A bitmap with a turtle on it |
//! | `view` | The picture on a screen, magnified to fit, with turtles and a pointer over it |
//! | `wxplot` | The commands of the book's plotting program |

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod accents;
mod bitmap;
pub mod colours;
pub mod curves;
mod damage;
mod font;
mod lens;
mod paint;
mod picture;
pub mod png;
mod sprite;
mod turtle;
mod view;
mod wxplot;

pub use accents::{is_mark, with_mark};
pub use bitmap::Bitmap;
pub use font::Font;
pub use lens::Lens;
pub use paint::{Align, Lettering};
pub use picture::{MOST_CORNERS, Paint, Picture};
pub use sprite::{Grid, LONGEST_SIDE, Pose, Posed, Sprite};
pub use turtle::{Edges, FIRST_TURTLE, Field, Herd, Leg, MOST_TURTLES, Shape, Turtle};
pub use view::{Projector, Viewport};
pub use wxplot::Plotter;

/// Far beyond any screen, yet small enough to add sizes to.
const FAR: f64 = 1e9;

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

    pub fn minus(self, other: Self) -> Self {
        self.shifted(-other.x, -other.y)
    }

    /// How far it is from the origin.
    pub fn length(self) -> f64 {
        libm::hypot(self.x, self.y).min(f64::MAX)
    }

    /// `share` runs from 0 to 1.
    pub fn part_way_to(self, goal: Self, share: f64) -> Self {
        let step = goal.minus(self).times(share);
        self.shifted(step.x, step.y)
    }

    fn shifted(self, x: f64, y: f64) -> Self {
        let add = |a: f64, b: f64| (a + b).clamp(f64::MIN, f64::MAX);
        Self { x: add(self.x, x), y: add(self.y, y) }
    }

    fn times(self, factor: f64) -> Self {
        let multiply = |a: f64| (a * factor).clamp(f64::MIN, f64::MAX);
        Self { x: multiply(self.x), y: multiply(self.y) }
    }

    /// Halves go up, even below zero, so that things which move together stay together.
    pub fn nearest(self) -> [i32; 2] {
        [self.x, self.y].map(|coordinate| libm::floor(coordinate.clamp(-FAR, FAR) + 0.5) as i32)
    }

    fn rounded(self) -> Self {
        let [x, y] = self.nearest();
        Self { x: x.into(), y: y.into() }
    }
}

/// The ends of each side of a closed shape.
pub fn sides(corners: &[Position]) -> impl Iterator<Item = (Position, Position)> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}
