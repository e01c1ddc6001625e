//! Getting one packet to or from a device, with as many tries as that takes.

use super::{
    Controller,
    channel::{Answer, Packet, Phase, Toggle},
};
use crate::legacy::{Endpoint, Error, Hardware, MILLISECOND, Result};

const CONTROL_PATIENCE: u64 = 500 * MILLISECOND;
/// Far longer than a hub needs, but other keyboards are waiting.
const POLL_PATIENCE: u64 = 50 * MILLISECOND;
/// Noise can spoil any packet, so the specification allows each three tries.
pub(super) const TRIES: u32 = 3;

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
            match self.transact(endpoint, packet, deadline).await {
                Ok(Answer::Done(length)) => return Ok(length),
                Err(Error::Refused) => return Err(Error::Refused),
                Err(Error::Failed) => failures += 1,
                Ok(_) => {}
            }
            self.sleep(MILLISECOND).await;
        }
        Err(Error::Failed)
    }

    /// Asks an interrupt endpoint for a packet, and returns its length if there is one.
    pub async fn poll(&mut self, endpoint: &Endpoint, toggle: Toggle) -> Result<Option<usize>> {
        let deadline = self.now() + POLL_PATIENCE;
        match self.transact(endpoint, Packet::In(toggle), deadline).await? {
            Answer::Done(length) => Ok(Some(length)),
            Answer::NotReady => Ok(None),
            Answer::Accepted | Answer::NotYet => Err(Error::Failed),
        }
    }

    async fn transact(
        &mut self,
        endpoint: &Endpoint,
        packet: Packet<'_>,
        deadline: u64,
    ) -> Result<Answer> {
        match endpoint.translator {
            None => self.exchange(endpoint, packet, Phase::Unsplit).await,
            Some(_) => self.split(endpoint, packet, deadline).await,
        }
    }
}
