//! Which drivers the card has switched off.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use scute_hal::Driver;

/// A bit for each.
static OFF: AtomicU32 = AtomicU32::new(0);

pub fn switch_off(driver: Driver) {
    OFF.fetch_or(1 << driver as u32, Relaxed);
}

/// The answer is settled before any Lisp runs.
pub fn is_on(driver: Driver) -> bool {
    OFF.load(Relaxed) & 1 << driver as u32 == 0
}
