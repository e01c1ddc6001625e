//! How the screen is divided: the picture at the top, and text at the foot.

use scute_graphics::Font;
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

    /// Leaves the picture's part alone if there is a picture to cover it.
    pub fn paint_background(&self, screen: &mut dyn Screen, has_picture: bool) {
        let divider = self.picture_height..self.picture_height + DIVIDER_HEIGHT;
        for y in if has_picture { self.picture_height } else { 0 }..screen.height() {
            let is_divider = self.view == View::Split && divider.contains(&y);
            let colour = if is_divider { DIVIDER_COLOUR } else { Colour::BLACK };
            screen.paint(0..screen.width(), y, colour);
        }
    }
}
