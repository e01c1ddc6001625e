//! Time, and ways of waiting, from the Arm core's own counter and timers.
//!
//! The physical timer ends a sleep, paces the profiler and nudges Lisp. The virtual one, which
//! shows the same time, paces USB.

use core::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use aarch64_cpu::{
    asm::{barrier, wfi},
    registers::{
        CNTFRQ_EL0, CNTP_CTL_EL0, CNTP_CVAL_EL0, CNTPCT_EL0, CNTV_CTL_EL0, CNTV_CVAL_EL0, Readable,
        Writeable,
    },
};
use scute_hal::{Clock, Sampler};

use super::{led, usb};
use crate::{ATTENTION, SAMPLER, cpu};

const MILLION: u64 = 1_000_000;
const NEVER: u64 = u64::MAX;

/// Whether an interrupt has been handled since `idle` last looked.
static ACTIVITY: AtomicBool = AtomicBool::new(false);
static NUDGE_TIME: AtomicU64 = AtomicU64::new(NEVER);

fn ticks() -> u64 {
    // Without the barrier the CPU may read the counter early.
    barrier::isb(barrier::SY);
    CNTPCT_EL0.get()
}

pub fn microseconds() -> u64 {
    let (ticks, hertz) = (ticks(), CNTFRQ_EL0.get());
    ticks / hertz * MILLION + ticks % hertz * MILLION / hertz
}

fn ticks_at(microseconds: u64) -> u64 {
    let hertz = CNTFRQ_EL0.get();
    let whole_seconds = (microseconds / MILLION).saturating_mul(hertz);
    whole_seconds.saturating_add((microseconds % MILLION * hertz).div_ceil(MILLION))
}

/// Waits busily for at least this long. For pauses too short to sleep through.
pub fn spin(nanoseconds: u64) {
    let end = ticks() + (nanoseconds * CNTFRQ_EL0.get()).div_ceil(1000 * MILLION);
    while ticks() <= end {}
}

/// Polls `is_done`. `None` if the time runs out first.
pub fn wait_for(limit_microseconds: u64, mut is_done: impl FnMut() -> bool) -> Option<()> {
    let deadline = microseconds() + limit_microseconds;
    loop {
        let is_late = microseconds() > deadline;
        if is_done() {
            return Some(());
        } else if is_late {
            return None;
        }
    }
}

pub fn sleep(duration_microseconds: u64) {
    let deadline = microseconds() + duration_microseconds;
    while microseconds() < deadline {
        cpu::without_interrupts(|| doze(Some(deadline)));
    }
}

/// Stops the core until an interrupt is pending. Interrupts must be masked: one still wakes the
/// core, but it cannot be handled, and so missed, just before the `wfi`.
fn doze(deadline: Option<u64>) {
    if let Some(deadline) = deadline {
        CNTP_CVAL_EL0.set(ticks_at(deadline));
        CNTP_CTL_EL0.write(CNTP_CTL_EL0::ENABLE::SET);
        barrier::isb(barrier::SY);
    }
    barrier::dsb(barrier::SY);
    wfi();
    reset_alarm();
}

/// Gives a nudge that is due. Between sleeps the alarm is off, unless a nudge or the profiler
/// wants it.
pub fn reset_alarm() {
    let now = microseconds();
    if now >= NUDGE_TIME.load(Relaxed) {
        NUDGE_TIME.store(NEVER, Relaxed);
        ATTENTION.nudge();
    }
    let sample_time = if SAMPLER.is_on() { now + Sampler::PERIOD_MICROSECONDS } else { NEVER };
    let alarm_time = sample_time.min(NUDGE_TIME.load(Relaxed));
    if alarm_time != NEVER {
        CNTP_CVAL_EL0.set(ticks_at(alarm_time));
        CNTP_CTL_EL0.write(CNTP_CTL_EL0::ENABLE::SET);
    } else {
        CNTP_CTL_EL0.write(CNTP_CTL_EL0::ENABLE::CLEAR);
    }
}

pub fn set_usb_alarm(microseconds: u64) {
    CNTV_CVAL_EL0.set(ticks_at(microseconds));
    CNTV_CTL_EL0.write(CNTV_CTL_EL0::ENABLE::SET);
}

pub fn cancel_usb_alarm() {
    CNTV_CTL_EL0.write(CNTV_CTL_EL0::ENABLE::CLEAR);
}

pub fn note_activity() {
    ACTIVITY.store(true, Relaxed);
}

pub struct Timer;

impl Clock for Timer {
    fn microseconds(&self) -> u64 {
        microseconds()
    }

    fn nudge_at(&self, deadline: u64) {
        NUDGE_TIME.store(deadline, Relaxed);
        cpu::without_interrupts(reset_alarm);
    }

    fn idle(&self, deadline: Option<u64>) {
        // The first idle moment is when the prompt has appeared.
        usb::start();
        let deadline = deadline.into_iter().chain(led::greet(microseconds())).min();
        cpu::without_interrupts(|| {
            if !ACTIVITY.swap(false, Relaxed) {
                doze(deadline);
            }
        });
    }
}
