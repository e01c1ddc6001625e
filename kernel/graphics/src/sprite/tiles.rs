//! Where the tiles of a map are. They are numbered as text is read, from the top left, but
//! positions count from the bottom left corner, with y upwards as always.

use core::ops::Range;

use crate::Position;

#[derive(Clone, Copy)]
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    pub tile_width: usize,
    pub tile_height: usize,
}

impl Grid {
    pub fn size(self) -> [usize; 2] {
        [self.columns * self.tile_width, self.rows * self.tile_height]
    }

    /// A tile includes its left and bottom edges.
    pub fn tile_at(self, position: Position) -> Option<usize> {
        let (column, row) = self.column_and_row(position);
        let is_inside =
            (0.0..self.columns as f64).contains(&column) && (0.0..self.rows as f64).contains(&row);
        is_inside.then(|| self.tile(column as usize, row as usize))
    }

    /// Where to draw a sprite so that it fills the tile.
    pub fn centre_of(self, tile: usize) -> [usize; 2] {
        let (column, row) = (tile % self.columns, self.rows - 1 - tile / self.columns);
        let x = column * self.tile_width + self.tile_width / 2;
        [x, row * self.tile_height + self.tile_height.div_ceil(2)]
    }

    /// Those that reach into a rectangle. A huge map costs no more to draw than what is in view.
    pub fn tiles_within(self, low: Position, high: Position) -> impl Iterator<Item = usize> {
        let (left, bottom) = self.column_and_row(low);
        let (right, top) = self.column_and_row(high);
        let within = |from: f64, to: f64, count: usize| -> Range<usize> {
            from as usize..((to + 1.0) as usize).min(count)
        };
        within(bottom, top, self.rows).flat_map(move |row| {
            within(left, right, self.columns).map(move |column| self.tile(column, row))
        })
    }

    fn column_and_row(self, Position { x, y }: Position) -> (f64, f64) {
        (x / self.tile_width as f64, y / self.tile_height as f64)
    }

    fn tile(self, column: usize, row: usize) -> usize {
        (self.rows - 1 - row) * self.columns + column
    }
}
