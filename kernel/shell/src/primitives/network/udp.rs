//! Datagrams, and turning text into their bytes and back.

use alloc::{format, string::ToString};
use core::net::SocketAddrV4;

use scute_heap::Window;
use scute_lisp::{
    Lisp, Outcome, Value,
    primitives::{
        Code::{Many, One},
        Primitive, Topic,
    },
};
use scute_net::UdpSocket;

use super::{
    streams::{Socket, channel_in, unless_late},
    values::{USUAL_PATIENCE, bytes_of, decoded, endpoint, new_bytes, own_port, patience, port},
};
use crate::sockets::{self, after, network};

pub const UDP: Topic = Topic {
    title: super::NETWORK,
    primitives: &[
        Primitive::new(
            "(udpopen [port])",
            Many(open),
            "Opens a socket for datagrams, on a port or on any that is free, until close.",
            "(udpopen 7000)",
        ),
        Primitive::new(
            "(udpsend socket host port data)",
            Many(send),
            "Sends a string or a byte vector as one datagram, of up to 1472 bytes. It may be lost.",
            r#"(udpsend (udpopen) "255.255.255.255" 7000 "Anyone there?")"#,
        ),
        Primitive::new(
            "(udpreceive socket [milliseconds])",
            Many(receive),
            "A list of the next datagram's bytes, and the address and port that it came from. It \
             is nil if none comes within the time, or 30 seconds.",
            "(udpreceive (udpopen 7000) 5000)",
        ),
        Primitive::new(
            "(bytes2string bytes)",
            One(decoded),
            "The text of a byte vector, which is taken to be UTF-8.",
            r#"(bytes2string (list2bytes '(104 105))) => "hi""#,
        ),
        Primitive::new(
            "(string2bytes string)",
            One(|lisp, text| bytes_of(lisp, text).and_then(|bytes| new_bytes(lisp, &bytes))),
            "A byte vector of a string, in UTF-8.",
            r#"(string2bytes "hi") => #<bytes 104 105>"#,
        ),
    ],
};

fn socket(lisp: &mut Lisp, value: Value) -> Outcome<UdpSocket> {
    match channel_in(value).as_deref() {
        Some(Socket::Udp(socket)) => Ok(socket.clone()),
        _ => Err(lisp.expected("a UDP socket", value)),
    }
}

fn open(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let port = own_port(lisp, arguments.optional(0))?;
    let network = network(lisp);
    Socket::Udp(Socket::make(lisp, port, || network.bind(port))?).into_stream(lisp)
}

fn send(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let socket = socket(lisp, arguments.get(0))?;
    let host = lisp.string(arguments.get(1))?.to_string();
    let port = port(lisp, arguments.get(2))?;
    let data = bytes_of(lisp, arguments.get(3))?;
    let deadline = after(lisp, USUAL_PATIENCE);
    let sent = sockets::look_up(lisp, &host, deadline).and_then(|address| {
        let attempt = || Ok(socket.send(&data, SocketAddrV4::new(address, port))?.then_some(()));
        match attempt()? {
            Some(()) => Ok(()),
            None => sockets::when_ready(lisp, deadline, &socket, UdpSocket::can_send, attempt),
        }
    });
    let complain = |why| lisp.refuse(format!("cannot send to {host}:{port}: {why}"));
    sent.map_err(|trouble| trouble.for_lisp(complain)).and(Ok(Value::count(data.len())))
}

fn receive(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let socket = socket(lisp, arguments.get(0))?;
    let deadline = patience(lisp, arguments.optional(1)).map(|patience| after(lisp, patience))?;
    let datagram =
        sockets::when_ready(lisp, deadline, &socket, UdpSocket::can_receive, || socket.receive());
    let Some((data, sender)) = unless_late(lisp, datagram)? else { return Ok(Value::NIL) };
    let data = new_bytes(lisp, &data)?;
    let sender = endpoint(lisp, sender)?;
    lisp.cons(data, sender)
}
