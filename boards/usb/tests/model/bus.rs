//! The wires, and the transaction translator of a high-speed hub (sections 11.17 and 11.18).

use crate::{
    Speed,
    device::{Device, Port, Reply, Token},
};

/// What the host puts on the wire.
pub struct Transaction {
    pub address: u8,
    pub endpoint: u8,
    pub token: Token,
    pub is_odd: bool,
    pub is_low_speed: bool,
    pub packet_size: usize,
    /// The address and port of the hub that is asked to translate.
    pub split: Option<(u8, u8)>,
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
    if transaction.endpoint == 0 && transaction.address != 0 {
        assert_eq!(transaction.packet_size, device.packet_size());
    }
    device.answer(transaction.endpoint, &transaction.token, transaction.is_odd)
}

#[derive(Default)]
pub struct Translator {
    /// The result of a start-split, and the microframe in which it was made.
    waiting: Option<(Reply, u64)>,
    /// Microframes by which a periodic result is later than it could be, up to 2.
    pub lateness: u64,
    /// Periodic results that were never fetched.
    pub dropped: u32,
    pub starts: u32,
}

impl Translator {
    pub fn start(&mut self, root: &mut Port, transaction: &Transaction, microframe: u64) {
        assert!(transaction.endpoint == 0 || microframe % 8 != 6, "no start in microframe 6");
        self.starts += 1;
        self.dropped += u32::from(self.waiting.is_some());
        self.waiting = Some((deliver(root, transaction), microframe));
    }

    /// `None` is NYET.
    pub fn complete(&mut self, transaction: &Transaction, microframe: u64) -> Option<Reply> {
        let Some((_, start)) = self.waiting else { return Some(Reply::Silence) };
        let is_ready = match transaction.endpoint {
            0 => microframe >= start + 4,
            // The result is offered for one microframe only.
            _ => microframe == start + 2 + self.lateness,
        };
        self.waiting.take_if(|_| is_ready).map(|(reply, _)| reply)
    }
}
