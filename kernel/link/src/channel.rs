//! A stream of bytes each way, between a task and a program on the other computer.

use alloc::{collections::VecDeque, rc::Rc, vec::Vec};
use core::cell::{RefCell, RefMut};

use scute_card::transfer::CHUNK_SIZE;

/// Whoever is further ahead than this must wait. It is small, since the answer to an interrupt
/// queues behind it.
const CAPACITY: usize = 2 * CHUNK_SIZE;

/// A handle: all its clones are the same channel. No method waits.
#[derive(Clone, Default)]
pub struct Channel(Rc<RefCell<Queues>>);

#[derive(Default)]
struct Queues {
    incoming: VecDeque<u8>,
    outgoing: VecDeque<u8>,
    is_closed: bool,
}

impl Channel {
    /// Takes at most `most` of the bytes that have come.
    pub fn read(&self, most: usize) -> Vec<u8> {
        take_from(&mut self.queues().incoming, most)
    }

    /// Takes them all, so that two writers' messages cannot mingle. The writer should then wait
    /// while the channel is congested.
    pub fn write(&self, bytes: &[u8]) {
        let mut queues = self.queues();
        if !queues.is_closed {
            queues.outgoing.extend(bytes);
        }
    }

    pub fn is_congested(&self) -> bool {
        let queues = self.queues();
        !queues.is_closed && queues.outgoing.len() > CAPACITY
    }

    /// Either end may close it. What has been written can still be read.
    pub fn close(&self) {
        self.queues().is_closed = true;
    }

    pub fn is_closed(&self) -> bool {
        self.queues().is_closed
    }

    /// Takes all the bytes or none, and says which.
    pub(crate) fn deliver(&self, bytes: &[u8]) -> bool {
        let incoming = &mut self.queues().incoming;
        let has_room = incoming.len() < CAPACITY;
        if has_room {
            incoming.extend(bytes);
        }
        has_room
    }

    /// Whether the other computer has bytes to collect, or has yet to learn of the end.
    pub(crate) fn has_mail(&self) -> bool {
        let queues = self.queues();
        queues.is_closed || !queues.outgoing.is_empty()
    }

    pub(crate) fn collect(&self) -> Vec<u8> {
        take_from(&mut self.queues().outgoing, CHUNK_SIZE)
    }

    fn queues(&self) -> RefMut<'_, Queues> {
        self.0.borrow_mut()
    }
}

fn take_from(queue: &mut VecDeque<u8>, most: usize) -> Vec<u8> {
    queue.drain(..most.min(queue.len())).collect()
}
