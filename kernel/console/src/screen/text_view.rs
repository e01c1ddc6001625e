//! Shows some of the terminal's lines at the foot of the screen, drawing only what has changed.

use alloc::{vec, vec::Vec};

use scute_graphics::Font;
use scute_hal::Screen;

use super::{
    emulator::Emulator,
    glyphs::Glyphs,
    page::{Cell, Line, Page},
};

/// Where the screen may be behind the terminal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Undrawn {
    Nothing,
    CursorRow,
    AnyRow,
}

pub struct TextView {
    glyphs: Glyphs,
    /// What each row in view has on the screen now.
    shown: Vec<Line>,
    /// How far back the user has scrolled.
    lines_back: usize,
}

impl TextView {
    pub fn new(font: Font) -> Self {
        Self { glyphs: Glyphs::new(font), shown: Vec::new(), lines_back: 0 }
    }

    pub fn font(&self) -> Font {
        self.glyphs.font
    }

    /// The caller has made that part of the screen black.
    pub fn start_afresh(&mut self, rows: usize) {
        self.shown = vec![Line::new(); rows];
    }

    /// Scrolls by nearly a whole view, so that one line stays to find the place by.
    pub fn turn_page(&mut self, page: &Page, is_backwards: bool) {
        let step = self.shown.len().saturating_sub(1).max(1);
        self.lines_back = match is_backwards {
            true => (self.lines_back + step).min(self.first_line(page)),
            false => self.lines_back.saturating_sub(step),
        };
    }

    /// Says whether the view moved.
    pub fn return_to_cursor(&mut self) -> bool {
        core::mem::take(&mut self.lines_back) > 0
    }

    /// A view that is shorter than the page ends with the last of its text, if the cursor allows.
    fn first_line(&self, page: &Page) -> usize {
        let last_used = page.lines.iter().rposition(|line| !line.is_empty()).unwrap_or(0);
        let cursor = page.top() + page.row;
        (last_used.max(cursor) + 1).saturating_sub(self.shown.len()).clamp(page.top(), cursor)
    }

    /// Says how many cells it drew.
    pub fn refresh(
        &mut self,
        emulator: &Emulator,
        screen: &mut dyn Screen,
        undrawn: Undrawn,
    ) -> usize {
        let page = &emulator.page;
        let first = self.first_line(page).saturating_sub(self.lines_back);
        let (width, height) = (self.font().width(), self.font().height());
        let left = (screen.width() - page.columns * width) / 2;
        let top = screen.height() - self.shown.len() * height;
        let mut drawn = 0;
        let mut with_cursor;
        for (row, shown) in self.shown.iter_mut().enumerate() {
            let has_cursor = first + row == page.top() + page.row;
            if undrawn != Undrawn::AnyRow && !has_cursor {
                continue;
            }
            let mut line = page.lines.get(first + row).map_or(&[][..], Line::as_slice);
            if emulator.shows_cursor && has_cursor {
                with_cursor = add_cursor(line, page.column());
                line = &with_cursor;
            }
            shown.resize(shown.len().max(line.len()), Cell::BLANK);
            for (column, old) in shown.iter_mut().enumerate() {
                let cell = *line.get(column).unwrap_or(&Cell::BLANK);
                if *old != cell {
                    *old = cell;
                    let x = left + column * width;
                    screen.copy(x..x + width, top + row * height, self.glyphs.pixels(cell));
                    drawn += 1;
                }
            }
            shown.truncate(line.len());
        }
        drawn
    }
}

fn add_cursor(line: &[Cell], column: usize) -> Line {
    let mut line = line.to_vec();
    line.resize(line.len().max(column + 1), Cell::BLANK);
    line[column].style = line[column].style.reversed();
    line
}
