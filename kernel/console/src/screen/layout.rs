//! How the screen is divided: the picture at the top, and text at the foot.

use scute_graphics::{Font, Viewport};
use scute_hal::{Colour, Screen};

/// Enough to show y from -200 to 200.
const LEAST_PICTURE_HEIGHT: usize = 402;
const DIVIDER_HEIGHT: usize = 2;
const DIVIDER_COLOUR: Colour = Colour::new(58, 62, 74);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Text,
    Split,
    Picture,
}

pub struct Layout {
    pub view: View,
    pub picture_height: usize,
    pub text_rows: usize,
}

impl Layout {
    pub fn new(view: View, height: usize, font: Font) -> Self {
        let rows = height / font.height();
        let (picture_height, text_rows) = match view {
            View::Text => (0, rows),
            View::Picture => (height, 0),
            View::Split => {
                let shared = height - DIVIDER_HEIGHT;
                let most_rows = shared.saturating_sub(LEAST_PICTURE_HEIGHT) / font.height();
                let text_rows = most_rows.min(rows * 3 / 10).max(1);
                (shared - text_rows * font.height(), text_rows)
            }
        };
        Self { view, picture_height, text_rows }
    }

    /// Leaves alone the part that a picture covers.
    pub fn paint_background(&self, screen: &mut dyn Screen, picture: Option<Viewport>) {
        let divider = self.picture_height..self.picture_height + DIVIDER_HEIGHT;
        for y in 0..screen.height() {
            if let Some(picture) = picture.filter(|picture| picture.down.in_view().contains(&y)) {
                let covered = picture.across.in_view();
                screen.paint(0..covered.start, y, Colour::BLACK);
                screen.paint(covered.end..screen.width(), y, Colour::BLACK);
            } else {
                let is_divider = self.view == View::Split && divider.contains(&y);
                let colour = if is_divider { DIVIDER_COLOUR } else { Colour::BLACK };
                screen.paint(0..screen.width(), y, colour);
            }
        }
    }
}
