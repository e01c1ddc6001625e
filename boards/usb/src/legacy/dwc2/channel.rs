//! One use of the controller's channel: a token, a packet and a handshake.

use super::{Controller, registers::*};
use crate::legacy::{Endpoint, Error, Hardware, MILLISECOND, Result, Speed};

/// Data packets are marked 0 and 1 in turn, so that a repeated one is noticed (section 8.6).
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Toggle {
    Data0,
    Data1,
}

impl Toggle {
    pub fn flip(&mut self) {
        *self = if *self == Self::Data0 { Self::Data1 } else { Self::Data0 };
    }
}

#[derive(Clone, Copy)]
pub enum Packet<'a> {
    Setup(&'a [u8; 8]),
    Out(Toggle, &'a [u8]),
    In(Toggle),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Unsplit,
    StartSplit,
    CompleteSplit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    /// For an inward packet, this many bytes are in the buffer.
    Done(usize),
    /// The hub has taken the first half of a split.
    Accepted,
    /// The hub has not yet heard from the device.
    NotYet,
    /// The device has nothing to give, or no room to take.
    NotReady,
}

impl<H: Hardware> Controller<H> {
    /// On a high-speed bus this counts microframes, eight to a frame.
    fn frame(&mut self) -> u32 {
        self.get(FRAME).read(FRAME::NUMBER)
    }

    /// An unsplit poll is served in the frame after this one, and all else at once.
    pub(super) async fn exchange(
        &mut self,
        endpoint: &Endpoint,
        packet: Packet<'_>,
        phase: Phase,
    ) -> Result<Answer> {
        // The controller itself repeats an unsplit control packet until the device is ready.
        let is_repeated = endpoint.number == 0 && phase == Phase::Unsplit;
        let limit = if is_repeated { 500 * MILLISECOND } else { 10 * MILLISECOND };
        let has_halted = |usb: &mut Self| usb.get(OUTCOME).is_set(OUTCOME::HALTED);

        self.launch(endpoint, packet, phase);
        if self.wait_for(limit, has_halted).await.is_err() {
            self.change(CHANNEL, CHANNEL::DISABLE::SET + CHANNEL::ENABLE::SET);
            self.wait_for(10 * MILLISECOND, has_halted).await?;
            return Err(Error::Failed);
        }

        let outcome = self.get(OUTCOME);
        if outcome.is_set(OUTCOME::DONE) {
            let unused = self.get(SIZE).read(SIZE::BYTES) as usize;
            Ok(Answer::Done(endpoint.packet_size.saturating_sub(unused)))
        } else if outcome.is_set(OUTCOME::STALL) {
            Err(Error::Refused)
        } else if outcome.is_set(OUTCOME::NAK) || outcome.is_set(OUTCOME::WRONG_TOGGLE) {
            Ok(Answer::NotReady)
        } else if outcome.is_set(OUTCOME::NOT_YET) {
            Ok(Answer::NotYet)
        } else if outcome.is_set(OUTCOME::ACK) && phase != Phase::Unsplit {
            Ok(Answer::Accepted)
        } else {
            Err(Error::Failed)
        }
    }

    fn launch(&mut self, endpoint: &Endpoint, packet: Packet, phase: Phase) {
        let pid = |toggle| match toggle {
            Toggle::Data0 => SIZE::PID::Data0,
            Toggle::Data1 => SIZE::PID::Data1,
        };
        let (pid, data, bytes) = match packet {
            Packet::Setup(data) => (SIZE::PID::Setup, &data[..], data.len()),
            Packet::Out(toggle, data) => (pid(toggle), data, data.len()),
            Packet::In(toggle) => (pid(toggle), &[][..], endpoint.packet_size),
        };
        let address = self.hardware.store_packet(data);
        self.set(OUTCOME, u32::MAX);
        self.set(SIZE, pid + SIZE::PACKETS.val(1) + SIZE::BYTES.val(bytes as u32));
        self.set(BUFFER_ADDRESS, address);

        let split = endpoint.translator.map_or(SPLIT::ENABLE::CLEAR, |socket| {
            SPLIT::ENABLE::SET
                + SPLIT::HUB.val(socket.hub_address.into())
                + SPLIT::PORT.val(socket.port.into())
                + SPLIT::PART::Whole
                + SPLIT::COMPLETE.val((phase == Phase::CompleteSplit).into())
        });
        self.set(SPLIT, split);

        // `split.rs` says why a split poll is not periodic.
        let kind = if endpoint.number == 0 || phase != Phase::Unsplit {
            CHANNEL::KIND::Control
        } else {
            CHANNEL::KIND::Interrupt + CHANNEL::ODD_FRAME.val((self.frame() + 1) % 2)
        };
        self.set(
            CHANNEL,
            kind + CHANNEL::ADDRESS.val(endpoint.address.into())
                + CHANNEL::ENDPOINT.val(endpoint.number.into())
                + CHANNEL::PACKET_SIZE.val(endpoint.packet_size as u32)
                + CHANNEL::INWARD.val(matches!(packet, Packet::In(_)).into())
                + CHANNEL::LOW_SPEED.val((endpoint.speed == Speed::Low).into())
                + CHANNEL::PACKETS_A_FRAME.val(1)
                + CHANNEL::ENABLE::SET,
        );
    }
}
