//! Edges on the header's pins, queued by interrupt. [`Edges`] has the rules.

use core::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use scute_hal::{
    edges::Edges,
    pins::{Edge, PinEvent},
};
use spin::mutex::SpinMutex;

use super::clock;
use crate::{
    ATTENTION, cpu,
    drivers::{
        edge_detector::EdgeDetector,
        gpio::Block,
        interrupts::{self, Source},
        timer,
    },
};

/// Locked only with interrupts masked.
static EDGES: SpinMutex<Edges> = SpinMutex::new(Edges::empty());
/// A copy of [`Edges::next_look`], with zero for none, that the clock can read without a lock.
static NEXT_LOOK: AtomicU64 = AtomicU64::new(0);
static HAS_STARTED: AtomicBool = AtomicBool::new(false);
static INTERRUPTS_TAKEN: AtomicU64 = AtomicU64::new(0);

/// Afterwards sets the alarm, and tells Lisp of any news.
fn update(action: impl FnOnce(&mut Edges, &mut EdgeDetector<Block>, u64)) {
    cpu::without_interrupts(|| {
        let mut edges = EDGES.lock();
        action(&mut edges, &mut EdgeDetector(Block), timer::microseconds());
        let next_look = edges.next_look().unwrap_or(0);
        if NEXT_LOOK.swap(next_look, Relaxed) != next_look {
            clock::reset_alarm();
        }
        if edges.take_news() {
            ATTENTION.nudge();
            clock::note_activity();
        }
    })
}

pub fn watch(pin: u8, edge: Edge, debounce_microseconds: u64) {
    update(|edges, detector, now| {
        if !HAS_STARTED.swap(true, Relaxed) {
            detector.reset();
            interrupts::enable(Source::HeaderPins);
        }
        edges.watch(detector, pin, edge, debounce_microseconds);
        edges.look(detector, now);
    });
}

pub fn unwatch(pin: u8) {
    update(|edges, detector, _| edges.unwatch(detector, pin));
}

pub fn take() -> Option<PinEvent> {
    cpu::without_interrupts(|| EDGES.lock().take())
}

pub fn take_lost() -> usize {
    cpu::without_interrupts(|| EDGES.lock().take_lost())
}

/// Drives `pin` by `write`, and looks at once. That spares an interrupt, so a program may write as
/// fast as it likes. It is also how edges happen in QEMU, whose pins have levels but no detector.
pub fn look_after_writing(pin: u8, write: impl FnOnce()) {
    cpu::without_interrupts(|| {
        write();
        let is_watched = EDGES.lock().is_watching(pin);
        if is_watched {
            look();
        }
    })
}

pub fn next_look() -> Option<u64> {
    Some(NEXT_LOOK.load(Relaxed)).filter(|&time| time != 0)
}

pub fn look() {
    update(|edges, detector, now| _ = edges.look(detector, now));
}

pub fn on_interrupt() {
    INTERRUPTS_TAKEN.fetch_add(1, Relaxed);
    update(Edges::on_interrupt);
}

pub fn interrupts_taken() -> u64 {
    INTERRUPTS_TAKEN.load(Relaxed)
}
