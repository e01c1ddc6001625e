//! Sprites: small pictures with clear parts, which are drawn on the big one.
//!
//! A [`Sprite`] only borrows its pixels, so that their owner can keep them where it likes. One that
//! is drawn at a position covers the pixels that a rectangle of its size would, round the nearest
//! whole position.

mod pose;
mod tiles;

use core::cell::Cell;

use scute_hal::Colour;

pub use pose::{Pose, Posed};
pub use tiles::Grid;

use super::{Bitmap, Position, colours::over};

pub const LONGEST_SIDE: usize = 4096;

#[derive(Clone, Copy)]
pub struct Sprite<'a> {
    width: usize,
    height: usize,
    /// Packed colours, a row at a time from the top.
    pixels: &'a [Cell<u32>],
}

impl<'a> Sprite<'a> {
    /// `None` unless the sides are within bounds, and there are just enough pixels.
    pub fn new(width: usize, height: usize, pixels: &'a [Cell<u32>]) -> Option<Self> {
        let is_sound = [width, height].iter().all(|side| (1..=LONGEST_SIDE).contains(side));
        (is_sound && pixels.len() == width * height).then_some(Self { width, height, pixels })
    }

    pub fn size(self) -> [usize; 2] {
        [self.width, self.height]
    }

    /// Counting from the top left. All round the sprite is clear.
    #[inline]
    pub fn pixel(self, x: i32, y: i32) -> Colour {
        let (x, y) = (x as usize, y as usize);
        let is_inside = x < self.width && y < self.height;
        if is_inside { Colour::from_packed(self.row(y)[x].get()) } else { Colour::TRANSPARENT }
    }

    /// Counting from the centre.
    pub fn pixel_at(self, position: Position) -> Colour {
        let [x, y] = position.nearest();
        self.pixel(self.width as i32 / 2 + x, self.height as i32 / 2 - y)
    }

    /// The pixels are numbered as text is read.
    pub fn set(self, index: usize, colour: Colour) {
        self.pixels[index].set(colour.packed());
    }

    /// Gives each pixel the colour that `colour` has for its column and row.
    pub fn paint(self, mut colour: impl FnMut(i32, i32) -> Colour) {
        for (row, y) in self.pixels.chunks(self.width).zip(0..) {
            row.iter().zip(0..).for_each(|(pixel, x)| pixel.set(colour(x, y).packed()));
        }
    }

    /// `None` if there is no room for it.
    pub fn to_bitmap(self) -> Option<Bitmap> {
        let mut bitmap = Bitmap::new(self.width, self.height, Colour::TRANSPARENT)?;
        for (pixel, source) in bitmap.pixels.iter_mut().zip(self.pixels) {
            *pixel = Colour::from_packed(source.get());
        }
        Some(bitmap)
    }

    /// Whether the two, drawn at these positions, would both be at least half solid at some pixel.
    pub fn touches(self, centre: Position, other: Sprite, other_centre: Position) -> bool {
        let [left, top] = corner(self.size(), centre);
        let [other_left, other_top] = corner(other.size(), other_centre);
        let (across, down) = (other_left - left, other_top - top);
        let columns = across.max(0)..(across + other.width as i32).min(self.width as i32);
        let mut rows = down.max(0)..(down + other.height as i32).min(self.height as i32);
        let is_solid = |pixel: Colour| pixel.alpha() > u8::MAX / 2;
        let meet = |x, y| is_solid(self.pixel(x, y)) && is_solid(other.pixel(x - across, y - down));
        rows.any(|y| columns.clone().any(|x| meet(x, y)))
    }

    #[inline]
    fn row(self, y: usize) -> &'a [Cell<u32>] {
        &self.pixels[y * self.width..][..self.width]
    }
}

/// The top left pixel of something of this size, counted rightwards and downwards from the origin.
fn corner([width, height]: [usize; 2], centre: Position) -> [i32; 2] {
    let [x, y] = centre.nearest();
    [x - width as i32 / 2, -y - height as i32 / 2]
}

impl Bitmap {
    pub fn sprite(&mut self, sprite: Sprite, centre: Position, pose: &Pose) {
        if *pose == Pose::PLAIN {
            return self.lay(sprite.size(), centre, |pixels, x, y| {
                for (pixel, source) in pixels.iter_mut().zip(&sprite.row(y)[x..]) {
                    *pixel = over(Colour::from_packed(source.get()), *pixel);
                }
            });
        }
        let posed = Posed::new(sprite, pose);
        self.lay(posed.size(), centre, |pixels, x, y| {
            for (pixel, x) in pixels.iter_mut().zip(x as i32..) {
                *pixel = over(posed.pixel(x, y as i32), *pixel);
            }
        });
    }

    /// Lends `draw` each row of the bitmap that something of this size covers, with the column and
    /// the row of that thing where it starts.
    fn lay(&mut self, size: [usize; 2], at: Position, draw: impl Fn(&mut [Colour], usize, usize)) {
        let [left, top] = corner(size, at);
        let (left, top) = (left + self.width as i32 / 2, top + self.height as i32 / 2);
        let columns = left..left + size[0] as i32;
        if columns.end <= 0 || columns.start >= self.width as i32 {
            return;
        }
        for y in top.max(0)..(top + size[1] as i32).min(self.height as i32) {
            draw(self.touch(columns.clone(), y), (-left).max(0) as usize, (y - top) as usize);
        }
    }
}
