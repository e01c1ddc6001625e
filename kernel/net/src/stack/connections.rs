//! The TCP sockets that no program holds: those not yet accepted, and those still closing.
//!
//! A socket of smoltcp's listens for just one connection. So none is kept waiting: one is made
//! when a frame that opens a connection is about to be delivered.

use alloc::{vec, vec::Vec};

use smoltcp::{
    iface::{SocketHandle, SocketSet},
    socket::{
        AnySocket,
        tcp::{CongestionControl, Socket, SocketBuffer, State},
    },
    time::Duration,
    wire::{IpEndpoint, IpProtocol, TcpPacket},
};

use super::wire::packet_in;
use crate::{
    Error, Result,
    limits::{
        BACKLOG, CLOSING_TIME, CONNECTIONS, HANDSHAKE_TIME, KEEP_ALIVE_TIME, RECEIVE_BYTES,
        SEND_BYTES,
    },
};

/// In microseconds. Anyone who means to finish has done so by then.
const SLOW_HANDSHAKE: u64 = 500_000;

struct Arrival {
    socket: SocketHandle,
    port: u16,
    time: u64,
}

struct Departure {
    socket: SocketHandle,
    unsent: usize,
    deadline: u64,
}

#[derive(Default)]
pub struct Connections {
    /// The ports that have a listener.
    pub ports: Vec<u16>,
    pub count: usize,
    /// Both are oldest first.
    arrivals: Vec<Arrival>,
    departures: Vec<Departure>,
}

impl Connections {
    /// If there are too many, one that is only closing makes way.
    pub fn new_socket(&mut self, sockets: &mut SocketSet) -> Result<SocketHandle> {
        if self.count == CONNECTIONS {
            let spent = self.departures.iter().position(|departure| departure.unsent == 0);
            let spent = self.departures.remove(spent.ok_or(Error::TooManySockets)?);
            self.remove(sockets, spent.socket);
        }
        let buffer = |size| SocketBuffer::new(vec![0; size]);
        let mut socket = Socket::new(buffer(RECEIVE_BYTES), buffer(SEND_BYTES));
        // Small writes are gathered before they come here.
        socket.set_nagle_enabled(false);
        socket.set_congestion_control(CongestionControl::Reno);
        socket.set_keep_alive(Some(Duration::from_micros(KEEP_ALIVE_TIME)));
        socket.set_timeout(Some(Duration::from_micros(3 * KEEP_ALIVE_TIME)));
        self.count += 1;
        Ok(sockets.add(socket))
    }

    fn remove(&mut self, sockets: &mut SocketSet, socket: SocketHandle) {
        sockets.remove(socket);
        self.count -= 1;
    }

    /// Says whether to deliver the frame. With no room it is dropped, so its sender tries again.
    pub fn prepare_for(&mut self, frame: &[u8], sockets: &mut SocketSet, now: u64) -> bool {
        let Some((sender, port)) = opening_of(frame).filter(|(_, port)| self.ports.contains(port))
        else {
            return true;
        };
        self.tidy_arrivals(sockets, now);
        let is_repeat = |socket: &Socket| {
            socket.remote_endpoint() == Some(sender)
                && socket.local_endpoint().is_some_and(|local| local.port == port)
        };
        if sockets.iter().filter_map(|(_, socket)| Socket::downcast(socket)).any(is_repeat) {
            return true;
        }
        if self.arrivals.iter().filter(|arrival| arrival.port == port).count() == BACKLOG {
            // Those who never finish opening must not keep others out.
            let is_half_open = |arrival: &Arrival| {
                arrival.port == port
                    && now - arrival.time > SLOW_HANDSHAKE
                    && state_of(sockets, arrival.socket) == State::SynReceived
            };
            let Some(oldest) = self.arrivals.iter().position(is_half_open) else { return false };
            let oldest = self.arrivals.remove(oldest);
            self.remove(sockets, oldest.socket);
        }
        let Ok(socket) = self.new_socket(sockets) else { return false };
        self.arrivals.push(Arrival { socket, port, time: now });
        sockets.get_mut::<Socket>(socket).listen(port).is_ok()
    }

    fn next_at(&self, port: u16, sockets: &SocketSet) -> Option<usize> {
        let is_open = |socket| sockets.get::<Socket>(socket).may_send();
        self.arrivals.iter().position(|arrival| arrival.port == port && is_open(arrival.socket))
    }

    pub fn has_arrival(&self, port: u16, sockets: &SocketSet) -> bool {
        self.next_at(port, sockets).is_some()
    }

    pub fn accept(&mut self, port: u16, sockets: &SocketSet) -> Option<SocketHandle> {
        self.next_at(port, sockets).map(|index| self.arrivals.remove(index).socket)
    }

    pub fn stop_listening(&mut self, port: u16, sockets: &mut SocketSet, now: u64) {
        self.ports.retain(|&other| other != port);
        let turned_away: Vec<_> = self.arrivals.extract_if(.., |it| it.port == port).collect();
        for Arrival { socket, .. } in turned_away {
            sockets.get_mut::<Socket>(socket).abort();
            self.release(socket, sockets, now);
        }
    }

    /// Takes back a socket, which goes on to send what it has been given.
    pub fn release(&mut self, handle: SocketHandle, sockets: &mut SocketSet, now: u64) {
        let socket = sockets.get_mut::<Socket>(handle);
        socket.close();
        socket.set_ack_delay(None);
        let unsent = socket.send_queue();
        self.departures.push(Departure { socket: handle, unsent, deadline: now + CLOSING_TIME });
    }

    /// Comes after all that could be sent has been.
    pub fn tidy(&mut self, sockets: &mut SocketSet, now: u64) {
        self.tidy_arrivals(sockets, now);
        let has_ended = |departure: &mut Departure| departure.has_ended(sockets, now);
        let ended: Vec<_> = self.departures.extract_if(.., has_ended).collect();
        ended.into_iter().for_each(|departure| self.remove(sockets, departure.socket));
    }

    fn tidy_arrivals(&mut self, sockets: &mut SocketSet, now: u64) {
        let has_failed = |arrival: &mut Arrival| match state_of(sockets, arrival.socket) {
            State::Listen | State::Closed => true,
            State::SynReceived => now - arrival.time >= HANDSHAKE_TIME,
            _ => false,
        };
        let failed: Vec<_> = self.arrivals.extract_if(.., has_failed).collect();
        failed.into_iter().for_each(|arrival| self.remove(sockets, arrival.socket));
    }
}

impl Departure {
    /// TCP's wait after a close is left out: a busy server would have thousands of sockets in it.
    fn has_ended(&mut self, sockets: &mut SocketSet, now: u64) -> bool {
        let socket = sockets.get_mut::<Socket>(self.socket);
        // The other end may not read our last words until it has finished sending its own.
        while socket.recv(|bytes| (bytes.len(), bytes.len())).is_ok_and(|count| count > 0) {}
        if core::mem::replace(&mut self.unsent, socket.send_queue()) != self.unsent {
            self.deadline = now + CLOSING_TIME;
        }
        let has_ended = !socket.is_open();
        if now >= self.deadline {
            socket.abort();
        }
        has_ended
    }
}

fn state_of(sockets: &SocketSet, socket: SocketHandle) -> State {
    sockets.get::<Socket>(socket).state()
}

/// Who sent it and to which port, if it opens a connection.
fn opening_of(frame: &[u8]) -> Option<(IpEndpoint, u16)> {
    let packet = packet_in(frame, IpProtocol::Tcp)?;
    let segment = TcpPacket::new_checked(packet.payload()).ok()?;
    let is_opening = segment.syn() && !segment.ack();
    is_opening.then(|| ((packet.src_addr(), segment.src_port()).into(), segment.dst_port()))
}
