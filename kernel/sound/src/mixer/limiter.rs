//! Turns the sum down while it is too loud for 16 bits, since cutting off its peaks would crackle.
//! A sum that fits is left exactly as it is.

use scute_hal::sound::Frame;

use crate::Sum;

const ONE: i64 = 1 << 16;
const LOUDEST: i64 = 1 << 15;
/// With each frame. From half, it recovers in about a sixth of a second.
const RECOVERY: i64 = 4;

#[derive(Default)]
pub struct Limiter {
    /// How far it is turned down, as a fraction of [`ONE`].
    cut: i64,
}

impl Limiter {
    pub fn apply(&mut self, sums: &[Sum], frames: &mut [Frame]) {
        let peak = sums.as_flattened().iter().map(|sum| sum.unsigned_abs()).max().unwrap_or(0);
        let least_cut = ONE - LOUDEST * ONE / LOUDEST.max(peak.into());
        self.cut = least_cut.max(self.cut - RECOVERY * sums.len() as i64);
        let gain = ONE - self.cut;
        for (sample, &sum) in frames.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
            *sample = ((i64::from(sum) * gain) >> 16).min(i16::MAX.into()) as i16;
        }
    }
}
