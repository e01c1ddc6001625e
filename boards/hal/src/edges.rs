//! Turns what an edge detector sees into a queue of events, for [`crate::pins::Pins::take_edge`].
//!
//! - Both edges of a watched pin are detected, whichever are wanted, so its level is always known.
//! - The detector has one flag a pin. A flag is one edge, and a level that then disagrees is
//!   another. So a pulse too short to be seen gives its two edges, and no edge is made up.
//! - A debounced pin reports a level once it has kept it for the time asked, if it is a new one.
//! - A pin that interrupts so often that nothing else could run is ignored for a moment. That
//!   counts as a loss, as does an event that finds the queue full.

use crate::{
    pins::{Edge, PinEvent},
    ring::Ring,
};

pub const PINS: u8 = 32;
pub const QUEUE_LENGTH: usize = 16 << 10;
/// A pin may interrupt this often in `BURST_MICROSECONDS`. It then rests for as long again.
const LONGEST_BURST: u32 = 64;
const BURST_MICROSECONDS: u64 = 1000;

/// A set of pins is a word with a bit for each.
pub trait Detector {
    /// From now on, an edge of either kind flags these pins and no others.
    fn enable(&mut self, pins: u32);

    fn flags(&mut self) -> u32;

    fn clear_flags(&mut self, pins: u32);

    fn levels(&mut self) -> u32;
}

#[derive(Clone, Copy)]
struct Watch {
    wants_rising: bool,
    wants_falling: bool,
    debounce_microseconds: u64,
    level: bool,
    changed_at: u64,
    /// The last level that outlasted the bouncing.
    settled_level: bool,
    settles_at: Option<u64>,
    burst_start: u64,
    burst_length: u32,
    rests_until: Option<u64>,
}

impl Watch {
    const NONE: Self = Self {
        wants_rising: false,
        wants_falling: false,
        debounce_microseconds: 0,
        level: false,
        changed_at: 0,
        settled_level: false,
        settles_at: None,
        burst_start: 0,
        burst_length: 0,
        rests_until: None,
    };
}

/// Each `now` is in microseconds. After any call, ask for [`Self::next_look`] again.
pub struct Edges {
    watched: u32,
    watches: [Watch; PINS as usize],
    queue: Ring<PinEvent, QUEUE_LENGTH>,
    lost: usize,
    has_news: bool,
}

fn members(mut pins: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let pin = (pins != 0).then(|| pins.trailing_zeros() as usize)?;
        pins &= pins - 1;
        Some(pin)
    })
}

fn has(pins: u32, pin: usize) -> bool {
    pins >> pin & 1 == 1
}

impl Edges {
    pub const fn empty() -> Self {
        Self {
            watched: 0,
            watches: [Watch::NONE; _],
            queue: Ring::new(PinEvent { pin: 0, level: false, microseconds: 0 }),
            lost: 0,
            has_news: false,
        }
    }

    pub fn is_watching(&self, pin: u8) -> bool {
        pin < PINS && has(self.watched, pin.into())
    }

    /// `pin` must be below [`PINS`].
    pub fn watch(
        &mut self,
        detector: &mut impl Detector,
        pin: u8,
        edge: Edge,
        debounce_microseconds: u64,
    ) {
        self.unwatch(detector, pin);
        // The level comes first. If it changes before the detector is on, the next look finds it.
        let level = has(detector.levels(), pin.into());
        self.watches[usize::from(pin)] = Watch {
            wants_rising: edge != Edge::Falling,
            wants_falling: edge != Edge::Rising,
            debounce_microseconds,
            level,
            settled_level: level,
            ..Watch::NONE
        };
        self.watched |= 1 << pin;
        self.enable(detector);
    }

    pub fn unwatch(&mut self, detector: &mut impl Detector, pin: u8) {
        if self.is_watching(pin) {
            self.watched &= !(1 << pin);
            self.enable(detector);
            detector.clear_flags(1 << pin);
            self.queue.retain(|event| event.pin != pin);
        }
    }

    pub fn take(&mut self) -> Option<PinEvent> {
        self.queue.pop()
    }

    pub fn take_lost(&mut self) -> usize {
        core::mem::take(&mut self.lost)
    }

    /// Whether an event has been queued or lost since the last call.
    pub fn take_news(&mut self) -> bool {
        core::mem::take(&mut self.has_news)
    }

    /// When [`Self::look`] must be called, even if no edge comes.
    pub fn next_look(&self) -> Option<u64> {
        let watches = members(self.watched).map(|pin| &self.watches[pin]);
        watches.filter_map(|watch| watch.rests_until.or(watch.settles_at)).min()
    }

    /// For the detector's interrupt.
    pub fn on_interrupt(&mut self, detector: &mut impl Detector, now: u64) {
        for pin in members(self.look(detector, now)) {
            let watch = &mut self.watches[pin];
            if now >= watch.burst_start + BURST_MICROSECONDS {
                (watch.burst_start, watch.burst_length) = (now, 0);
            }
            watch.burst_length += 1;
            if watch.burst_length == LONGEST_BURST {
                watch.rests_until = Some(now + BURST_MICROSECONDS);
                // To a debounced pin, all that it will miss is bouncing.
                if watch.debounce_microseconds == 0 {
                    self.lose_one();
                }
                self.enable(detector);
            }
        }
    }

    /// Catches up with the pins and with the time. Gives the watched pins that were flagged.
    pub fn look(&mut self, detector: &mut impl Detector, now: u64) -> u32 {
        for pin in members(self.watched) {
            match self.watches[pin].rests_until {
                Some(end) if now >= end => self.end_rest(detector, pin, now),
                Some(_) => {}
                None => self.settle_if_due(pin, now),
            }
        }

        let flagged = detector.flags();
        detector.clear_flags(flagged);
        let levels = detector.levels();
        // These have moved again, before or after the levels were read. They will interrupt again.
        let in_doubt = detector.flags();
        for pin in members(self.watched) {
            if has(flagged, pin) {
                self.note_edge(pin, now);
            }
            if !has(in_doubt, pin) && has(levels, pin) != self.watches[pin].level {
                self.note_edge(pin, now);
            }
        }
        flagged & self.watched
    }

    fn enable(&self, detector: &mut impl Detector) {
        let awake = members(self.watched).filter(|&pin| self.watches[pin].rests_until.is_none());
        detector.enable(awake.map(|pin| 1 << pin).sum());
    }

    fn end_rest(&mut self, detector: &mut impl Detector, pin: usize, now: u64) {
        let watch = &mut self.watches[pin];
        watch.rests_until = None;
        // It may have bounced until now.
        watch.settles_at = Some(now.saturating_add(watch.debounce_microseconds));
        self.enable(detector);
    }

    fn note_edge(&mut self, pin: usize, now: u64) {
        let watch = &mut self.watches[pin];
        watch.level = !watch.level;
        watch.changed_at = now;
        watch.settles_at = Some(now.saturating_add(watch.debounce_microseconds));
        self.settle_if_due(pin, now);
    }

    fn settle_if_due(&mut self, pin: usize, now: u64) {
        let watch = &mut self.watches[pin];
        if watch.settles_at.take_if(|time| now >= *time).is_none() {
            return;
        }
        let is_new = core::mem::replace(&mut watch.settled_level, watch.level) != watch.level;
        let is_wanted = if watch.level { watch.wants_rising } else { watch.wants_falling };
        if is_new && is_wanted {
            let event =
                PinEvent { pin: pin as u8, level: watch.level, microseconds: watch.changed_at };
            self.report(event);
        }
    }

    fn report(&mut self, event: PinEvent) {
        if self.queue.is_full() {
            return self.lose_one();
        }
        self.queue.push(event);
        self.has_news = true;
    }

    fn lose_one(&mut self) {
        self.lost = self.lost.saturating_add(1);
        self.has_news = true;
    }
}
