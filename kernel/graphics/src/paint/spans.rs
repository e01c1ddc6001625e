//! Fills a shape a row at a time, with hard edges or smooth ones.
//!
//! A shape is a function that is given a height, and lists where a level line there enters it and
//! leaves it. Only the bitmap's own rows are asked about, so a huge shape costs no more than one
//! that just covers the screen.

use alloc::vec::Vec;
use core::ops::Range;

use scute_hal::Colour;

use crate::{Bitmap, colours::mix};

/// A smooth shape is asked about at these heights within each row.
const SAMPLES: [f64; 4] = [-0.375, -0.125, 0.125, 0.375];
/// How much of a pixel one sample can cover, where the whole is 256.
const SAMPLE_COVER: i32 = 256 / SAMPLES.len() as i32;

impl Bitmap {
    pub(super) fn fill_shape(
        &mut self,
        heights: Range<f64>,
        colour: Colour,
        mut shape: impl FnMut(f64, &mut Vec<f64>),
    ) {
        match self.is_smooth {
            true => self.fill_smoothly(heights, colour, &mut shape),
            false => self.fill_sharply(heights, colour, shape),
        }
    }

    pub(super) fn fill_sharply(
        &mut self,
        heights: Range<f64>,
        colour: Colour,
        mut shape: impl FnMut(f64, &mut Vec<f64>),
    ) {
        let mut edges = Vec::new();
        for (row, y) in self.rows(heights) {
            edges.clear();
            shape(y, &mut edges);
            for &[left, right] in edges.as_chunks().0 {
                self.paint(self.column(left)..self.column(right), row, colour);
            }
        }
    }

    /// Each pixel gets as much of the colour as the shape covers of it. That changes only at the
    /// edges, so the changes are listed, and the runs between them are painted whole.
    fn fill_smoothly(
        &mut self,
        heights: Range<f64>,
        colour: Colour,
        shape: &mut dyn FnMut(f64, &mut Vec<f64>),
    ) {
        let mut edges = Vec::new();
        let mut steps: Vec<(i32, i32)> = Vec::new();
        for (row, y) in self.rows(heights.start - 0.5..heights.end + 0.5) {
            edges.clear();
            SAMPLES.iter().for_each(|offset| shape(y + offset, &mut edges));
            steps.clear();
            for (&edge, sign) in edges.iter().zip([1, -1].into_iter().cycle()) {
                let x = (edge + (self.width / 2) as f64 + 0.5).clamp(0.0, self.width as f64);
                let column = x as i32;
                let beyond = ((x - f64::from(column)) * f64::from(SAMPLE_COVER)) as i32;
                steps.push((column, sign * (SAMPLE_COVER - beyond)));
                steps.push((column + 1, sign * beyond));
            }
            steps.sort_unstable_by_key(|&(column, _)| column);
            let mut cover = 0;
            for &[(start, step), (end, _)] in steps.array_windows() {
                cover += step;
                if start < end && cover > 0 {
                    self.cover(start..end, row, colour, cover);
                }
            }
        }
    }

    fn cover(&mut self, columns: Range<i32>, row: i32, colour: Colour, cover: i32) {
        let pixels = self.touch(columns, row);
        match u8::try_from(cover) {
            Ok(share) => pixels.iter_mut().for_each(|pixel| *pixel = mix(colour, *pixel, share)),
            Err(_) => pixels.fill(colour),
        }
    }

    /// Each row of the bitmap among `heights`, from the top down, and its height.
    pub(super) fn rows(&self, heights: Range<f64>) -> impl Iterator<Item = (i32, f64)> + use<> {
        let middle = (self.height / 2) as f64;
        let first = libm::ceil(middle - heights.end).max(0.0) as i32;
        let last = libm::floor(middle - heights.start).min(self.height as f64) as i32;
        (first..=last).map(move |row| (row, middle - f64::from(row)))
    }

    /// The first column whose centre is not to the left of `x`.
    pub(super) fn column(&self, x: f64) -> i32 {
        libm::ceil(x + (self.width / 2) as f64) as i32
    }
}
