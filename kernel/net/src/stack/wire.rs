//! The board's Ethernet as smoltcp sees it. What we send to ourselves is turned round here.

use alloc::{boxed::Box, collections::VecDeque, vec, vec::Vec};
use core::net::Ipv4Addr;

use scute_hal::ethernet::{Ethernet, LONGEST_FRAME, MacAddress};
use smoltcp::{
    phy::{Device, DeviceCapabilities, RxToken, TxToken},
    time::Instant,
    wire::{ArpPacket, EthernetFrame, EthernetProtocol, IpProtocol, Ipv4Packet},
};

/// The frames that may be on their way from us to ourselves.
const LONGEST_LOOP: usize = 256;

pub struct Wire {
    pub ethernet: Box<dyn Ethernet>,
    pub own_mac: MacAddress,
    pub own_address: Option<Ipv4Addr>,
    /// The one frame that smoltcp may take next. The stack looks at each before offering it.
    pub offered: Option<Vec<u8>>,
    looped: VecDeque<Vec<u8>>,
}

impl Wire {
    pub fn new(ethernet: Box<dyn Ethernet>) -> Self {
        Self { ethernet, own_mac: [0; 6], own_address: None, offered: None, looped: [].into() }
    }

    pub fn next_frame(&mut self) -> Option<Vec<u8>> {
        self.ethernet.receive().or_else(|| self.looped.pop_front())
    }

    pub fn has_looped(&self) -> bool {
        !self.looped.is_empty()
    }

    fn is_for_us(&self, frame: &[u8]) -> bool {
        let frame = EthernetFrame::new_unchecked(frame);
        let asks_for_us = |arp: ArpPacket<&[u8]>| {
            self.own_address.is_some_and(|own| arp.target_protocol_addr() == own.octets())
        };
        frame.dst_addr().0 == self.own_mac
            || frame.ethertype() == EthernetProtocol::Arp
                && ArpPacket::new_checked(frame.payload()).is_ok_and(asks_for_us)
    }
}

/// The packet in a frame, if it is of that protocol.
pub fn packet_in(frame: &[u8], protocol: IpProtocol) -> Option<Ipv4Packet<&[u8]>> {
    let frame = EthernetFrame::new_checked(frame).ok()?;
    let packet = Ipv4Packet::new_checked(frame.payload()).ok()?;
    (frame.ethertype() == EthernetProtocol::Ipv4 && packet.next_header() == protocol)
        .then_some(packet)
}

pub struct Arrival(Vec<u8>);

impl RxToken for Arrival {
    fn consume<R, F: FnOnce(&[u8]) -> R>(self, read: F) -> R {
        read(&self.0)
    }
}

impl TxToken for &mut Wire {
    fn consume<R, F: FnOnce(&mut [u8]) -> R>(self, length: usize, fill: F) -> R {
        let mut frame = vec![0; length];
        let result = fill(&mut frame);
        if !self.is_for_us(&frame) {
            self.ethernet.send(frame);
        } else if self.looped.len() < LONGEST_LOOP {
            self.looped.push_back(frame);
        }
        result
    }
}

impl Device for Wire {
    type RxToken<'a> = Arrival;
    type TxToken<'a> = &'a mut Wire;

    fn receive(&mut self, _: Instant) -> Option<(Arrival, &mut Wire)> {
        Some((Arrival(self.offered.take()?), self))
    }

    fn transmit(&mut self, _: Instant) -> Option<&mut Wire> {
        (self.ethernet.has_room() && self.looped.len() < LONGEST_LOOP).then_some(self)
    }

    fn capabilities(&self) -> DeviceCapabilities {
        let mut capabilities = DeviceCapabilities::default();
        capabilities.max_transmission_unit = LONGEST_FRAME;
        capabilities
    }
}
