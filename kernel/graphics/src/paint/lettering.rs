//! Text in a picture, which shows between the letters.

use alloc::vec::Vec;

use scute_hal::Colour;

use crate::{Bitmap, Font, Position, accents::letters};

/// Which part of the text is at the position that it is drawn at.
#[derive(Clone, Copy)]
pub enum Align {
    /// The left, or the top.
    Start,
    Centre,
    End,
}

impl Align {
    /// How much of a length comes before that part.
    fn before(self, length: f64) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Centre => length / 2.0,
            Self::End => length,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Lettering {
    pub font: Font,
    /// Each dot of the font is this many pixels across, as nearly as whole pixels allow.
    pub size: f64,
    pub across: Align,
    pub down: Align,
}

impl Default for Lettering {
    fn default() -> Self {
        Self { font: Font::LARGE, size: 1.0, across: Align::Centre, down: Align::Centre }
    }
}

impl Lettering {
    pub fn width_and_height(&self, text: &str) -> [f64; 2] {
        let columns = text.lines().map(|line| letters(line).count()).max().unwrap_or(0);
        let [width, height] = self.letter_size();
        [columns as f64 * width, text.lines().count() as f64 * height]
    }

    fn letter_size(&self) -> [f64; 2] {
        [self.font.width(), self.font.height()].map(|dots| dots as f64 * self.size)
    }
}

impl Bitmap {
    pub fn text(&mut self, anchor: Position, text: &str, lettering: Lettering, colour: Colour) {
        let Lettering { font, size, across, down } = lettering;
        let [width, height] = lettering.letter_size();
        let edges: Vec<i32> =
            (0..=font.height()).map(|dots| (dots as f64 * size + 0.5) as i32).collect();
        let first_top = down.before(text.lines().count() as f64 * height);
        for (row, line) in text.lines().enumerate() {
            let first_left = -across.before(letters(line).count() as f64 * width);
            for (column, character) in letters(line).enumerate() {
                let offset = (first_left + column as f64 * width, first_top - row as f64 * height);
                let corner = self.point(anchor.shifted(offset.0, offset.1));
                let is_visible = (-width..self.width as f64).contains(&corner.x.into())
                    && (-height..self.height as f64).contains(&corner.y.into());
                if is_visible && character != ' ' {
                    font.for_each_dot(character, |x, y| {
                        let columns = corner.x + edges[x]..corner.x + edges[x + 1];
                        let rows = corner.y + edges[y]..corner.y + edges[y + 1];
                        for y in rows.start.max(0)..rows.end.min(self.height as i32) {
                            self.paint(columns.clone(), y, colour);
                        }
                    });
                }
            }
        }
    }
}
