//! Datagrams. Copies of a handle are the same socket, which closes when the last is dropped.

use alloc::{rc::Rc, vec::Vec};
use core::{cell::Cell, net::SocketAddrV4};

use smoltcp::{
    iface::SocketHandle,
    socket::udp::{SendError, Socket},
    wire::IpAddress,
};

use crate::{Error, Network, Result, limits::DATAGRAM_BYTES};

#[derive(Clone)]
pub struct UdpSocket(Rc<Binding>);

struct Binding {
    network: Network,
    /// `None` once it has been closed.
    socket: Cell<Option<SocketHandle>>,
    port: u16,
}

impl Network {
    /// Port 0 means any that is free.
    pub fn bind(&self, port: u16) -> Result<UdpSocket> {
        let stack = &mut *self.running()?;
        let port = if port == 0 { stack.free_port() } else { port };
        let socket = Some(stack.datagrams.bind(port, &mut stack.sockets, self.now())?).into();
        Ok(UdpSocket(Rc::new(Binding { network: self.clone(), socket, port })))
    }
}

impl UdpSocket {
    fn with<T>(&self, work: impl FnOnce(&mut Socket) -> T) -> Result<T> {
        let handle = self.0.socket.get().ok_or(Error::Closed)?;
        Ok(work(self.0.network.stack().sockets.get_mut(handle)))
    }

    pub fn port(&self) -> u16 {
        self.0.port
    }

    pub fn is_open(&self) -> bool {
        self.0.socket.get().is_some()
    }

    /// Whether all that it was given has gone, so that there is room for any datagram.
    pub fn can_send(&self) -> bool {
        self.with(|socket| socket.can_send() && socket.send_queue() == 0).unwrap_or(true)
    }

    /// Says whether there was room for it. The address may be a broadcast or a multicast one.
    pub fn send(&self, data: &[u8], to: SocketAddrV4) -> Result<bool> {
        if data.len() > DATAGRAM_BYTES {
            return Err(Error::TooLong);
        }
        let address = self.0.network.running()?.route_to(*to.ip())?;
        self.0.network.poll_within(0);
        match self.with(|socket| socket.send_slice(data, (address, to.port())))? {
            Ok(()) => Ok(true),
            Err(SendError::BufferFull) => Ok(false),
            Err(SendError::Unaddressable) => Err(Error::BadAddress),
        }
    }

    /// Whether `receive` has something to say.
    pub fn can_receive(&self) -> bool {
        self.with(|socket| socket.can_recv()).unwrap_or(true)
    }

    /// The oldest datagram, and who sent it.
    pub fn receive(&self) -> Result<Option<(Vec<u8>, SocketAddrV4)>> {
        self.with(|socket| {
            let (data, details) = socket.recv().ok()?;
            let IpAddress::Ipv4(sender) = details.endpoint.addr;
            Some((data.into(), SocketAddrV4::new(sender, details.endpoint.port)))
        })
    }

    /// What it has been given is still sent.
    pub fn close(&self) {
        self.0.close();
    }
}

impl Binding {
    fn close(&self) {
        if let Some(handle) = self.socket.take() {
            self.network.stack().datagrams.release(handle);
            self.network.poll_within(0);
        }
    }
}

impl Drop for Binding {
    fn drop(&mut self) {
        self.close();
    }
}
