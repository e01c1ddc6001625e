//! The mouse's pointer, which keeps to the part of the screen that shows the picture.
//!
//! It appears when a program asks, so that a mouse which is only plugged in hides nothing.

use alloc::string::String;
use core::ops::Range;

use scute_graphics::{Lens, Position};

use super::{Display, View};

impl Display {
    /// Moves it to this pixel of the screen, counting from the top left. `None` means no mouse.
    pub fn point_at(&mut self, place: Option<[usize; 2]>) {
        if self.pointer != place {
            self.pointer = place;
            self.catch_up_with_turtle();
        }
    }

    /// Wanting it brings the picture into view.
    pub fn want_pointer(&mut self, is_wanted: bool) -> Result<(), String> {
        self.is_pointer_wanted = Some(is_wanted);
        if is_wanted {
            self.make_picture()?;
            if self.view == View::Text {
                self.select(View::Split);
            }
        }
        self.catch_up_with_turtle();
        Ok(())
    }

    /// For a program that reads the mouse, and so wants the pointer unless it has said otherwise.
    pub fn offer_pointer(&mut self) {
        if self.is_pointer_wanted.is_none() {
            self.is_pointer_wanted = Some(true);
            self.catch_up_with_turtle();
        }
    }

    /// The columns and rows of the screen that show the picture, or would.
    pub fn picture_area(&self) -> [Range<usize>; 2] {
        let viewport = self.viewport_for_drawing();
        [viewport.across.in_view(), viewport.down.in_view()]
    }

    /// The position in the picture, in whole units, that a pointer at this pixel would point to.
    pub fn position_at(&self, [x, y]: [usize; 2]) -> [i64; 2] {
        let viewport = self.viewport_for_drawing();
        let [across, down] = [(viewport.across, x), (viewport.down, y)].map(|(axis, place)| {
            axis.pixel_at(axis.nearest_in_view(place)) as f64 - (axis.length / 2) as f64
        });
        let lens = self.picture.as_ref().map_or(Lens::new(1.0), |(picture, _)| picture.lens);
        lens.to_units(Position { x: across, y: -down }).nearest().map(i64::from)
    }

    pub(super) fn visible_pointer(&self) -> Option<[usize; 2]> {
        self.pointer
            .filter(|_| self.is_pointer_wanted == Some(true) && self.layout.view != View::Text)
    }
}
