//! Pictures: a bitmap, the turtle that draws on it, shapes, letters and PNG files.
//!
//! 1. It knows nothing of Lisp or of the card, and never waits. Of the board it knows only
//!    colours, and a screen that it is lent when there is something to show.
//! 2. A [`Position`] is in pixels from the centre, with y upwards. It may be far off the picture:
//!    what misses is dropped, and a huge shape costs no more than one that just covers it.
//! 3. No file and no line of commands can make it panic. A failure is a sentence for the user.
//!
//! A module imports only from those above it in this table.
//!
//! | Module | Job |
//! |---|---|
//! | [`colours`], `accents`, `clip`, `turtle` | Named colours, accents, cutting lines short, the pen |
//! | `font` | Characters as dots |
//! | `bitmap` | Pixels, and which of them have changed |
//! | `shapes`, [`png`] | Lines, circles, polygons, text and files, as pixels of a bitmap |
//! | `picture` | A bitmap with a turtle on it |
//! | `wxplot` | The commands of the book's plotting program |

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod accents;
mod bitmap;
mod clip;
pub mod colours;
mod font;
mod picture;
pub mod png;
mod shapes;
mod turtle;
mod wxplot;

pub use accents::{is_mark, with_mark};
pub use bitmap::Bitmap;
pub use font::Font;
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
