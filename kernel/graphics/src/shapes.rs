//! Lines, circles, polygons and letters, as pixels of a bitmap.
//!
//! Filled shapes are worked out a row of the bitmap at a time, in floats, so a huge shape costs
//! no more than one that just covers the screen.

use alloc::vec::Vec;
use core::ops::Range;

use embedded_graphics::{prelude::*, primitives::Line};
use scute_hal::Colour;

use super::{Font, Position, accents::letters, bitmap::Bitmap, clip::clip, sides};

/// Far beyond any screen, yet small enough to add sizes to.
const FAR: f64 = 1e9;

impl Bitmap {
    /// The pixel nearest to `position`.
    pub fn point(&self, Position { x, y }: Position) -> Point {
        let nearest = |coordinate: f64| libm::round(coordinate.clamp(-FAR, FAR)) as i32;
        Point::new(self.width as i32 / 2 + nearest(x), self.height as i32 / 2 - nearest(y))
    }

    /// Both ends are included, and are round.
    pub fn line(&mut self, from: Position, to: Position, width: f64, colour: Colour) {
        let extent = (self.width.max(self.height) / 2) as f64 + width;
        let Some((from, to)) = clip(from, to, extent) else { return };
        if width < 1.5 {
            for Point { x, y } in Line::new(self.point(from), self.point(to)).points() {
                self.paint(x..x + 1, y, colour);
            }
            return;
        }
        // Centred between pixels, a line of even width is exactly that wide.
        let nudge = if libm::round(width) % 2.0 == 0.0 { 0.5 } else { 0.0 };
        let [from, to] = [from, to].map(|end| end.shifted(nudge, -nudge));
        let radius = width / 2.0;
        self.ring(from, 0.0..radius, colour);
        self.ring(to, 0.0..radius, colour);
        let length = libm::hypot(to.x - from.x, to.y - from.y);
        if length > 0.0 {
            let (x, y) = ((from.y - to.y) / length * radius, (to.x - from.x) / length * radius);
            let corners =
                [from.shifted(x, y), to.shifted(x, y), to.shifted(-x, -y), from.shifted(-x, -y)];
            self.polygon(&corners, colour);
        }
    }

    /// The pixels whose distance from `centre` is in `radii`.
    pub fn ring(&mut self, centre: Position, radii: Range<f64>, colour: Colour) {
        for (row, y) in self.rows(centre.y - radii.end, centre.y + radii.end) {
            let rise = (y - centre.y).abs();
            let reach = |radius: f64| libm::sqrt((radius - rise).max(0.0) * (radius + rise));
            let (inner, outer) = (reach(radii.start.max(0.0)), reach(radii.end));
            self.span(centre.x - outer, centre.x - inner, row, colour);
            self.span(centre.x + inner, centre.x + outer, row, colour);
        }
    }

    /// The pixels from which the way out crosses an odd number of sides.
    pub fn polygon(&mut self, corners: &[Position], colour: Colour) {
        let heights = || corners.iter().map(|corner| corner.y);
        let (low, high) = (heights().fold(FAR, f64::min), heights().fold(-FAR, f64::max));
        let mut crossings = Vec::new();
        for (row, y) in self.rows(low, high) {
            let crossing = |(a, b): (Position, Position)| {
                // Halves cannot overflow.
                let share = (y / 2.0 - a.y / 2.0) / (b.y / 2.0 - a.y / 2.0);
                2.0 * (a.x / 2.0 + share * (b.x / 2.0 - a.x / 2.0))
            };
            crossings.clear();
            crossings.extend(sides(corners).filter(|(a, b)| (a.y < y) != (b.y < y)).map(crossing));
            crossings.sort_unstable_by(f64::total_cmp);
            for &[left, right] in crossings.as_chunks().0 {
                self.span(left, right, row, colour);
            }
        }
    }

    /// Lines of text, centred on `centre`, with the picture showing between the letters. Each dot
    /// of the font is `size` pixels across, as nearly as whole pixels allow.
    pub fn text(&mut self, centre: Position, text: &str, size: f64, colour: Colour) {
        let width = Font::LARGE.width() as f64 * size;
        let height = Font::LARGE.height() as f64 * size;
        let edges: Vec<i32> =
            (0..=Font::LARGE.height()).map(|dots| (dots as f64 * size + 0.5) as i32).collect();
        let first_top = text.lines().count() as f64 * height / 2.0;
        for (row, line) in text.lines().enumerate() {
            let first_left = letters(line).count() as f64 * width / -2.0;
            for (column, character) in letters(line).enumerate() {
                let offset = (first_left + column as f64 * width, first_top - row as f64 * height);
                let corner = self.point(centre.shifted(offset.0, offset.1));
                let is_visible = (-width..self.width as f64).contains(&corner.x.into())
                    && (-height..self.height as f64).contains(&corner.y.into());
                if is_visible {
                    Font::LARGE.for_each_dot(character, |x, y| {
                        let columns = corner.x + edges[x]..corner.x + edges[x + 1];
                        for y in corner.y + edges[y]..corner.y + edges[y + 1] {
                            self.paint(columns.clone(), y, colour);
                        }
                    });
                }
            }
        }
    }

    /// Each row of the bitmap from height `high` down to `low`, and its height.
    fn rows(&self, low: f64, high: f64) -> impl Iterator<Item = (i32, f64)> + use<> {
        let middle = (self.height / 2) as f64;
        let first = libm::ceil(middle - high).max(0.0) as i32;
        let last = libm::floor(middle - low).min(self.height as f64) as i32;
        (first..=last).map(move |row| (row, middle - f64::from(row)))
    }

    /// Paints the pixels from `left` up to, but not including, `right`.
    fn span(&mut self, left: f64, right: f64, row: i32, colour: Colour) {
        let column = |x: f64| libm::ceil(x + (self.width / 2) as f64) as i32;
        self.paint(column(left)..column(right), row, colour);
    }
}
