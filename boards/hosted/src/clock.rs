//! The desktop's clock. Idling is waiting for the terminal.

use std::{
    rc::Rc,
    time::{Duration, Instant},
};

use scute_hal::Clock;

use crate::Terminal;

pub struct DesktopClock {
    start: Instant,
    terminal: Terminal,
}

impl DesktopClock {
    pub fn new(terminal: Terminal) -> Self {
        Self { start: Instant::now(), terminal }
    }
}

impl Clock for DesktopClock {
    fn microseconds(&self) -> u64 {
        self.start.elapsed().as_micros() as u64
    }

    fn idle(&self, deadline: Option<u64>) {
        let microseconds = deadline.unwrap_or(u64::MAX).saturating_sub(self.microseconds());
        self.terminal.await_activity(Duration::from_micros(microseconds));
    }
}

/// A clock that the pins read too.
pub struct Shared(pub Rc<dyn Clock>);

impl Clock for Shared {
    fn microseconds(&self) -> u64 {
        self.0.microseconds()
    }

    fn idle(&self, deadline: Option<u64>) {
        self.0.idle(deadline);
    }

    fn nudge_at(&self, deadline: u64) {
        self.0.nudge_at(deadline);
    }
}
