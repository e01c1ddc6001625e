//! One note, sounding.

use scute_hal::sound::RATE;

use super::{
    Instrument, MILLISECOND,
    wave::{FULL, Oscillator, Ramp},
};
use crate::Sum;

/// The key is let go this long before a note's time is up, so that two of one pitch are heard
/// apart. A plain wave's release fits in it exactly.
const GAP: u32 = 10 * MILLISECOND;
/// One note at its loudest takes half of what a sample can hold.
const LOUDEST: f32 = (1 << 29) as f32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Note {
    pub length: u32,
    /// At its start and at its end. It slides from one to the other.
    pub hertz: [f32; 2],
    pub instrument: Instrument,
    /// On the left and on the right, from 0 to 1.
    pub volumes: [f32; 2],
}

#[derive(Clone, Copy)]
pub struct Voice {
    note: Note,
    /// The frames to go before it starts.
    delay: usize,
    age: u32,
    /// How long its key is down.
    held: u32,
    oscillator: Oscillator,
}

impl Voice {
    pub fn new(mut note: Note, delay: usize, seed: u32) -> Self {
        let gap = GAP.min(note.length / 2);
        let release = &mut note.instrument.envelope.release;
        if *release <= GAP {
            *release = gap.min(*release);
        }
        Self { note, delay, age: 0, held: note.length - gap, oscillator: Oscillator::new(seed) }
    }

    pub fn frames_left(&self) -> u32 {
        (self.held + self.note.instrument.envelope.release).saturating_sub(self.age)
    }

    pub fn let_go(&mut self) {
        self.held = self.held.min(self.age);
    }

    /// Lets time pass unheard.
    pub fn skip(&mut self, frames: u64) {
        self.age += frames.min(self.frames_left().into()) as u32;
    }

    /// Adds its next frames to `sums`, which are few: pitch and loudness are worked out once for
    /// them all. `gains` are those of the sound that it is part of, before and after these frames.
    pub fn add(&mut self, gains: [f32; 2], sums: &mut [Sum]) {
        let start = core::mem::take(&mut self.delay).min(sums.len());
        let count = (sums.len() - start).min(self.frames_left() as usize);
        if count == 0 {
            return;
        }
        let Instrument { wave, envelope } = self.note.instrument;
        let level = envelope.level(self.age, self.held);
        let first = level * gains[0] * LOUDEST;
        let last = envelope.level(self.age + count as u32, self.held) * gains[1] * LOUDEST;
        let ramp = Ramp {
            gains: self.note.volumes.map(|volume| (first * volume) as i32),
            slopes: self.note.volumes.map(|volume| ((last - first) * volume / count as f32) as i32),
        };
        let step = (self.hertz() * ((1u64 << 32) as f32 / RATE as f32)) as u32;
        let brightness = (level * FULL as f32) as i32;
        self.oscillator.add(wave, step, brightness, ramp, &mut sums[start..start + count]);
        self.age += count as u32;
    }

    /// A slide takes as long over each octave.
    fn hertz(&self) -> f32 {
        let [first, last] = self.note.hertz;
        if first == last {
            return first;
        }
        let progress = (self.age as f32 / self.note.length as f32).min(1.0);
        first * libm::powf(last / first, progress)
    }
}
