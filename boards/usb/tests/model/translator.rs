//! The transaction translator of a high-speed hub (sections 11.17 and 11.18).

use crate::{
    bus::Transaction,
    device::{Reply, Token},
};

/// The fewest that a hub may have.
const BUFFERS: usize = 2;

/// What a start-split has left for its complete-split.
struct Buffer {
    /// In the form in which Clear_TT_Buffer names it.
    name: u16,
    reply: Reply,
    /// The microframe of the start-split.
    start: u64,
}

#[derive(Default)]
pub struct Translator {
    buffers: Vec<Buffer>,
    periodic: Option<Buffer>,
    /// The parts so far of an isochronous packet, and the microframe of the last.
    parts: Option<(Vec<u8>, u64)>,
    /// How many results have been cleared away unfetched.
    pub cleared: usize,
}

fn name_of(transaction: &Transaction) -> u16 {
    let is_inward = matches!(transaction.token, Token::In);
    u16::from(is_inward) << 15
        | u16::from(transaction.kind) << 11
        | u16::from(transaction.address) << 4
        | u16::from(transaction.endpoint)
}

impl Translator {
    pub fn buffers_in_use(&self) -> usize {
        self.buffers.len()
    }

    /// Such a start-split is taken for a repeat: it is acknowledged, and nothing is done.
    pub fn already_holds(&self, transaction: &Transaction) -> bool {
        self.buffers.iter().any(|buffer| buffer.name == name_of(transaction))
    }

    pub fn has_room_for(&self, transaction: &Transaction) -> bool {
        transaction.is_periodic() || self.buffers.len() < BUFFERS
    }

    pub fn keep(&mut self, transaction: &Transaction, reply: Reply, microframe: u64) {
        let buffer = Buffer { name: name_of(transaction), reply, start: microframe };
        if transaction.is_periodic() {
            self.periodic = Some(buffer);
        } else {
            self.buffers.push(buffer);
        }
    }

    /// `None` is NYET.
    pub fn complete(&mut self, transaction: &Transaction, microframe: u64) -> Option<Reply> {
        if transaction.is_periodic() {
            // This result is offered for one microframe only.
            return self.periodic.take_if(|it| microframe == it.start + 2).map(|it| it.reply);
        }
        let Some(index) = self.buffers.iter().position(|it| it.name == name_of(transaction)) else {
            return Some(Reply::Stall);
        };
        (microframe >= self.buffers[index].start + 4).then(|| self.buffers.remove(index).reply)
    }

    /// Takes part of an outward isochronous packet, and gives the whole once it has it. A packet
    /// whose parts do not come in successive microframes is spoilt (section 11.21.2).
    pub fn take_part(&mut self, part: &[u8], position: u32, microframe: u64) -> Option<Vec<u8>> {
        let is_first = position & 2 != 0;
        let is_last = position & 1 != 0;
        assert!(part.len() == 188 || is_last && part.len() < 188, "a part of {}", part.len());
        assert_ne!(microframe % 8, 6, "no periodic split may start here");
        let earlier = self.parts.take().filter(|&(_, last)| last + 1 == microframe);
        let mut packet = if is_first { Vec::new() } else { earlier?.0 };
        packet.extend(part);
        if !is_last {
            self.parts = Some((packet, microframe));
            return None;
        }
        Some(packet)
    }

    pub fn clear(&mut self, name: u16) {
        self.cleared += self.buffers.extract_if(.., |buffer| buffer.name == name).count();
    }
}
