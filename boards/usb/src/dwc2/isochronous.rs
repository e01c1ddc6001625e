//! Isochronous transfers: a packet in each period, with no handshake and no second try.
//!
//! A hub that changes speed takes an outward packet in parts, one in each microframe, and sends
//! them on as it gets them (section 11.21). Inward packets cannot be split by this driver.

use alloc::vec::Vec;

use super::{
    controller::{Controller, FRAME_NUMBERS},
    exchange::{Ending, Packets, Phase, Target, Toggle},
    registers::SPLIT,
};
use crate::{Error, Result, host::Transfer};

/// What full speed carries in one microframe.
const LONGEST_PART: usize = 188;
/// The parts of a packet must all be sent within these first microframes of their frame.
const MICROFRAMES_FOR_PARTS: u64 = 6;
/// With only the timer to go by, lost time is made up to this many periods.
const MOST_ARREARS: u64 = 8;

/// When the next packet is due: as a frame number, or if those keep no time, as a time.
#[derive(Default)]
pub struct Pace(Option<u64>);

impl Controller {
    pub async fn isochronous(
        &self,
        target: &Target,
        pace: &mut Pace,
        transfer: &Transfer,
    ) -> Result<Vec<u8>> {
        let packet = match (transfer, target.place.translator) {
            (Transfer::Out(data), _) if data.len() > target.packet_size() => {
                return Err(Error::Failed);
            }
            (Transfer::Out(data), Some(_)) => return self.send_in_parts(target, pace, data).await,
            (Transfer::Out(data), None) => Packets::Out(Toggle::Data0, data),
            (_, None) => Packets::In(Toggle::Data0, 1),
            (_, Some(_)) => return Err(Error::Unusable("it cannot send through a faster hub")),
        };
        self.await_period(target, pace, u64::MAX).await;
        let answer = self.exchange(target, packet, Phase::Unsplit).await;
        if answer.ending == Ending::Done { Ok(answer.received) } else { Err(Error::Failed) }
    }

    async fn send_in_parts(
        &self,
        target: &Target,
        pace: &mut Pace,
        data: &[u8],
    ) -> Result<Vec<u8>> {
        let count = data.len().div_ceil(LONGEST_PART).max(1);
        self.await_period(target, pace, MICROFRAMES_FOR_PARTS.saturating_sub(count as u64)).await;
        for index in 0..count {
            let position = match (index == 0, index + 1 == count) {
                (true, true) => SPLIT::PART::Whole,
                (true, false) => SPLIT::PART::Beginning,
                (false, false) => SPLIT::PART::Middle,
                (false, true) => SPLIT::PART::End,
            };
            let part = data.chunks(LONGEST_PART).nth(index).unwrap_or_default();
            let part = Packets::Out(Toggle::Data0, part);
            let answer = self.exchange(target, part, Phase::PartOfSplit(position)).await;
            if !matches!(answer.ending, Ending::Done | Ending::Accepted) {
                return Err(Error::Failed);
            }
        }
        Ok(Vec::new())
    }

    /// Returns when the next frame starts a period that has had no packet, or is no more than
    /// `leeway` frames into one.
    async fn await_period(&self, target: &Target, pace: &mut Pace, leeway: u64) {
        let period = target.endpoint.period(target.place.speed);
        let Some(frame_length) = self.frame_length.get() else {
            let earliest = self.timer.now().saturating_sub(MOST_ARREARS * period);
            let due = pace.0.map_or(self.timer.now(), |due| due.max(earliest));
            pace.0 = Some(due + period);
            return self.timer.sleep_until(due).await;
        };
        let frames = (period / frame_length).clamp(1, FRAME_NUMBERS / 2);
        loop {
            let next = (self.frame() + 1) % FRAME_NUMBERS;
            let into_period = next % frames;
            let following_period = (next - into_period + frames) % FRAME_NUMBERS;
            if into_period <= leeway && pace.0 != Some(following_period) {
                pace.0 = Some(following_period);
                return;
            }
            // How much of this frame has gone is not known, so the last one is crept up on.
            let whole_frames = frames - into_period - 1;
            self.timer.sleep(whole_frames * frame_length + frame_length / 2).await;
        }
    }
}
