//! The screen, which text and the picture share.
//!
//! Each is kept whole in memory and the screen only shows parts of them, so neither can erase
//! the other. The picture is shown as soon as it changes. Text is drawn lazily: see [`pace`].

mod emulator;
mod font;
mod layout;
mod pace;
mod page;
mod style;
#[cfg(test)]
mod tests;
mod text_view;

use alloc::{boxed::Box, rc::Rc, string::String};
use core::{cell::RefCell, mem};

use scute_hal::{Clock, Screen};

pub use font::Font;
pub use layout::View;

use crate::{
    graphics::Picture,
    terminal::{Size, Terminal},
};
use emulator::Emulator;
use layout::Layout;
use pace::Pace;
use text_view::{TextView, Undrawn};

/// A line that starts like this is shown in red, even if the picture had the whole screen.
const ERROR_MARK: &str = "+++ ";

pub struct Display {
    screen: Box<dyn Screen>,
    clock: Rc<dyn Clock>,
    /// The user's choice. A full-screen program overrides it for a while.
    view: View,
    layout: Layout,
    parser: vte::Parser,
    emulator: Emulator,
    text: TextView,
    undrawn: Undrawn,
    pace: Pace,
    /// Made when it is first needed.
    picture: Option<Picture>,
    /// In an animation, when the latest frame was shown. Drawing is held back for the next.
    frame_time: Option<u64>,
}

impl Display {
    pub fn new(screen: Box<dyn Screen>, clock: Rc<dyn Clock>) -> Self {
        let font = Font::for_screen(screen.width(), screen.height());
        let mut display = Self {
            view: View::Text,
            layout: Layout::new(View::Text, screen.height(), font),
            parser: vte::Parser::new(),
            emulator: Emulator::new(screen.width() / font.width(), screen.height() / font.height()),
            text: TextView::new(font),
            undrawn: Undrawn::AnyRow,
            pace: Pace::new(),
            picture: None,
            frame_time: None,
            screen,
            clock,
        };
        display.start_afresh();
        display
    }

    fn write(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        let page = &self.emulator.page;
        let mut stays_in_row =
            page.column() + text.len() < page.columns && text.bytes().all(|byte| byte >= b' ');
        if text.starts_with(ERROR_MARK) && page.column() == 0 {
            self.uncover_text();
            self.interpret(&["\x1b[91m", text, "\x1b[39m"].concat());
        } else {
            self.interpret(text);
        }
        stays_in_row &= !self.text.return_to_cursor();
        self.undrawn =
            self.undrawn.max(if stays_in_row { Undrawn::CursorRow } else { Undrawn::AnyRow });
        if self.pace.allows(self.clock.microseconds()) {
            self.draw_text();
        }
    }

    fn interpret(&mut self, text: &str) {
        self.parser.advance(&mut self.emulator, text.as_bytes());
    }

    fn catch_up(&mut self) -> Option<u64> {
        if self.undrawn != Undrawn::Nothing && self.clock.microseconds() >= self.pace.next_frame() {
            self.draw_text();
        }
        (self.undrawn != Undrawn::Nothing).then(|| self.pace.next_frame())
    }

    pub fn draw_text(&mut self) {
        self.arrange();
        let undrawn = mem::replace(&mut self.undrawn, Undrawn::Nothing);
        let cells = self.text.refresh(&self.emulator, &mut *self.screen, undrawn);
        self.pace.charge(self.clock.microseconds(), cells);
    }

    /// The next write turns back to the cursor.
    fn turn_page(&mut self, is_backwards: bool) {
        self.uncover_text();
        self.text.turn_page(&self.emulator.page, is_backwards);
        self.undrawn = Undrawn::AnyRow;
        self.draw_text();
    }

    pub fn select(&mut self, view: View) {
        self.view = view;
        self.draw_text();
    }

    fn uncover_text(&mut self) {
        if self.view == View::Picture {
            self.select(View::Split);
        }
    }

    /// The width and height of the part of the picture that drawing now would show.
    pub fn picture_size(&self) -> (usize, usize) {
        let view = if self.view == View::Text { View::Split } else { self.view };
        (
            self.screen.width(),
            Layout::new(view, self.screen.height(), self.text.font()).picture_height,
        )
    }

    /// Lends out the picture. If it changes, it is brought into view.
    pub fn draw<T>(&mut self, job: impl FnOnce(&mut Picture) -> T) -> Result<T, String> {
        let picture = match &mut self.picture {
            Some(picture) => picture,
            none => none.insert(Picture::new(self.screen.width(), self.screen.height())?),
        };
        let result = job(picture);
        if self.frame_time.is_none() {
            self.show_changes();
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
        self.show_changes();
        self.catch_up();
    }

    pub fn end_animation(&mut self) {
        if mem::take(&mut self.frame_time).is_some() {
            self.show_changes();
        }
    }

    fn show_changes(&mut self) {
        if self.view == View::Text && self.picture.as_ref().is_some_and(Picture::has_changed) {
            self.select(View::Split);
        }
        if let Some(picture) = &mut self.picture {
            picture.show_changes(&mut *self.screen, self.layout.picture_height);
        }
    }

    fn arrange(&mut self) {
        let view = if self.emulator.is_on_alternate_page() { View::Text } else { self.view };
        if view != self.layout.view {
            self.layout = Layout::new(view, self.screen.height(), self.text.font());
            self.start_afresh();
        }
    }

    fn start_afresh(&mut self) {
        self.layout.paint_background(&mut *self.screen, self.picture.is_some());
        self.text.start_afresh(self.layout.text_rows);
        self.undrawn = Undrawn::AnyRow;
        if let Some(picture) = &mut self.picture {
            picture.show_all(&mut *self.screen, self.layout.picture_height);
        }
    }
}

impl Terminal for Rc<RefCell<Display>> {
    fn write(&mut self, text: &str) {
        self.borrow_mut().write(text);
    }

    /// The whole page, whether or not all its rows are in view.
    fn size(&self) -> Size {
        let page = &self.borrow().emulator.page;
        Size { columns: page.columns, rows: page.rows }
    }

    fn turn_page(&mut self, older: bool) {
        self.borrow_mut().turn_page(older);
    }

    fn catch_up(&mut self) -> Option<u64> {
        self.borrow_mut().catch_up()
    }
}
