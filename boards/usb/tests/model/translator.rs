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
    /// How many results have been cleared away unfetched.
    pub cleared: usize,
}

fn name_of(transaction: &Transaction) -> u16 {
    let is_inward = matches!(transaction.token, Token::In);
    let kind = if transaction.is_periodic { 3 } else { 0 };
    u16::from(is_inward) << 15
        | kind << 11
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
        transaction.is_periodic || self.buffers.len() < BUFFERS
    }

    pub fn keep(&mut self, transaction: &Transaction, reply: Reply, microframe: u64) {
        let buffer = Buffer { name: name_of(transaction), reply, start: microframe };
        if transaction.is_periodic {
            self.periodic = Some(buffer);
        } else {
            self.buffers.push(buffer);
        }
    }

    /// `None` is NYET.
    pub fn complete(&mut self, transaction: &Transaction, microframe: u64) -> Option<Reply> {
        if transaction.is_periodic {
            // This result is offered for one microframe only.
            return self.periodic.take_if(|it| microframe == it.start + 2).map(|it| it.reply);
        }
        let Some(index) = self.buffers.iter().position(|it| it.name == name_of(transaction)) else {
            return Some(Reply::Stall);
        };
        (microframe >= self.buffers[index].start + 4).then(|| self.buffers.remove(index).reply)
    }

    pub fn clear(&mut self, name: u16) {
        self.cleared += self.buffers.extract_if(.., |buffer| buffer.name == name).count();
    }
}
