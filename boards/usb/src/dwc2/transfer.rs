//! Control, bulk and interrupt transfers, with as many tries as they take (section 8.5).

use alloc::vec::Vec;

use super::{
    BUFFER_SIZE,
    controller::Controller,
    exchange::{Answer, Ending, Packets, Phase, Target, Toggle},
    split::TRIES,
};
use crate::{Error, MILLISECOND, Request, Result, descriptor::Kind, host::Speed, lock::Turn};

const CONTROL_PATIENCE: u64 = 500 * MILLISECOND;
/// Each poll costs the CPU some steps, so an idle endpoint gets no more than one in this time.
const SHORTEST_IDLE_PERIOD: u64 = 8 * MILLISECOND;
/// The most that a channel can count.
const MOST_PACKETS: usize = 1023;

impl Controller {
    pub async fn ask(&self, target: &Target, request: Request, length: usize) -> Result<Vec<u8>> {
        let _turn = self.turn_at_hub(target).await;
        self.advance(target, Packets::Setup(&request.setup(length))).await?;
        let reply = self.receive(target, &mut Toggle::Data1, length).await?;
        self.send(target, &mut Toggle::Data1, &[]).await?;
        Ok(reply)
    }

    pub async fn tell(&self, target: &Target, request: Request, data: &[u8]) -> Result<()> {
        let _turn = self.turn_at_hub(target).await;
        self.advance(target, Packets::Setup(&request.setup(data.len()))).await?;
        if !data.is_empty() {
            self.send(target, &mut Toggle::Data1, data).await?;
        }
        self.advance(target, Packets::In(Toggle::Data1, 1)).await.map(drop)
    }

    async fn turn_at_hub(&self, target: &Target) -> Option<Turn<'_>> {
        let translates =
            target.place.speed == Speed::High && self.hubs.borrow().contains(&target.device);
        if translates { Some(self.requesting.take().await) } else { None }
    }

    pub async fn receive(
        &self,
        target: &Target,
        toggle: &mut Toggle,
        length: usize,
    ) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            let count = (length - bytes.len()).div_ceil(target.packet_size());
            let count = count.clamp(1, packets_at_once(target));
            let answer = self.advance(target, Packets::In(*toggle, count)).await?;
            *toggle = toggle.after(answer.packets);
            bytes.extend(&answer.received);
            let was_short = answer.received.len() < answer.packets * target.packet_size();
            if was_short || bytes.len() >= length {
                bytes.truncate(length);
                return Ok(bytes);
            }
        }
    }

    pub async fn send(&self, target: &Target, toggle: &mut Toggle, mut data: &[u8]) -> Result<()> {
        loop {
            let part = &data[..data.len().min(packets_at_once(target) * target.packet_size())];
            let answer = self.advance(target, Packets::Out(*toggle, part)).await?;
            *toggle = toggle.after(answer.packets);
            data = &data[part.len().min(answer.packets * target.packet_size())..];
            if data.is_empty() {
                return Ok(());
            }
        }
    }

    /// Tries until at least one of the packets has got through.
    async fn advance(&self, target: &Target, packets: Packets<'_>) -> Result<Answer> {
        let is_control = target.endpoint.kind == Kind::Control;
        let deadline = self.timer.now() + CONTROL_PATIENCE;
        let mut failures = 0;
        loop {
            let answer = match target.place.translator {
                Some(socket) => self.split(socket.hub, target, packets).await,
                None => self.exchange(target, packets, Phase::Unsplit).await,
            };
            match answer.ending {
                Ending::Stalled => return Err(Error::Refused),
                _ if answer.packets > 0 => return Ok(answer),
                Ending::Spoilt => failures += 1,
                _ => failures = 0,
            }
            if failures == TRIES || is_control && self.timer.now() >= deadline {
                return Err(Error::Failed);
            } else if target.endpoint.kind == Kind::Interrupt && failures == 0 {
                self.await_next_poll(target).await;
            } else {
                self.timer.sleep(MILLISECOND).await;
            }
        }
    }

    /// Periods are made powers of two, so that the polls of different endpoints share their steps.
    pub async fn await_next_poll(&self, target: &Target) {
        let period = target.endpoint.period(target.place.speed).max(SHORTEST_IDLE_PERIOD);
        let period = MILLISECOND << (period / MILLISECOND).ilog2().min(8);
        self.timer.sleep_until((self.timer.now() + 1).next_multiple_of(period)).await;
    }
}

/// A channel can carry on by itself only with bulk packets that need no split.
fn packets_at_once(target: &Target) -> usize {
    match (target.endpoint.kind, target.place.translator) {
        (Kind::Bulk, None) => (BUFFER_SIZE / target.packet_size()).min(MOST_PACKETS),
        _ => 1,
    }
}
