//! Shapes, letters and flood fill, as pixels of a [`Bitmap`](crate::Bitmap).
//!
//! Positions and lengths are in pixels here. `spans` fills any shape that can say where it is in
//! each row, and `shapes` says that for lines, circles and the rest.

mod clip;
mod flood;
mod lettering;
mod shapes;
mod spans;

pub use lettering::{Align, Lettering};
pub use shapes::crossings;
