//! Getting an address, and getting one again after a pulled cable or a lost lease.

use alloc::vec::Vec;
use core::net::Ipv4Addr;

use smoltcp::{
    iface::{SocketHandle, SocketSet},
    socket::dhcpv4::{self, Event},
    time::Duration,
    wire::{DHCP_CLIENT_PORT, DhcpOption, IpProtocol, Ipv4Cidr, UdpPacket},
};

use super::wire::packet_in;
use crate::{limits::SECOND, mdns};

/// Once a cable is back, the old lease is used for this long while a server is asked about it.
/// Connections so outlive a short break.
const GRACE: u64 = 20 * SECOND;
/// A switch drops all frames for a while after a link comes up, so the first tries are often lost.
const RETRY: Duration = Duration::from_secs(2);
/// Option 12 gives routers something to show in their lists of machines. smoltcp keeps it for
/// ever, so a name that a program has chosen is not sent.
const INTRODUCTION: [DhcpOption; 1] = [DhcpOption { kind: 12, data: mdns::USUAL_NAME.as_bytes() }];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Addressing {
    Dhcp,
    Fixed(Settings),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub address: Ipv4Addr,
    /// How many of its bits name the network: 24 for 255.255.255.0. At most 32.
    pub prefix: u8,
    pub router: Option<Ipv4Addr>,
    pub name_servers: Vec<Ipv4Addr>,
}

impl Settings {
    pub(crate) fn subnet(&self) -> Ipv4Cidr {
        Ipv4Cidr::new(self.address, self.prefix)
    }

    /// Whether a machine could have them.
    pub fn are_sound(&self) -> bool {
        let mut addresses = self.name_servers.iter().chain(&self.router).chain([&self.address]);
        self.prefix <= 32
            && addresses.all(|&address| is_machine(address))
            && self.subnet().broadcast() != Some(self.address)
    }
}

pub fn is_machine(address: Ipv4Addr) -> bool {
    !(address.is_unspecified()
        || address.is_broadcast()
        || address.is_multicast()
        || address.is_loopback())
}

/// smoltcp would take such an offer, and then panic when it came to ask 0.0.0.0 for a renewal.
pub fn is_offer_from_nowhere(frame: &[u8]) -> bool {
    let Some(packet) = packet_in(frame, IpProtocol::Udp) else { return false };
    let is_for_lease = |datagram: UdpPacket<&[u8]>| datagram.dst_port() == DHCP_CLIENT_PORT;
    packet.src_addr().is_unspecified()
        && UdpPacket::new_checked(packet.payload()).is_ok_and(is_for_lease)
}

pub struct Lease {
    socket: SocketHandle,
    pub settings: Option<Settings>,
    /// When the settings will be dropped, unless a server has confirmed them.
    doubted_until: Option<u64>,
}

impl Lease {
    pub fn new(sockets: &mut SocketSet, name: &str) -> Self {
        let mut socket = dhcpv4::Socket::new();
        let mut retries = socket.get_retry_config();
        retries.discover_timeout = RETRY;
        retries.initial_request_timeout = RETRY;
        socket.set_retry_config(retries);
        if name == mdns::USUAL_NAME {
            socket.set_outgoing_options(&INTRODUCTION);
        }
        Self { socket: sockets.add(socket), settings: None, doubted_until: None }
    }

    pub fn end(self, sockets: &mut SocketSet) {
        sockets.remove(self.socket);
    }

    /// Comes when a link does, since the cable may now lead to another network.
    pub fn ask_again(&mut self, sockets: &mut SocketSet, now: u64) {
        let socket = sockets.get_mut::<dhcpv4::Socket>(self.socket);
        socket.reset();
        socket.poll();
        self.doubted_until.get_or_insert(now + GRACE);
    }

    /// Says whether the settings may have changed.
    pub fn update(&mut self, sockets: &mut SocketSet, now: u64) -> bool {
        self.settings = match sockets.get_mut::<dhcpv4::Socket>(self.socket).poll() {
            Some(Event::Configured(offer)) => Some(Settings {
                address: offer.address.address(),
                prefix: offer.address.prefix_len(),
                router: offer.router.filter(|&router| is_machine(router)),
                name_servers: offer.dns_servers.into_iter().filter(|&it| is_machine(it)).collect(),
            }),
            Some(Event::Deconfigured) => None,
            None if self.doubted_until.is_some_and(|time| now >= time) => None,
            None => return false,
        };
        self.settings.take_if(|settings| !settings.are_sound());
        self.doubted_until = None;
        true
    }
}
