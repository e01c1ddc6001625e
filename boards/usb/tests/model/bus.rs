//! The wires, which take a transaction to the device that it names.

use crate::{
    Speed,
    device::{Device, Port, Reply, Token},
};

/// The kinds of endpoint, as descriptors and the controller number them.
pub const ISOCHRONOUS: u8 = 1;
pub const BULK: u8 = 2;
pub const INTERRUPT: u8 = 3;

/// What the host puts on the wire.
pub struct Transaction {
    pub address: u8,
    pub endpoint: u8,
    pub token: Token,
    pub is_odd: bool,
    pub kind: u8,
    pub is_low_speed: bool,
    pub packet_size: usize,
    /// The address and port of the hub that is asked to translate.
    pub split: Option<(u8, u8)>,
}

impl Transaction {
    pub fn is_periodic(&self) -> bool {
        matches!(self.kind, ISOCHRONOUS | INTERRUPT)
    }
}

/// A device, and the high-speed hub and port that it can be reached only through, if any.
type Found<'a> = (&'a mut Device, Option<(u8, u8)>);

fn find<'a>(port: &'a mut Port, address: u8, via: Option<(u8, u8)>, found: &mut Vec<Found<'a>>) {
    let Some(device) = port.device.as_mut().filter(|_| port.is_enabled) else { return };
    let via = via.filter(|_| device.speed != Speed::High);
    if device.state.address == address {
        return found.push((device, via));
    }
    for (number, port) in (1..).zip(&mut device.ports) {
        let here = (device.speed == Speed::High).then_some((device.state.address, number));
        find(port, address, here.or(via), found);
    }
}

pub fn deliver(root: &mut Port, transaction: &Transaction) -> Reply {
    let mut found = Vec::new();
    find(root, transaction.address, None, &mut found);
    assert!(found.len() <= 1, "two devices answer to address {}", transaction.address);
    let Some((device, translator)) = found.pop() else { return Reply::Silence };

    assert_eq!(transaction.split, translator, "the wrong hub is asked to change speed");
    assert_eq!(transaction.is_low_speed, device.speed == Speed::Low);
    // Until it has read the first eight bytes of a descriptor, the host cannot know the size.
    if transaction.endpoint == 0 && device.state.configuration != 0 {
        assert_eq!(transaction.packet_size, device.packet_size());
    }
    if transaction.kind != ISOCHRONOUS {
        return device.answer(transaction.endpoint, &transaction.token, transaction.is_odd);
    }
    assert!(!transaction.is_odd, "isochronous packets are all DATA0");
    if let Token::Out(data) = &transaction.token {
        device.received.push(data.clone());
        return Reply::Ack;
    }
    let packet = device.to_send.entry(transaction.endpoint).or_default().pop_front();
    Reply::Data { is_odd: false, bytes: packet.unwrap_or_default() }
}

/// The hub that a split is addressed to, if it can be reached.
pub fn hub_for<'a>(root: &'a mut Port, transaction: &Transaction) -> Option<&'a mut Device> {
    let mut found = Vec::new();
    find(root, transaction.split?.0, None, &mut found);
    found.pop().map(|(hub, _)| hub).filter(|hub| hub.fault.is_none())
}
