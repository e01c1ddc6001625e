//! When changes to the picture reach the screen.
//!
//! Ink shows at once, unless an animation holds it back. A turtle in a hurry is shown only as
//! often as anyone could see it, and again when it stops.
//!
//! An animation's frames go to the screen's hidden page, if it has one, so that none is seen half
//! drawn. For as long as it lasts, text is drawn on both pages.

use alloc::string::String;

use scute_graphics::Picture;
use scute_hal::Pages;

use super::{Display, View, pace::FRAME_MICROSECONDS, text_view::Undrawn};

impl Display {
    /// Lends out the picture. If it changes, it is brought into view.
    pub fn draw<T>(&mut self, job: impl FnOnce(&mut Picture) -> T) -> Result<T, String> {
        let result = job(self.make_picture()?);
        if self.frame_time.is_none() {
            self.show_changes(false);
        }
        Ok(result)
    }

    /// When the frame after the latest is due, if frames are `microseconds` apart.
    pub fn frame_due(&self, microseconds: u64) -> u64 {
        self.frame_time.map_or(0, |time| time.saturating_add(microseconds))
    }

    /// Whether the monitor has yet to start on the latest frame. The next must wait for that.
    pub fn is_flipping(&self) -> bool {
        self.screen.is_flipping()
    }

    /// Shows what has been drawn, and holds back what is drawn next.
    pub fn next_frame(&mut self) {
        self.frame_time = Some(self.clock.microseconds());
        if self.screen.has_hidden_page() && self.layout.view != View::Text {
            self.flip();
        } else {
            self.show_changes(true);
        }
        self.catch_up();
    }

    /// Brings the screen up to date with the picture.
    pub fn end_animation(&mut self) {
        self.frame_time = None;
        self.uses_both_pages = false;
        self.screen.draw_on(Pages::Shown);
        self.show_changes(true);
    }

    /// Likewise with the pointer. Says whether there was anything to do.
    pub(super) fn catch_up_with_turtle(&mut self) -> bool {
        let is_behind = self.frame_time.is_none() && self.has_overlay_changed();
        if is_behind {
            self.show_changes(true);
        }
        is_behind
    }

    fn has_overlay_changed(&self) -> bool {
        self.picture.as_ref().is_some_and(|(picture, projector)| {
            projector.has_overlay_changed(picture, self.visible_pointer())
        })
    }

    /// The pointer is no part of it.
    fn has_picture_changed(&self) -> bool {
        self.picture.as_ref().is_some_and(|(picture, projector)| {
            picture.bitmap.has_changed() || projector.have_turtles_changed(picture)
        })
    }

    fn show_changes(&mut self, is_urgent: bool) {
        if self.view == View::Text && self.has_picture_changed() {
            self.select(View::Split);
        }
        let pointer = self.visible_pointer();
        let Some((picture, projector)) = &mut self.picture else { return };
        projector.show_ink(&mut picture.bitmap, &mut *self.screen);
        if projector.has_overlay_changed(picture, pointer) {
            let now = self.clock.microseconds();
            if is_urgent || now >= self.turtle_time + FRAME_MICROSECONDS {
                projector.show(picture, pointer, &mut *self.screen);
                // A big herd is slow to paint, and must leave most of the time for moving.
                self.turtle_time = now + 3 * (self.clock.microseconds() - now);
            } else {
                self.hold_back();
            }
        }
    }

    fn flip(&mut self) {
        if !self.has_picture_changed() && !self.has_overlay_changed() {
            return;
        }
        if !self.uses_both_pages {
            self.prepare_hidden_page();
        }
        let pointer = self.visible_pointer();
        let Some((picture, projector)) = &mut self.picture else { return };
        self.screen.draw_on(Pages::Hidden);
        projector.show_on_hidden_page(picture, pointer, &mut *self.screen);
        self.screen.flip();
        self.screen.draw_on(Pages::Both);
    }

    /// Gives it all that the other page has round the picture.
    fn prepare_hidden_page(&mut self) {
        self.draw_text();
        self.screen.draw_on(Pages::Hidden);
        self.paint_background();
        self.text.refresh(&self.emulator, &mut *self.screen, Undrawn::AnyRow);
        self.picture.iter_mut().for_each(|(_, projector)| projector.forget_hidden_page());
        self.uses_both_pages = true;
    }
}
