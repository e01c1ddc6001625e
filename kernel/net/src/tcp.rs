//! Listening, connecting, reading and writing.
//!
//! Copies of a handle are the same socket, which closes when the last is dropped if not before.

use alloc::rc::Rc;
use core::{cell::Cell, net::SocketAddrV4};

use smoltcp::{
    iface::SocketHandle,
    socket::tcp::{RecvError, Socket, State},
    wire::IpAddress,
};

use crate::{Error, Network, Result, limits::PORTS, stack::is_machine};

/// In microseconds: how long a small write waits for more to go with it, unless it is flushed or
/// the machine has nothing else to do.
const GATHERING_TIME: u64 = 5_000;

#[derive(Clone)]
pub struct TcpListener(Rc<Listener>);

struct Listener {
    network: Network,
    port: u16,
    is_open: Cell<bool>,
}

#[derive(Clone)]
pub struct TcpStream(Rc<Connection>);

struct Connection {
    network: Network,
    /// `None` once it has been closed.
    socket: Cell<Option<SocketHandle>>,
    peer: SocketAddrV4,
    port: u16,
}

impl Network {
    /// Port 0 means any that is free. It needs no address yet, and lasts through changes of one.
    pub fn listen(&self, port: u16) -> Result<TcpListener> {
        let mut stack = self.running()?;
        let port = if port == 0 { stack.free_port() } else { port };
        let ports = &mut stack.connections.ports;
        if ports.contains(&port) {
            return Err(Error::PortInUse);
        } else if ports.len() == PORTS {
            return Err(Error::TooManySockets);
        }
        ports.push(port);
        Ok(TcpListener(Rc::new(Listener { network: self.clone(), port, is_open: true.into() })))
    }

    /// Starts to connect. [`TcpStream::is_connected`] says how it went.
    pub fn connect(&self, peer: SocketAddrV4) -> Result<TcpStream> {
        let stack = &mut *self.running()?;
        let address = stack.route_to(*peer.ip())?;
        if !is_machine(address) || peer.port() == 0 {
            return Err(Error::BadAddress);
        }
        let port = stack.free_port();
        let handle = stack.connections.new_socket(&mut stack.sockets)?;
        let socket = stack.sockets.get_mut::<Socket>(handle);
        // If this fails the socket stays closed, which is seen as a refusal.
        let _ = socket.connect(stack.interface.context(), (address, peer.port()), port);
        self.poll_within(0);
        Ok(TcpStream::new(self, handle, peer, port))
    }
}

impl TcpListener {
    pub fn port(&self) -> u16 {
        self.0.port
    }

    pub fn is_open(&self) -> bool {
        self.0.is_open.get()
    }

    /// Whether `accept` has something to say.
    pub fn is_ready(&self) -> bool {
        let stack = self.0.network.stack();
        !self.0.is_open.get() || stack.connections.has_arrival(self.0.port, &stack.sockets)
    }

    pub fn accept(&self) -> Result<Option<TcpStream>> {
        let Listener { network, port, is_open } = &*self.0;
        if !is_open.get() {
            return Err(Error::Closed);
        }
        let stack = &mut *network.stack();
        Ok(stack.connections.accept(*port, &stack.sockets).map(|handle| {
            let peer = stack.sockets.get::<Socket>(handle).remote_endpoint();
            let peer = peer.expect("a connection that is open has another end");
            let IpAddress::Ipv4(address) = peer.addr;
            TcpStream::new(network, handle, SocketAddrV4::new(address, peer.port), *port)
        }))
    }

    /// Connections that have been accepted carry on.
    pub fn close(&self) {
        self.0.close();
    }
}

impl Listener {
    fn close(&self) {
        if self.is_open.take() {
            let stack = &mut *self.network.stack();
            stack.connections.stop_listening(self.port, &mut stack.sockets, self.network.now());
            self.network.poll_within(0);
        }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.close();
    }
}

impl TcpStream {
    fn new(network: &Network, socket: SocketHandle, peer: SocketAddrV4, port: u16) -> Self {
        let socket = Cell::new(Some(socket));
        Self(Rc::new(Connection { network: network.clone(), socket, peer, port }))
    }

    fn with<T>(&self, work: impl FnOnce(&mut Socket) -> T) -> Result<T> {
        let handle = self.0.socket.get().ok_or(Error::Closed)?;
        Ok(work(self.0.network.stack().sockets.get_mut(handle)))
    }

    pub fn peer(&self) -> SocketAddrV4 {
        self.0.peer
    }

    /// The one at our end.
    pub fn port(&self) -> u16 {
        self.0.port
    }

    /// False while it is still connecting.
    pub fn is_connected(&self) -> Result<bool> {
        match self.with(|socket| socket.state())? {
            State::Closed => Err(Error::Refused),
            state => Ok(!is_opening(state)),
        }
    }

    /// Whether it has not been closed at our end.
    pub fn is_open(&self) -> bool {
        self.0.socket.get().is_some()
    }

    /// How many bytes have come and not been read.
    pub fn waiting(&self) -> usize {
        self.with(|socket| socket.recv_queue()).unwrap_or(0)
    }

    /// Whether `read` has something to say: bytes, the end or an error.
    pub fn can_read(&self) -> bool {
        self.with(|socket| socket.can_recv() || !socket.may_recv() && !is_opening(socket.state()))
            .unwrap_or(true)
    }

    /// `None` if nothing has come yet. A count of zero is the end, unless `buffer` is empty.
    pub fn read(&self, buffer: &mut [u8]) -> Result<Option<usize>> {
        if !self.can_read() {
            return Ok(None);
        }
        match self.with(|socket| socket.recv_slice(buffer))? {
            Ok(count) => {
                // The other end may be waiting to hear that there is room.
                self.0.network.poll_within(GATHERING_TIME);
                Ok(Some(count))
            }
            Err(RecvError::Finished) => Ok(Some(0)),
            Err(RecvError::InvalidState) => Err(Error::Broken),
        }
    }

    /// Whether `write` would take something, or fail.
    pub fn can_write(&self) -> bool {
        self.with(|socket| socket.can_send() || !socket.may_send() && !is_opening(socket.state()))
            .unwrap_or(true)
    }

    /// Takes as many of `bytes` as there is room for, which may be none, and says how many.
    pub fn write(&self, bytes: &[u8]) -> Result<usize> {
        if !self.can_write() {
            return Ok(0);
        }
        self.0.network.poll_within(GATHERING_TIME);
        self.with(|socket| match socket.send_slice(bytes) {
            Ok(count) => Ok(count),
            Err(_) if socket.state() == State::Closed => Err(Error::Broken),
            Err(_) => Err(Error::Closed),
        })?
    }

    /// Has what was written sent at once.
    pub fn flush(&self) {
        self.0.network.poll_within(0);
    }

    /// Tells the other end that we have no more to send. It can still be read.
    pub fn finish(&self) -> Result<()> {
        self.flush();
        self.with(|socket| socket.close())
    }

    /// What has been written is still sent.
    pub fn close(&self) {
        self.0.close();
    }

    /// Breaks the connection, and forgets what has not been sent.
    pub fn abort(&self) {
        let _ = self.with(|socket| socket.abort());
        self.close();
    }
}

fn is_opening(state: State) -> bool {
    matches!(state, State::SynSent | State::SynReceived)
}

impl Connection {
    fn close(&self) {
        if let Some(handle) = self.socket.take() {
            let stack = &mut *self.network.stack();
            stack.connections.release(handle, &mut stack.sockets, self.network.now());
            self.network.poll_within(0);
        }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.close();
    }
}
