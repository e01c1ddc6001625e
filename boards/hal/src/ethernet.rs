//! Ethernet. A board may have several ports, of which one at a time is used.
//!
//! A frame runs from its destination's address to the end of its data, and has no checksum.

use alloc::{collections::VecDeque, vec::Vec};

pub type MacAddress = [u8; 6];

pub const LONGEST_FRAME: usize = 1514;
/// Frames that may wait in each direction.
const LONGEST_QUEUE: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Port {
    pub name: &'static str,
    pub address: MacAddress,
    /// Whether a cable joins it to something that is switched on.
    pub has_link: bool,
}

/// Whatever makes news also brings an [`crate::Attention::nudge`].
pub trait Ethernet {
    /// It starts off, and while it is off nothing is sent or received.
    fn switch(&mut self, is_on: bool);

    /// Whether a frame has come, a port has changed or room has been made since the last call.
    /// While the board is on, this must be called every second or so.
    fn take_news(&mut self) -> bool;

    /// The one in use.
    fn port(&self) -> Option<Port>;

    fn receive(&mut self) -> Option<Vec<u8>>;

    fn has_room(&self) -> bool;

    /// The frame is lost if there is no room or no link.
    fn send(&mut self, frame: Vec<u8>);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortId(u64);

/// Where a board's drivers and the network meet. With no drivers, it is a board with no Ethernet.
#[derive(Default)]
pub struct Ports {
    /// For a chip that has none of its own. The board sets it before switching on.
    pub board_address: Option<MacAddress>,
    is_on: bool,
    /// The first is in use. It gives way only when it has no link and another has.
    ports: Vec<(PortId, Port)>,
    added: u64,
    incoming: VecDeque<Vec<u8>>,
    outgoing: VecDeque<Vec<u8>>,
    has_news: bool,
}

/// The drivers' side.
impl Ports {
    pub const fn new() -> Self {
        Self {
            board_address: None,
            is_on: false,
            ports: Vec::new(),
            added: 0,
            incoming: VecDeque::new(),
            outgoing: VecDeque::new(),
            has_news: false,
        }
    }

    pub fn is_on(&self) -> bool {
        self.is_on
    }

    pub fn has_news(&self) -> bool {
        self.has_news
    }

    /// It starts with no link.
    pub fn add(&mut self, name: &'static str, address: MacAddress) -> PortId {
        self.added += 1;
        let id = PortId(self.added);
        self.change(|ports| ports.push((id, Port { name, address, has_link: false })));
        id
    }

    pub fn remove(&mut self, id: PortId) {
        self.change(|ports| ports.retain(|&(other, _)| other != id));
    }

    pub fn set_link(&mut self, id: PortId, has_link: bool) {
        self.change(|ports| {
            let found = ports.iter_mut().find(|(other, _)| *other == id);
            found.into_iter().for_each(|(_, port)| port.has_link = has_link);
        });
    }

    fn change(&mut self, change: impl FnOnce(&mut Vec<(PortId, Port)>)) {
        let before = self.ports.first().copied();
        change(&mut self.ports);
        if let Some(linked) = self.ports.iter().position(|(_, port)| port.has_link) {
            self.ports.swap(0, linked);
        }
        if self.ports.first().copied() != before {
            self.incoming.clear();
            self.outgoing.clear();
            self.has_news = true;
        }
    }

    fn carries(&self, id: PortId) -> bool {
        self.is_on && self.ports.first().is_some_and(|&(first, _)| first == id)
    }

    /// As on a wire, a frame that cannot be taken is lost.
    pub fn deliver(&mut self, id: PortId, frame: Vec<u8>) {
        if self.carries(id) && frame.len() <= LONGEST_FRAME && self.incoming.len() < LONGEST_QUEUE {
            self.incoming.push_back(frame);
            self.has_news = true;
        }
    }

    pub fn take_outgoing(&mut self, id: PortId) -> Option<Vec<u8>> {
        if !self.carries(id) {
            return None;
        }
        self.has_news |= !self.has_room();
        self.outgoing.pop_front()
    }
}

impl Ethernet for Ports {
    fn switch(&mut self, is_on: bool) {
        self.is_on = is_on;
        self.incoming.clear();
        self.outgoing.clear();
    }

    fn take_news(&mut self) -> bool {
        core::mem::take(&mut self.has_news)
    }

    fn port(&self) -> Option<Port> {
        self.ports.first().map(|&(_, port)| port)
    }

    fn receive(&mut self) -> Option<Vec<u8>> {
        self.incoming.pop_front()
    }

    fn has_room(&self) -> bool {
        self.outgoing.len() < LONGEST_QUEUE
    }

    fn send(&mut self, frame: Vec<u8>) {
        let has_link = self.port().is_some_and(|port| port.has_link);
        if self.is_on && has_link && self.has_room() && frame.len() <= LONGEST_FRAME {
            self.outgoing.push_back(frame);
        }
    }
}
