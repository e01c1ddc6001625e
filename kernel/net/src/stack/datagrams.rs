//! The UDP sockets.

use alloc::{vec, vec::Vec};

use smoltcp::{
    iface::{SocketHandle, SocketSet},
    socket::udp::{PacketBuffer, PacketMetadata, Socket},
};

use crate::{
    Error, Result,
    limits::{DATAGRAM_BYTES, DATAGRAMS, PORTS, SECOND},
};

/// A datagram for a machine that never answers ARP would block its socket for ever. After this
/// long, the socket is emptied.
const LONGEST_BLOCKAGE: u64 = 3 * SECOND;

struct Entry {
    socket: SocketHandle,
    port: u16,
    /// Once closed, it stays only until it has sent what it was given.
    is_closed: bool,
    unsent: usize,
    last_moved: u64,
}

#[derive(Default)]
pub struct Datagrams(Vec<Entry>);

impl Datagrams {
    pub fn is_in_use(&self, port: u16) -> bool {
        self.0.iter().any(|entry| entry.port == port && !entry.is_closed)
    }

    pub fn bind(&mut self, port: u16, sockets: &mut SocketSet, now: u64) -> Result<SocketHandle> {
        if let Some(entry) = self.0.iter_mut().find(|entry| entry.port == port) {
            let was_closed = core::mem::take(&mut entry.is_closed);
            while was_closed && sockets.get_mut::<Socket>(entry.socket).recv().is_ok() {}
            return was_closed.then_some(entry.socket).ok_or(Error::PortInUse);
        } else if self.0.len() == PORTS {
            return Err(Error::TooManySockets);
        }
        let buffer = || {
            let places = vec![PacketMetadata::EMPTY; DATAGRAMS];
            PacketBuffer::new(places, vec![0; DATAGRAMS * DATAGRAM_BYTES])
        };
        let mut socket = Socket::new(buffer(), buffer());
        socket.bind(port).map_err(|_| Error::BadAddress)?;
        let socket = sockets.add(socket);
        self.0.push(Entry { socket, port, is_closed: false, unsent: 0, last_moved: now });
        Ok(socket)
    }

    pub fn release(&mut self, socket: SocketHandle) {
        let entry = self.0.iter_mut().find(|entry| entry.socket == socket);
        entry.into_iter().for_each(|entry| entry.is_closed = true);
    }

    /// Comes after all that could be sent has been.
    pub fn tidy(&mut self, sockets: &mut SocketSet, now: u64) {
        self.0.retain_mut(|entry| {
            let socket = sockets.get_mut::<Socket>(entry.socket);
            let unsent = socket.send_queue();
            if entry.unsent == 0 || unsent < entry.unsent {
                entry.last_moved = now;
            } else if now - entry.last_moved > LONGEST_BLOCKAGE {
                entry.empty(socket);
            }
            entry.unsent = socket.send_queue();
            let stays = !entry.is_closed || entry.unsent > 0;
            if !stays {
                sockets.remove(entry.socket);
            }
            stays
        });
    }

    pub fn empty_all(&self, sockets: &mut SocketSet) {
        self.0.iter().for_each(|entry| entry.empty(sockets.get_mut(entry.socket)));
    }
}

impl Entry {
    fn empty(&self, socket: &mut Socket) {
        socket.close();
        socket.bind(self.port).expect("it had this port before");
    }
}
