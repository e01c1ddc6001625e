//! The picture's pixels, and a record of those that the screen has yet to show.
//!
//! Here positions count from the top left, and may be anywhere: what misses the bitmap is dropped.

use alloc::{vec, vec::Vec};
use core::{mem, ops::Range};

use scute_hal::{Colour, Screen};

pub struct Bitmap {
    pub width: usize,
    pub height: usize,
    pixels: Vec<Colour>,
    /// The columns that have changed in each row.
    changes: Vec<Range<usize>>,
    changed_rows: Range<usize>,
}

impl Bitmap {
    /// `None` if there is no room for it.
    pub fn new(width: usize, height: usize, colour: Colour) -> Option<Self> {
        let mut pixels = Vec::new();
        pixels.try_reserve_exact(width * height).ok()?;
        pixels.resize(width * height, colour);
        Some(Self { width, height, pixels, changes: vec![0..0; height], changed_rows: 0..0 })
    }

    pub fn pixels(&self) -> &[Colour] {
        &self.pixels
    }

    pub fn pixel(&self, x: i32, y: i32) -> Option<Colour> {
        let (x, y) = (usize::try_from(x).ok()?, usize::try_from(y).ok()?);
        (x < self.width && y < self.height).then(|| self.pixels[y * self.width + x])
    }

    pub fn fill(&mut self, colour: Colour) {
        self.pixels.fill(colour);
        self.touch_all();
    }

    pub fn paint(&mut self, columns: Range<i32>, y: i32, colour: Colour) {
        self.touch(columns, y).fill(colour);
    }

    /// Records a change to part of a row, and lends out as much of that part as exists.
    pub fn touch(&mut self, columns: Range<i32>, y: i32) -> &mut [Colour] {
        let [start, end] =
            [columns.start, columns.end].map(|x| (x.max(0) as usize).min(self.width));
        let y = y as usize;
        if start >= end || y >= self.height {
            return &mut [];
        }
        widen(&mut self.changes[y], start..end);
        widen(&mut self.changed_rows, y..y + 1);
        &mut self.pixels[y * self.width..][start..end]
    }

    pub fn touch_all(&mut self) {
        self.changes.fill(0..self.width);
        self.changed_rows = 0..self.height;
    }

    pub fn has_changed(&self) -> bool {
        !self.changed_rows.is_empty()
    }

    /// Copies the changes in `rows` to the top of the screen, and forgets all changes.
    pub fn show_changes(&mut self, screen: &mut dyn Screen, rows: Range<usize>) {
        for y in mem::take(&mut self.changed_rows) {
            let columns = mem::take(&mut self.changes[y]);
            if rows.contains(&y) && !columns.is_empty() {
                let pixels = &self.pixels[y * self.width..][columns.clone()];
                screen.copy(columns, y - rows.start, pixels);
            }
        }
    }
}

fn widen(range: &mut Range<usize>, other: Range<usize>) {
    *range = match range.start < range.end {
        true => range.start.min(other.start)..range.end.max(other.end),
        false => other,
    };
}
