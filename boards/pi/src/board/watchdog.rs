//! The user's watchdog, which has two parts.
//!
//! The alarm keeps the deadline, and says why it reboots. Behind it stands the chip's own watchdog,
//! for when the kernel has faulted or takes no interrupts. That one counts only 16 seconds, so the
//! alarm winds it up again on the way to a later deadline.

use core::{
    fmt::Write,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use super::power;
use crate::{
    chip, cpu,
    drivers::{
        power::{self as chips_own, Afterwards},
        timer,
        uart::Uart,
    },
};

const LONGEST_STRETCH: u64 = 10_000_000;
/// The chip's watchdog leaves the alarm this many microseconds to act first.
const GRACE: u64 = 1_000_000;

/// In microseconds. Both are zero while the watchdog is off.
static DEADLINE: AtomicU64 = AtomicU64::new(0);
static NEXT_LOOK: AtomicU64 = AtomicU64::new(0);

/// Afterwards the alarm must be reset.
pub fn set(microseconds: Option<u64>) {
    cpu::without_interrupts(|| {
        let now = timer::microseconds();
        DEADLINE.store(microseconds.map_or(0, |time| now + time), Relaxed);
        wind_up(microseconds, now);
    })
}

fn wind_up(time_left: Option<u64>, now: u64) {
    let stretch = time_left.map(|time| time.min(LONGEST_STRETCH));
    NEXT_LOOK.store(stretch.map_or(0, |stretch| now + stretch), Relaxed);
    // QEMU's watchdog has no timer, and resets the machine as soon as it is started.
    if !chip::is_emulated() {
        chips_own::set_watchdog(stretch.map(|stretch| stretch + GRACE));
    }
}

pub fn next_look() -> Option<u64> {
    Some(NEXT_LOOK.load(Relaxed)).filter(|&time| time != 0)
}

pub fn on_alarm() {
    let now = timer::microseconds();
    if next_look().is_none_or(|time| now < time) {
        return;
    }
    match DEADLINE.load(Relaxed).saturating_sub(now) {
        0 => power::reset_after(Afterwards::Boot, || {
            let _ = Uart.write_str("\n+++ The watchdog was not fed in time. Rebooting.\n");
        }),
        time_left => wind_up(Some(time_left), now),
    }
}
