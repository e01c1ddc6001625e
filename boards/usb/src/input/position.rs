//! Where the pointer is, in pixels from the top left of the screen.

use core::ops::Range;

/// The far edge of the screen, for what says where it is rather than how far it has moved.
pub const FULL_SCALE: u16 = u16::MAX;

/// Across, or down.
#[derive(Default)]
struct Axis {
    screen: usize,
    bounds: Range<usize>,
    place: usize,
}

impl Axis {
    fn go_to(&mut self, place: usize) {
        self.place = place.min(self.bounds.end.saturating_sub(1)).max(self.bounds.start);
    }
}

#[derive(Default)]
pub struct Position {
    axes: [Axis; 2],
    has_ever_moved: bool,
}

impl Position {
    pub fn get(&self) -> [usize; 2] {
        self.axes.each_ref().map(|axis| axis.place)
    }

    pub fn confine(&mut self, screen: [usize; 2], area: [Range<usize>; 2]) {
        for ((axis, screen), bounds) in self.axes.iter_mut().zip(screen).zip(area) {
            let middle = bounds.start.midpoint(bounds.end);
            *axis = Axis { screen, bounds, ..*axis };
            axis.go_to(if self.has_ever_moved { axis.place } else { middle });
        }
    }

    pub fn move_by(&mut self, steps: [i32; 2]) {
        self.has_ever_moved = true;
        for (axis, steps) in self.axes.iter_mut().zip(steps) {
            axis.go_to(axis.place.saturating_add_signed(steps as isize));
        }
    }

    pub fn point_at(&mut self, place: [u16; 2]) {
        self.has_ever_moved = true;
        for (axis, place) in self.axes.iter_mut().zip(place) {
            axis.go_to(usize::from(place) * axis.screen / (usize::from(FULL_SCALE) + 1));
        }
    }
}
