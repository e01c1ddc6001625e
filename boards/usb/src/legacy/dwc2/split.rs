//! Split transactions, by which a high-speed hub changes speed for a slower device.
//!
//! A start-split gives the hub the work, the hub does it slowly on its own port, and a
//! complete-split fetches the result (sections 11.14 to 11.17).
//!
//! Every split is sent as a control transaction, even the poll of a keyboard, which cannot tell
//! the difference. A hub forgets a periodic result within a microframe or two, but keeps a control
//! result until it is fetched, so a late step loses no key. The price is that a result which is
//! given up on must be cleared away: a hub may have room for only two.

use super::{
    Controller,
    channel::{Answer, Packet, Phase, Toggle},
    transaction::TRIES,
};
use crate::legacy::{Endpoint, Error, Hardware, PACKET_SIZE, Result, Speed, control::Request};

const MICROFRAME: u64 = 125;
const CLEAR_TT_BUFFER: Request = Request(0x23, 8);
/// A hub uses one translator for all its ports until it is told otherwise, which it never is.
const ONLY_TRANSLATOR: u8 = 1;

impl<H: Hardware> Controller<H> {
    pub(super) async fn split(
        &mut self,
        endpoint: &Endpoint,
        packet: Packet<'_>,
        deadline: u64,
    ) -> Result<Answer> {
        if let Some(earlier) = self.uncleared.filter(|it| hub_of(it) == hub_of(endpoint)) {
            self.clear_from_hub(earlier).await?;
        }
        let answer = self.both_halves(endpoint, packet, deadline).await;
        if answer == Err(Error::Failed) {
            self.clear_from_hub(*endpoint).await?;
        }
        answer
    }

    async fn both_halves(
        &mut self,
        endpoint: &Endpoint,
        packet: Packet<'_>,
        deadline: u64,
    ) -> Result<Answer> {
        if self.insist(endpoint, packet, Phase::StartSplit).await? != Answer::Accepted {
            return Ok(Answer::NotReady);
        }
        loop {
            self.sleep(2 * MICROFRAME).await;
            let is_last_chance = self.now() >= deadline;
            match self.insist(endpoint, packet, Phase::CompleteSplit).await? {
                Answer::NotYet | Answer::Accepted if is_last_chance => return Err(Error::Failed),
                Answer::NotYet | Answer::Accepted => {}
                answer => return Ok(answer),
            }
        }
    }

    /// One exchange, repeated if noise spoils it.
    async fn insist(
        &mut self,
        endpoint: &Endpoint,
        packet: Packet<'_>,
        phase: Phase,
    ) -> Result<Answer> {
        for _ in 0..TRIES {
            match self.exchange(endpoint, packet, phase).await {
                Err(Error::Failed) => self.sleep(MICROFRAME).await,
                answer => return answer,
            }
        }
        Err(Error::Failed)
    }

    /// If the hub cannot be reached now, this is tried again before its next split.
    async fn clear_from_hub(&mut self, endpoint: Endpoint) -> Result<()> {
        let outcome = self.send_clear_requests(&endpoint).await;
        // A hub that refuses will always refuse.
        let has_failed = outcome == Err(Error::Failed);
        self.uncleared = has_failed.then_some(endpoint);
        if has_failed { outcome } else { Ok(()) }
    }

    /// Section 11.24.2.3. It cannot use `tell`, which would make the future contain itself.
    async fn send_clear_requests(&mut self, endpoint: &Endpoint) -> Result<()> {
        const INWARD: u16 = 1 << 15;
        const OUTWARD: u16 = 0;
        let Some(address) = hub_of(endpoint) else { return Ok(()) };
        let hub = Endpoint {
            address,
            number: 0,
            packet_size: PACKET_SIZE,
            speed: Speed::High,
            translator: None,
        };
        let directions: &[u16] = if endpoint.number == 0 { &[INWARD, OUTWARD] } else { &[INWARD] };
        for direction in directions {
            let buffer = direction | u16::from(endpoint.address) << 4 | u16::from(endpoint.number);
            let setup = CLEAR_TT_BUFFER.setup(buffer, ONLY_TRANSLATOR, 0);
            self.insist(&hub, Packet::Setup(&setup), Phase::Unsplit).await?;
            self.insist(&hub, Packet::In(Toggle::Data1), Phase::Unsplit).await?;
        }
        Ok(())
    }
}

fn hub_of(endpoint: &Endpoint) -> Option<u8> {
    endpoint.translator.map(|socket| socket.hub_address)
}
