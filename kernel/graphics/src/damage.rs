//! A record of which pixels of a grid have changed: in each row, the first of them to the last.

use alloc::{vec, vec::Vec};
use core::{mem, ops::Range};

pub struct Damage {
    columns: Vec<Range<usize>>,
    rows: Range<usize>,
}

impl Damage {
    pub fn none(height: usize) -> Self {
        Self { columns: vec![0..0; height], rows: 0..0 }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    #[inline]
    pub fn add(&mut self, columns: Range<usize>, y: usize) {
        if !columns.is_empty() {
            widen(&mut self.columns[y], columns);
            widen(&mut self.rows, y..y + 1);
        }
    }

    pub fn add_all(&mut self, width: usize) {
        self.columns.fill(0..width);
        self.rows = 0..self.columns.len();
    }

    /// Gives `visit` the columns and the number of each damaged row, and forgets them.
    #[inline]
    pub fn drain(&mut self, mut visit: impl FnMut(Range<usize>, usize)) {
        for y in mem::take(&mut self.rows) {
            let columns = mem::take(&mut self.columns[y]);
            if !columns.is_empty() {
                visit(columns, y);
            }
        }
    }
}

#[inline]
fn widen(range: &mut Range<usize>, other: Range<usize>) {
    *range = match range.start < range.end {
        true => range.start.min(other.start)..range.end.max(other.end),
        false => other,
    };
}
