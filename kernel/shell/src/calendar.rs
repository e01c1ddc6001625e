//! The date and the time of day, which run on with the board's clock from whenever they were set.

use alloc::rc::Rc;
use core::cell::Cell;

use chrono::{DateTime, NaiveDateTime};
use scute_hal::Clock;
use scute_lisp::host::FIRST_DATE;

/// It knows of no time zone. Clones share it.
#[derive(Clone)]
pub struct Calendar {
    clock: Rc<dyn Clock>,
    /// The date when the clock was at zero, in microseconds since 1970.
    origin: Rc<Cell<i64>>,
}

impl Calendar {
    pub fn new(clock: Rc<dyn Clock>) -> Self {
        Self { clock, origin: Rc::new(Cell::new(FIRST_DATE * 1_000_000)) }
    }

    pub fn now(&self) -> NaiveDateTime {
        let microseconds = self.origin.get().saturating_add_unsigned(self.clock.microseconds());
        DateTime::from_timestamp_micros(microseconds)
            .map_or(NaiveDateTime::MAX, |it| it.naive_utc())
    }

    pub fn set(&self, now: NaiveDateTime) {
        let microseconds = now.and_utc().timestamp_micros();
        self.origin.set(microseconds.saturating_sub_unsigned(self.clock.microseconds()));
    }
}
