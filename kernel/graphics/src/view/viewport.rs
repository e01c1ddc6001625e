//! Where on the screen each pixel of the bitmap goes.

use core::ops::Range;

/// If pixels can all be the same size at a loss of less than this share of the screen, they are.
const TOLERABLE_LOSS: f64 = 0.1;

/// One direction: across, or down.
#[derive(Clone, Copy)]
pub struct Axis {
    /// In the bitmap.
    pub length: usize,
    /// On the screen, where the bitmap may start and end out of view.
    start: isize,
    shown_length: usize,
    room: usize,
}

impl Axis {
    fn centred(length: usize, scale: f64, room: usize) -> Self {
        let shown_length = (libm::round(length as f64 * scale) as usize).max(1);
        let start = (room / 2) as isize - (shown_length / 2) as isize;
        Self { length, start, shown_length, room }
    }

    /// Where on the screen this pixel of the bitmap starts, or the nearest place in view.
    #[inline]
    pub fn edge(&self, index: usize) -> usize {
        let offset = match self.is_life_size() {
            true => index,
            false => (index * self.shown_length).div_ceil(self.length),
        };
        offset.saturating_add_signed(self.start).min(self.room)
    }

    #[inline]
    pub fn on_screen(&self, pixels: &Range<usize>) -> Range<usize> {
        self.edge(pixels.start)..self.edge(pixels.end)
    }

    /// All of the screen that shows the bitmap.
    pub fn in_view(&self) -> Range<usize> {
        self.on_screen(&(0..self.length))
    }

    /// The place on the screen that is in view and nearest to `place`.
    pub fn nearest_in_view(&self, place: usize) -> usize {
        let Range { start, end } = self.in_view();
        place.min(end.saturating_sub(1)).max(start)
    }

    /// The pixel of the bitmap that a place in view shows.
    pub fn pixel_at(&self, place: usize) -> usize {
        let offset = place.saturating_add_signed(-self.start);
        (offset * self.length / self.shown_length).min(self.length - 1)
    }

    /// The place on the screen that is so many pixels beyond the bitmap's centre.
    pub fn place_of(&self, beyond_centre: f64) -> f64 {
        let scale = self.shown_length as f64 / self.length as f64;
        ((self.length / 2) as f64 + beyond_centre + 0.5) * scale + self.start as f64 - 0.5
    }

    #[inline]
    pub fn is_life_size(&self) -> bool {
        self.shown_length == self.length
    }
}

#[derive(Clone, Copy)]
pub struct Viewport {
    pub across: Axis,
    pub down: Axis,
}

impl Viewport {
    /// The bitmap is to be shown in the top `rows` of the screen, as large as it will go. If it is
    /// too tall for them, its top and bottom are left off, rather than any of its detail.
    pub fn new([width, height]: [usize; 2], screen: [usize; 2], rows: usize) -> Self {
        let fit = |rows: usize| (screen[0] as f64 / width as f64).min(rows as f64 / height as f64);
        let largest = fit(rows).max(fit(screen[1]).min(1.0));
        let whole = libm::floor(largest);
        let scale = if whole >= largest * (1.0 - TOLERABLE_LOSS) { whole } else { largest };
        Self {
            across: Axis::centred(width, scale, screen[0]),
            down: Axis::centred(height, scale, rows),
        }
    }

    pub fn rows_in_view(&self) -> usize {
        if self.down.is_life_size() { self.down.in_view().len() } else { self.down.length }
    }
}
