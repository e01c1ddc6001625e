//! When to draw text. Scrolling redraws most of the screen, which costs far more than printing.
//!
//! A few lines are drawn as they come, since a long silence may follow them. A flood soon uses up
//! the allowance, and is then drawn only now and again. Its end is drawn when Lisp waits, or else
//! when the clock nudges Lisp to say that it is overdue.

/// The allowance is counted in cells: about eight screens of scrolling.
const FULL_ALLOWANCE: i64 = 6000;
const MICROSECONDS_PER_CELL: u64 = 20;
/// The cost of looking for changes.
const CELLS_PER_LOOK: i64 = 10;
pub const CELLS_PER_TURTLE: usize = 150;
/// Nobody can see changes that come faster than this.
pub const FRAME_MICROSECONDS: u64 = 16_000;
/// Longer than the gaps between drawings in a flood, so that it adds none to them.
pub const OVERDUE_MICROSECONDS: u64 = 150_000;

pub struct Pace {
    allowance: i64,
    last_drawn: u64,
}

impl Pace {
    pub fn new() -> Self {
        Self { allowance: FULL_ALLOWANCE, last_drawn: 0 }
    }

    /// Whether to hold up a running program to draw what it has just printed.
    pub fn allows(&self, now: u64) -> bool {
        self.allowance_at(now) > 0
    }

    /// When to draw, if there is nothing else to do.
    pub fn next_frame(&self) -> u64 {
        self.last_drawn + FRAME_MICROSECONDS
    }

    pub fn charge(&mut self, now: u64, cells: usize) {
        // Drawing while idle can overspend, and that must not starve the next program.
        let left = self.allowance_at(now) - cells as i64 - CELLS_PER_LOOK;
        self.allowance = left.max(-FULL_ALLOWANCE);
        self.last_drawn = now;
    }

    fn allowance_at(&self, now: u64) -> i64 {
        let earned = (now - self.last_drawn) / MICROSECONDS_PER_CELL;
        (self.allowance + earned as i64).min(FULL_ALLOWANCE)
    }
}
