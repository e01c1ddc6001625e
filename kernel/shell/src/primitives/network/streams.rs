//! Sockets as streams of Lisp's. A listener and a UDP socket are streams too, so that they close in
//! the same ways as a connection, but they cannot be read or written.

use alloc::{format, rc::Rc, string::String, string::ToString};
use core::{any::Any, cell::Cell};

use scute_lisp::{Lisp, Outcome, Unwind, Value, host::Channel};
use scute_net::{Error, TcpListener, TcpStream, UdpSocket, limits};

use crate::sockets::{self, Attempt, Trouble, after};

pub struct Connection {
    pub stream: TcpStream,
    /// For each wait, in microseconds.
    pub patience: Cell<u64>,
}

impl Connection {
    fn outcome<T>(&self, lisp: &mut Lisp, verb: &str, attempt: Attempt<T>) -> Outcome<T> {
        let name = || self.stream.peer().to_string();
        attempt.map_err(|it| it.for_lisp(|why| lisp.channel_error(verb, &name(), &why.to_string())))
    }
}

impl Channel for Connection {
    fn is_open(&self) -> bool {
        self.stream.is_open()
    }

    fn waiting(&self) -> usize {
        self.stream.waiting()
    }

    fn has_ended(&self) -> bool {
        self.stream.can_read() && self.stream.waiting() == 0
    }

    fn read(&self, lisp: &mut Lisp, buffer: &mut [u8]) -> Outcome<usize> {
        let count = sockets::read(lisp, &self.stream, buffer, after(lisp, self.patience.get()));
        self.outcome(lisp, "read", count)
    }

    fn write(&self, lisp: &mut Lisp, bytes: &[u8]) -> Outcome<()> {
        let written = sockets::write(lisp, &self.stream, bytes, self.patience.get());
        self.outcome(lisp, "write", written)
    }

    fn flush(&self, _: &mut Lisp) -> Outcome<()> {
        self.stream.flush();
        Ok(())
    }

    fn clear(&self) {
        while let Ok(Some(1..)) = self.stream.read(&mut [0; 512]) {}
    }

    fn close(&self) {
        self.stream.close();
    }
}

/// A socket that is a stream only in that it can be closed.
pub enum Socket {
    Listener(TcpListener),
    Udp(UdpSocket),
}

impl Socket {
    fn name(&self) -> String {
        match self {
            Self::Listener(listener) => format!("TCP port {}", listener.port()),
            Self::Udp(socket) => format!("UDP port {}", socket.port()),
        }
    }

    fn refusal(&self, lisp: &mut Lisp, verb: &str) -> Unwind {
        let advice = match self {
            Self::Listener(_) => "it only listens, so use tcpaccept",
            Self::Udp(_) => "use udpsend and udpreceive",
        };
        lisp.channel_error(verb, &self.name(), advice)
    }

    /// Sockets that have been lost keep their ports until they are collected, so if `make` fails
    /// for want of one it is tried again after a collection.
    pub fn make<T>(
        lisp: &mut Lisp,
        port: u16,
        make: impl Fn() -> scute_net::Result<T>,
    ) -> Outcome<T> {
        lisp.require_working_space()?;
        let made = make().or_else(|why| match why {
            Error::PortInUse | Error::TooManySockets => {
                lisp.heap.collect();
                make()
            }
            why => Err(why),
        });
        made.map_err(|why| match why {
            Error::PortInUse => lisp.refuse(format!("port {port} is in use")),
            why => lisp.refuse(why.to_string()),
        })
    }

    pub fn into_stream(self, lisp: &mut Lisp) -> Outcome {
        let weight = 2 * limits::DATAGRAMS * limits::DATAGRAM_BYTES;
        lisp.open_channel(&self.name(), Rc::new(self), weight)
    }
}

impl Channel for Socket {
    fn is_open(&self) -> bool {
        match self {
            Self::Listener(listener) => listener.is_open(),
            Self::Udp(socket) => socket.is_open(),
        }
    }

    fn waiting(&self) -> usize {
        0
    }

    fn read(&self, lisp: &mut Lisp, _: &mut [u8]) -> Outcome<usize> {
        Err(self.refusal(lisp, "read"))
    }

    fn write(&self, lisp: &mut Lisp, _: &[u8]) -> Outcome<()> {
        Err(self.refusal(lisp, "write"))
    }

    fn flush(&self, _: &mut Lisp) -> Outcome<()> {
        Ok(())
    }

    fn clear(&self) {}

    fn close(&self) {
        match self {
            Self::Listener(listener) => listener.close(),
            Self::Udp(socket) => socket.close(),
        }
    }
}

pub fn channel_in<T: Channel>(value: Value) -> Option<Rc<T>> {
    (Lisp::channel_of(value)? as Rc<dyn Any>).downcast().ok()
}

pub fn connection(lisp: &mut Lisp, value: Value) -> Outcome<Rc<Connection>> {
    channel_in(value).ok_or_else(|| lisp.expected("the stream of a connection", value))
}

pub fn new_stream(lisp: &mut Lisp, stream: TcpStream, patience: u64) -> Outcome {
    let name = stream.peer().to_string();
    let connection = Rc::new(Connection { stream, patience: patience.into() });
    lisp.open_channel(&name, connection, limits::RECEIVE_BYTES + limits::SEND_BYTES)
}

/// `None` if the time ran out.
pub fn unless_late<T>(lisp: &mut Lisp, attempt: Attempt<T>) -> Outcome<Option<T>> {
    match attempt {
        Ok(answer) => Ok(Some(answer)),
        Err(Trouble::Network(Error::TimedOut)) => Ok(None),
        Err(trouble) => Err(trouble.for_lisp(|why| lisp.refuse(why.to_string()))),
    }
}
