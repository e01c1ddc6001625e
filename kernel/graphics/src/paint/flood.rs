//! Flood fill.

use alloc::collections::{TryReserveError, VecDeque};

use embedded_graphics::prelude::Point;
use scute_hal::Colour;

use crate::Bitmap;

impl Bitmap {
    /// Paints all that has the colour of `start` and is joined to it, other than at a corner.
    ///
    /// It paints whole runs of a row, and queues those that touch them above and below. Taken in
    /// that order, the runs that wait are only the edge of the flood, so they are few.
    pub fn flood(&mut self, start: Point, colour: Colour) -> Result<(), TryReserveError> {
        let Some(old) = self.pixel(start.x, start.y).filter(|&old| old != colour) else {
            return Ok(());
        };
        let mut seeds = VecDeque::from([(start.x as usize, start.y as usize)]);
        while let Some((x, y)) = seeds.pop_front() {
            let row = self.row(y);
            if row[x] != old {
                continue;
            }
            let left = x - row[..x].iter().rev().take_while(|&&pixel| pixel == old).count();
            let right = x + row[x..].iter().take_while(|&&pixel| pixel == old).count();
            self.paint(left as i32..right as i32, y as i32, colour);
            for y in [y.wrapping_sub(1), y + 1].into_iter().filter(|&y| y < self.height) {
                let mut x = left;
                for run in self.row(y)[left..right].chunk_by(|&a, &b| (a == old) == (b == old)) {
                    if run[0] == old {
                        seeds.try_reserve(1)?;
                        seeds.push_back((x, y));
                    }
                    x += run.len();
                }
            }
        }
        Ok(())
    }

    fn row(&self, y: usize) -> &[Colour] {
        &self.pixels[y * self.width..][..self.width]
    }
}
