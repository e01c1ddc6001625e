//! When changes to the picture reach the screen.
//!
//! Ink shows at once, unless an animation holds it back. A turtle in a hurry is shown only as
//! often as anyone could see it, and again when it stops.

use alloc::string::String;

use scute_graphics::Picture;

use super::{Display, Layout, View, pace::FRAME_MICROSECONDS};

impl Display {
    /// The width and height of the part of the picture that drawing now would show.
    pub fn picture_size(&self) -> (usize, usize) {
        let view = if self.view == View::Text { View::Split } else { self.view };
        let layout = Layout::new(view, self.screen.height(), self.text.font());
        (self.screen.width(), layout.picture_height)
    }

    /// Unless there is one. It is never let go of, so it must not fill the working space.
    pub fn make_picture(&mut self) -> Result<&mut Picture, &'static str> {
        if self.picture.is_none() {
            let picture = Picture::new(self.screen.width(), self.screen.height());
            self.picture = picture.filter(|_| !(self.working_space)().is_full);
        }
        self.picture.as_mut().ok_or("no memory is left for a picture")
    }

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

    /// Shows what has been drawn, and holds back what is drawn next.
    pub fn next_frame(&mut self) {
        self.frame_time = Some(self.clock.microseconds());
        self.show_changes(true);
        self.catch_up();
    }

    /// Brings the screen up to date with the picture.
    pub fn end_animation(&mut self) {
        self.frame_time = None;
        self.show_changes(true);
    }

    /// Says whether there was anything to do.
    pub(super) fn catch_up_with_turtle(&mut self) -> bool {
        let is_behind = self.frame_time.is_none()
            && self.picture.as_ref().is_some_and(Picture::has_turtle_changed);
        if is_behind {
            self.show_changes(true);
        }
        is_behind
    }

    fn show_changes(&mut self, is_urgent: bool) {
        if !self.picture.as_ref().is_some_and(Picture::has_changed) {
            return;
        }
        if self.view == View::Text {
            self.select(View::Split);
        }
        let Some(picture) = &mut self.picture else { return };
        let screen = &mut *self.screen;
        let height = self.layout.picture_height;
        picture.show_ink(screen, height);
        if picture.has_turtle_changed() {
            let now = self.clock.microseconds();
            if is_urgent || now >= self.turtle_time + FRAME_MICROSECONDS {
                picture.show_ink_and_turtle(screen, height);
                self.turtle_time = now;
            } else {
                self.hold_back();
            }
        }
    }
}
