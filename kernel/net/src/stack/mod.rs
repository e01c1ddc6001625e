//! smoltcp's interface and sockets, and all that has to be done to keep them going.

mod address;
mod connections;
mod datagrams;
mod responder;
mod wire;

use alloc::{boxed::Box, vec::Vec};
use core::net::Ipv4Addr;

use scute_hal::ethernet::{Ethernet, Port};
use smoltcp::{
    iface::{Config, Interface, PollResult, SocketHandle, SocketSet},
    socket::{AnySocket, dns, tcp, udp},
    time::Instant,
    wire::{EthernetAddress, IpAddress},
};

pub use address::{Addressing, Settings, is_machine};

use crate::{Error, Result, limits::SECOND, mdns};
use address::{Lease, is_offer_from_nowhere};
use connections::Connections;
use datagrams::Datagrams;
use responder::Responder;
use wire::Wire;

/// The board must be asked for news at least this often. Our own coarse timers rely on it too.
const HEARTBEAT: u64 = SECOND / 2;
/// So that a flood cannot keep all else from running, a poll takes at most this many frames, and
/// then leaves a pause.
const FRAMES_AT_ONCE: usize = 64;
const PAUSE: u64 = 1000;
/// Those that RFC 6335 leaves for a machine to choose from.
const FIRST_FREE_PORT: u16 = 49152;

pub struct Stack {
    pub wire: Wire,
    pub interface: Interface,
    pub sockets: SocketSet<'static>,
    pub connections: Connections,
    pub datagrams: Datagrams,
    pub responder: Responder,
    pub resolver: SocketHandle,
    /// `None` while the network is off.
    pub addressing: Option<Addressing>,
    pub settings: Option<Settings>,
    pub port: Option<Port>,
    lease: Option<Lease>,
    last_free_port: u16,
}

fn instant(microseconds: u64) -> Instant {
    Instant::from_micros(microseconds as i64)
}

impl Stack {
    /// `seed` makes the numbers of ports and sequences hard to guess.
    pub fn new(ethernet: Box<dyn Ethernet>, seed: u64, now: u64) -> Self {
        let mut wire = Wire::new(ethernet);
        let mut config = Config::new(EthernetAddress(wire.own_mac).into());
        config.random_seed = seed;
        let interface = Interface::new(config, &mut wire, instant(now));
        let mut sockets = SocketSet::new(Vec::new());
        let mut datagrams = Datagrams::default();
        let resolver = sockets.add(dns::Socket::new(&[], Vec::new()));
        let socket = datagrams.bind(mdns::PORT, &mut sockets, now).expect("every port is free");
        // Section 11 of RFC 6762.
        sockets.get_mut::<udp::Socket>(socket).set_hop_limit(Some(255));
        Self {
            wire,
            interface,
            sockets,
            connections: Connections::default(),
            datagrams,
            responder: Responder::new(socket),
            resolver,
            addressing: None,
            settings: None,
            port: None,
            lease: None,
            last_free_port: (seed >> 48) as u16,
        }
    }

    /// Connections survive if the address turns out to be the same. Listeners always do.
    pub fn set_addressing(&mut self, addressing: Option<Addressing>) {
        if addressing.is_some() != self.addressing.is_some() {
            self.wire.ethernet.switch(addressing.is_some());
        }
        self.lease.take().into_iter().for_each(|lease| lease.end(&mut self.sockets));
        match &addressing {
            Some(Addressing::Fixed(settings)) => self.apply(Some(settings.clone())),
            Some(Addressing::Dhcp) => {
                self.apply(None);
                self.lease = Some(Lease::new(&mut self.sockets, &self.responder.name));
            }
            None => self.apply(None),
        }
        self.addressing = addressing;
        self.port = None;
    }

    fn apply(&mut self, settings: Option<Settings>) {
        if settings == self.settings {
            return;
        }
        let address = settings.as_ref().map(|settings| settings.address);
        if core::mem::replace(&mut self.wire.own_address, address) != address {
            self.break_connections();
            self.datagrams.empty_all(&mut self.sockets);
        }
        self.interface.update_ip_addrs(|addresses| {
            addresses.clear();
            addresses.extend(settings.iter().map(|settings| settings.subnet().into()));
        });
        let routes = self.interface.routes_mut();
        routes.remove_default_ipv4_route();
        if let Some(router) = settings.as_ref().and_then(|settings| settings.router) {
            routes.add_default_ipv4_route(router).expect("there is no other route");
        }
        let servers = settings.iter().flat_map(|settings| &settings.name_servers);
        let servers: Vec<IpAddress> = servers.map(|&server| server.into()).collect();
        self.sockets.get_mut::<dns::Socket>(self.resolver).update_servers(&servers);
        self.settings = settings;
        self.introduce_ourselves();
    }

    fn break_connections(&mut self) {
        let sockets = self.sockets.iter_mut();
        sockets.filter_map(|(_, it)| tcp::Socket::downcast_mut(it)).for_each(tcp::Socket::abort);
    }

    /// Whether some connection has bytes that the other end has yet to acknowledge.
    pub fn has_unsent(&self) -> bool {
        let mut sockets = self.sockets.iter().filter_map(|(_, it)| tcp::Socket::downcast(it));
        sockets.any(|socket| socket.is_open() && socket.send_queue() > 0)
    }

    /// Joining the group afresh tells the switches that we want its frames.
    fn introduce_ourselves(&mut self) {
        let _ = self.interface.leave_multicast_group(mdns::GROUP);
        if self.settings.is_some() {
            let _ = self.interface.join_multicast_group(mdns::GROUP);
            self.responder.announce();
        }
    }

    fn follow_port(&mut self, now: u64) {
        let port = self.wire.ethernet.port();
        if core::mem::replace(&mut self.port, port) == port {
            return;
        }
        let Some(port) = port.filter(|port| EthernetAddress(port.address).is_unicast()) else {
            return;
        };
        self.wire.own_mac = port.address;
        self.interface.set_hardware_addr(EthernetAddress(port.address).into());
        if port.has_link {
            self.lease.iter_mut().for_each(|lease| lease.ask_again(&mut self.sockets, now));
            self.introduce_ourselves();
        }
    }

    /// Moves frames both ways, and says when to call again if there is no news before.
    pub fn poll(&mut self, now: u64) -> u64 {
        let time = instant(now);
        self.follow_port(now);
        let mut allowance = FRAMES_AT_ONCE;
        while allowance > 0
            && let Some(frame) = self.wire.next_frame()
        {
            allowance -= 1;
            if !is_offer_from_nowhere(&frame)
                && self.connections.prepare_for(&frame, &mut self.sockets, now)
            {
                self.wire.offered = Some(frame);
                self.interface.poll_ingress_single(time, &mut self.wire, &mut self.sockets);
            }
        }
        self.follow_lease(now);
        self.responder.serve(&mut self.sockets, self.settings.as_ref(), now);
        while self.interface.poll_egress(time, &mut self.wire, &mut self.sockets)
            != PollResult::None
        {}
        self.follow_lease(now);
        self.connections.tidy(&mut self.sockets, now);
        self.datagrams.tidy(&mut self.sockets, now);

        if allowance == 0 {
            return now + PAUSE;
        } else if self.wire.has_looped() {
            return now;
        }
        // While there is no room to send, it is the board that says when to try again.
        let due =
            self.interface.poll_at(time, &self.sockets).filter(|_| self.wire.ethernet.has_room());
        due.map_or(u64::MAX, |due| due.total_micros() as u64).clamp(now + PAUSE, now + HEARTBEAT)
    }

    fn follow_lease(&mut self, now: u64) {
        if let Some(lease) = &mut self.lease
            && lease.update(&mut self.sockets, now)
        {
            let settings = lease.settings.clone();
            self.apply(settings);
        }
    }

    /// Where to send what is meant for `address`. A loopback address stands for our own.
    pub fn route_to(&self, address: Ipv4Addr) -> Result<Ipv4Addr> {
        let ours = self.settings.as_ref().ok_or(Error::NoAddress)?;
        let is_far = is_machine(address) && !ours.subnet().contains_addr(&address);
        match address {
            _ if address.is_loopback() => Ok(ours.address),
            _ if address.is_unspecified() => Err(Error::BadAddress),
            _ if is_far && ours.router.is_none() => Err(Error::NoRoute),
            _ => Ok(address),
        }
    }

    /// There are far more ports than sockets, so the search ends.
    pub fn free_port(&mut self) -> u16 {
        loop {
            self.last_free_port = self.last_free_port.wrapping_add(1) | FIRST_FREE_PORT;
            let port = self.last_free_port;
            let sockets = self.sockets.iter().filter_map(|(_, it)| tcp::Socket::downcast(it));
            let is_taken =
                sockets.filter_map(tcp::Socket::local_endpoint).any(|it| it.port == port)
                    || self.connections.ports.contains(&port)
                    || self.datagrams.is_in_use(port);
            if !is_taken {
                return port;
            }
        }
    }
}
