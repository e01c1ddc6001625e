//! From the units that programs draw in to the pixels of a bitmap. Both count from the centre.

use super::Position;

#[derive(Clone, Copy, PartialEq)]
pub struct Lens {
    /// How many pixels make a unit.
    pub zoom: f64,
    /// The position that is at the centre of the bitmap.
    camera: Position,
}

impl Lens {
    pub fn new(zoom: f64) -> Self {
        Self { zoom, camera: Position::default() }
    }

    pub fn camera(&self) -> Position {
        self.camera
    }

    /// It moves by whole pixels, or else things in view would take their steps at different times.
    pub fn aim_at(&mut self, position: Position) {
        self.camera = position.times(self.zoom).rounded().times(1.0 / self.zoom);
    }

    #[inline]
    pub fn to_pixels(self, position: Position) -> Position {
        position.shifted(-self.camera.x, -self.camera.y).times(self.zoom)
    }

    pub fn to_units(self, pixels: Position) -> Position {
        pixels.times(1.0 / self.zoom).shifted(self.camera.x, self.camera.y)
    }
}
