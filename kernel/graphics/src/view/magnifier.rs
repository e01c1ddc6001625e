//! Copies rows of the bitmap to the screen, at whatever size the viewport says.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use scute_hal::{Colour, Screen};

use super::viewport::Viewport;

/// A pixel is written this many times at once, which is quicker than counting the right number.
/// The next pixel overwrites what was too much.
const BURST: usize = 8;

pub struct Magnifier {
    pub viewport: Viewport,
    /// Where on the screen each column of the bitmap starts. It is empty at life size.
    edges: Vec<u32>,
    /// One row of the screen, which is made once and copied for as high as a pixel is.
    line: Vec<Colour>,
}

impl Magnifier {
    pub fn new(viewport: Viewport) -> Self {
        let across = viewport.across;
        if across.is_life_size() {
            return Self { viewport, edges: Vec::new(), line: Vec::new() };
        }
        let edges = (0..=across.length).map(|x| across.edge(x) as u32).collect();
        Self { viewport, edges, line: vec![Colour::BLACK; across.in_view().end + BURST] }
    }

    /// Shows these columns of row `y`. `bitmap` is all the pixels.
    #[inline]
    pub fn show(
        &mut self,
        screen: &mut dyn Screen,
        bitmap: &[Colour],
        columns: Range<usize>,
        y: usize,
    ) {
        let Viewport { across, down } = &self.viewport;
        let rows = down.on_screen(&(y..y + 1));
        let shown = across.on_screen(&columns);
        if rows.is_empty() || shown.is_empty() {
            return;
        }
        let mut pixels = &bitmap[y * across.length..][columns.clone()];
        if !self.edges.is_empty() {
            stretch(pixels, &self.edges[columns.start..], &mut self.line);
            pixels = &self.line[shown.clone()];
        }
        for y in rows {
            screen.copy(shown.clone(), y, pixels);
        }
    }
}

fn stretch(pixels: &[Colour], edges: &[u32], line: &mut [Colour]) {
    for (&pixel, &[start, end]) in pixels.iter().zip(edges.array_windows()) {
        let mut x = start as usize;
        while let Some(burst) = line[x..].first_chunk_mut() {
            *burst = [pixel; BURST];
            x += BURST;
            if x >= end as usize {
                break;
            }
        }
    }
}
