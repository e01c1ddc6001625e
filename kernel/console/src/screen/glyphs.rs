//! Cells as pixels.

use alloc::{vec, vec::Vec};

use scute_graphics::Font;
use scute_hal::Colour;

use super::page::Cell;

const CACHED_CELLS: usize = 512;

/// The pixels of the cells drawn lately, since copying them is far quicker than making them.
pub struct Glyphs {
    pub font: Font,
    cache: Vec<Option<(Cell, Vec<Colour>)>>,
}

impl Glyphs {
    pub fn new(font: Font) -> Self {
        Self { font, cache: vec![None; CACHED_CELLS] }
    }

    pub fn pixels(&mut self, cell: Cell) -> &[Colour] {
        let slot =
            &mut self.cache[(cell.character as usize + 97 * cell.style.hash()) % CACHED_CELLS];
        slot.take_if(|(cached, _)| *cached != cell);
        &slot.get_or_insert_with(|| (cell, render(self.font, cell))).1
    }
}

fn render(font: Font, cell: Cell) -> Vec<Colour> {
    let (ink, paper) = cell.style.ink_and_paper();
    let width = font.width();
    let scale = font.scale();
    let mut pixels = vec![paper; width * font.height()];
    // The font has no blocks, with which text can make simple pictures.
    let half = pixels.len() / width / 2 * width;
    let block = match cell.character {
        '▀' => Some(0..half),
        '▄' => Some(half..pixels.len()),
        '█' => Some(0..pixels.len()),
        ' ' if !cell.style.is_underlined() => Some(0..0),
        _ => None,
    };
    if let Some(block) = block {
        pixels[block].fill(ink);
        return pixels;
    }
    let mut ink_in = |x, y, length| {
        (y..y + scale).for_each(|y| pixels[y * width + x..][..length].fill(ink));
    };
    font.for_each_dot(cell.character, |x, y| ink_in(x, y, scale));
    if cell.style.is_underlined() {
        ink_in(0, font.height() - scale, width);
    }
    pixels
}
