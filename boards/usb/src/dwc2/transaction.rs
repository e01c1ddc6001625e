//! Getting one packet to or from a device, split in two if a hub must change speed for it.
//!
//! A start-split gives the hub the work, the hub does it slowly on its own port, and a
//! complete-split fetches the result (sections 11.14 to 11.20).

use super::{
    Controller,
    channel::{Answer, Packet, Phase, Toggle},
};
use crate::{Endpoint, Error, Hardware, MILLISECOND, Result};

const MICROFRAME: u64 = 125;
const CONTROL_PATIENCE: u64 = 500 * MILLISECOND;
/// Noise can spoil any packet, so the specification allows each three tries.
const TRIES: u32 = 3;

impl<H: Hardware> Controller<H> {
    /// Moves one packet of a control request, and returns the length of an inward one.
    pub async fn control_packet(
        &mut self,
        endpoint: &Endpoint,
        packet: Packet<'_>,
    ) -> Result<usize> {
        let deadline = self.now() + CONTROL_PATIENCE;
        let mut failures = 0;
        while failures < TRIES && self.now() < deadline {
            let answer = match endpoint.translator {
                None => self.exchange(endpoint, packet, Phase::Unsplit).await,
                Some(_) => self.control_split(endpoint, packet, deadline).await,
            };
            match answer {
                Ok(Answer::Done(length)) => return Ok(length),
                Err(Error::Refused) => return Err(Error::Refused),
                Err(Error::Failed) => failures += 1,
                Ok(_) => {}
            }
            self.sleep(MILLISECOND).await;
        }
        Err(Error::Failed)
    }

    /// The hub keeps a control result until it is fetched, so there is no hurry.
    async fn control_split(
        &mut self,
        endpoint: &Endpoint,
        packet: Packet<'_>,
        deadline: u64,
    ) -> Result<Answer> {
        if self.exchange(endpoint, packet, Phase::StartSplit).await? != Answer::Accepted {
            return Ok(Answer::NotReady);
        }
        let mut failures = 0;
        while failures < TRIES && self.now() < deadline {
            self.sleep(2 * MICROFRAME).await;
            match self.exchange(endpoint, packet, Phase::CompleteSplit).await {
                Ok(Answer::NotYet | Answer::Accepted) => {}
                Err(Error::Failed) => failures += 1,
                result => return result,
            }
        }
        Err(Error::Failed)
    }

    /// Asks an interrupt endpoint for a packet, and returns its length if there is one.
    pub async fn poll(&mut self, endpoint: &Endpoint, toggle: Toggle) -> Result<Option<usize>> {
        let answer = match endpoint.translator {
            None => self.exchange(endpoint, Packet::In(toggle), Phase::Unsplit).await?,
            Some(_) => self.periodic_split(endpoint, Packet::In(toggle)).await?,
        };
        match answer {
            Answer::Done(length) => Ok(Some(length)),
            Answer::NotReady => Ok(None),
            Answer::Accepted | Answer::NotYet => Err(Error::Failed),
        }
    }

    /// The hub soon forgets a periodic result. After a start in microframe n, it must be asked
    /// for in n + 2, n + 3 and n + 4 (section 11.18.4).
    async fn periodic_split(&mut self, endpoint: &Endpoint, packet: Packet<'_>) -> Result<Answer> {
        // A start in the first half of a frame has all its completions in the same frame.
        self.wait_for(2 * MILLISECOND, |usb| (usb.frame() + 1) % 8 < 4).await?;
        if self.exchange(endpoint, packet, Phase::StartSplit).await? != Answer::Accepted {
            return Err(Error::Failed);
        }
        let start = self.frame();
        self.wait_for(2 * MILLISECOND, |usb| usb.frame() != start).await?;
        for _ in 0..3 {
            match self.exchange(endpoint, packet, Phase::CompleteSplit).await? {
                Answer::NotYet | Answer::Accepted => {}
                answer => return Ok(answer),
            }
        }
        Err(Error::Failed)
    }
}
