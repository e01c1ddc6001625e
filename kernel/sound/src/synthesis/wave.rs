//! The shapes of waves.
//!
//! A *phase* is a place in one cycle, as a fraction of 2³², so it wraps round by itself. Samples
//! are fractions of [`FULL`].

use core::array;

use crate::Sum;

pub const FULL: i32 = 1 << 15;
const QUARTER: u32 = 1 << 30;
const HALF: u32 = 1 << 31;
/// Noise takes a new level this many times in a cycle, so that its pitches are like the others'.
const NOISE_STEPS: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wave {
    Square,
    /// High for a quarter of its cycle.
    Pulse,
    Triangle,
    Saw,
    Sine,
    Noise,
    /// Four harmonics.
    Organ,
    /// A sine that bends its own phase, as in an electric piano.
    Tine,
    /// A sine whose phase is bent by another, which is not one of its harmonics.
    Bell,
}

/// The loudness of each side, as a fraction of 2³⁰, and its change with each frame.
pub struct Ramp {
    pub gains: [i32; 2],
    pub slopes: [i32; 2],
}

#[derive(Clone, Copy)]
pub struct Oscillator {
    phase: u32,
    /// That of a bell's second sine.
    other_phase: u32,
    /// Never zero.
    noise: u32,
}

impl Oscillator {
    pub fn new(seed: u32) -> Self {
        Self { phase: 0, other_phase: 0, noise: seed.wrapping_mul(0x9e37_79b9) | 1 }
    }

    /// Adds a wave to `sums`. `step` is the change of phase with each frame. `brightness`, from 0 to
    /// [`FULL`], is how far a tine or a bell is bent.
    pub fn add(&mut self, wave: Wave, step: u32, brightness: i32, ramp: Ramp, sums: &mut [Sum]) {
        let Self { phase, other_phase, noise } = self;
        let run = Run { phase, step, ramp, sums };
        // The harsh waves are made smaller, so that all seem about as loud.
        match wave {
            Wave::Square => {
                run.add(|at| (saw(at.wrapping_add(HALF), step) - saw(at, step)) * 5 / 8)
            }
            Wave::Pulse => {
                run.add(|at| (saw(at.wrapping_sub(QUARTER), step) - saw(at, step)) * 5 / 8)
            }
            Wave::Triangle => run.add(triangle),
            Wave::Saw => run.add(|at| saw(at, step) * 7 / 8),
            Wave::Sine => run.add(sine),
            Wave::Noise => run.add(|at| {
                if at.wrapping_mul(NOISE_STEPS) < step.saturating_mul(NOISE_STEPS) {
                    *noise = xorshift(*noise);
                }
                *noise as i32 >> 16
            }),
            Wave::Organ => {
                // A harmonic above half the rate would come out as some other pitch.
                let weights: [i32; 4] = array::from_fn(|index| {
                    if step < HALF / (index as u32 + 1) { [8, 5, 3, 2][index] } else { 0 }
                });
                run.add(|at| {
                    let harmonics = (1..).zip(weights);
                    harmonics.map(|(n, weight)| sine(at.wrapping_mul(n)) * weight).sum::<i32>() / 14
                });
            }
            Wave::Tine => {
                run.add(|at| sine(at.wrapping_add_signed(sine(at) * (brightness * 5 / 8))))
            }
            Wave::Bell => run.add(|at| {
                *other_phase = other_phase.wrapping_add((step / 2).wrapping_mul(7));
                sine(at.wrapping_add_signed(sine(*other_phase) * brightness))
            }),
        }
    }
}

/// The loop that every wave shares. It is compiled anew for each.
struct Run<'a> {
    phase: &'a mut u32,
    step: u32,
    ramp: Ramp,
    sums: &'a mut [Sum],
}

impl Run<'_> {
    fn add(self, mut shape: impl FnMut(u32) -> i32) {
        let Ramp { mut gains, slopes } = self.ramp;
        let mut phase = *self.phase;
        for sum in self.sums {
            let sample = shape(phase);
            phase = phase.wrapping_add(self.step);
            for side in 0..2 {
                sum[side] += (sample * (gains[side] >> 15)) >> 15;
                gains[side] += slopes[side];
            }
        }
        *self.phase = phase;
    }
}

#[inline]
fn triangle(phase: u32) -> i32 {
    let from_peak = phase.wrapping_sub(QUARTER) as i32;
    FULL - (from_peak.unsigned_abs() >> 15) as i32
}

/// A triangle, rounded by a polynomial that is right to about one part in 10,000.
#[inline]
fn sine(phase: u32) -> i32 {
    const TERMS: [i32; 3] = [51_463, 21_077, 2_382];
    let x = triangle(phase);
    let square = (x * x) >> 15;
    let inner = TERMS[1] - ((TERMS[2] * square) >> 15);
    (x * (TERMS[0] - ((inner * square) >> 15))) >> 15
}

/// The sample on each side of its jump is pulled towards the middle, the more the nearer it is.
/// A jump that could only fall on a sample would add false pitches to a high note.
#[inline]
fn saw(phase: u32, step: u32) -> i32 {
    let rounding = |distance: u32| {
        let nearness = FULL - ((u64::from(distance) << 15) / u64::from(step)) as i32;
        (nearness * nearness) >> 15
    };
    let slope = (phase >> 16) as i32 - FULL;
    if phase < step {
        slope + rounding(phase)
    } else if phase.wrapping_neg() < step {
        slope - rounding(phase.wrapping_neg())
    } else {
        slope
    }
}

#[inline]
fn xorshift(mut bits: u32) -> u32 {
    bits ^= bits << 13;
    bits ^= bits >> 17;
    bits ^ bits << 5
}
