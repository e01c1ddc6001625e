//! Making and accepting connections.

use alloc::{format, string::ToString};

use scute_heap::Window;
use scute_lisp::{
    Lisp, Outcome, Value,
    primitives::{
        Code::{Many, One},
        Primitive, Topic,
    },
};
use scute_net::Error;

use super::{
    serving::{self, Limits},
    streams::{Connection, Socket, channel_in, connection, new_stream, unless_late},
    values::{USUAL_PATIENCE, endpoint, given, own_port, patience, port},
};
use crate::sockets::{self, Trouble, after, network};

pub const TCP: Topic = Topic {
    title: super::NETWORK,
    primitives: &[
        Primitive::new(
            "(tcpconnect host port [milliseconds])",
            Many(connect),
            "Connects to a machine, and gives a stream that can be both read and written. Any wait \
             that takes longer than the time, or else 30 seconds, is an error.",
            r#"(tcpconnect "192.168.1.9" 7000)"#,
        ),
        Primitive::new(
            "(tcpserver port function [limits])",
            Many(serve),
            "Starts a task that listens. For each connection it starts another, which calls the \
             function with the stream and then closes that.",
            r#"(tcpserver 7000 (lambda (stream) (wrs stream) (printc "Hello")))"#,
        )
        .open(),
        Primitive::new(
            "(tcplisten [port])",
            Many(listen),
            "Listens on a port, or on any that is free, until close. It gives a listener for tcpaccept.",
            "(tcplisten 7000)",
        ),
        Primitive::new(
            "(tcpaccept listener [milliseconds])",
            Many(accept),
            "The stream of the next connection, or nil if none comes within the time, or 30 seconds.",
            "(tcpaccept (tcplisten 7000) 5000)",
        ),
        Primitive::new(
            "(tcpready stream [milliseconds])",
            Many(is_ready),
            "Whether a connection can be read without waiting, or has ended. It may first wait so long.",
            "(tcpready stream 100)",
        ),
        Primitive::new(
            "(tcptimeout stream [milliseconds])",
            Many(time_limit),
            "How long a read or a write may wait. Given a time, it first sets that.",
            "(tcptimeout stream 600000)",
        ),
        Primitive::new(
            "(tcpfinish stream)",
            One(|lisp, stream| {
                let finished = connection(lisp, stream)?.stream.finish();
                finished.map_err(|why| lisp.refuse(why.to_string())).and(Ok(stream))
            }),
            "Tells the other end that no more will be written. The stream can still be read.",
            "(tcpfinish stream)",
        ),
        Primitive::new(
            "(tcppeer stream)",
            One(|lisp, stream| {
                connection(lisp, stream).and_then(|it| endpoint(lisp, it.stream.peer()))
            }),
            "A list of the address and the port at the other end of a connection.",
            "(tcppeer stream)",
        ),
        Primitive::new(
            "(localport socket)",
            One(local_port),
            "The port at our end of a connection, a listener or a UDP socket.",
            "(localport (tcplisten))",
        ),
    ],
};

fn connect(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let host = lisp.string(arguments.get(0))?.to_string();
    let port = port(lisp, arguments.get(1))?;
    let patience = patience(lisp, arguments.optional(2))?;
    let deadline = after(lisp, patience);
    let mut attempt = sockets::connect(lisp, &host, port, deadline);
    if matches!(attempt, Err(Trouble::Network(Error::TooManySockets))) {
        lisp.heap.collect();
        attempt = sockets::connect(lisp, &host, port, deadline);
    }
    let complain = |why| lisp.refuse(format!("cannot connect to {host}:{port}: {why}"));
    let stream = attempt.map_err(|trouble| trouble.for_lisp(complain))?;
    new_stream(lisp, stream, patience)
}

fn serve(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let limits = Limits::given(lisp, arguments.optional(2), USUAL_PATIENCE)?;
    serving::start(lisp, "tcpserver", arguments, limits, |lisp, seat, function| {
        let stream = new_stream(lisp, seat.stream.clone(), seat.limits.patience)?;
        lisp.call(function, [stream])
    })
}

fn listen(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let port = own_port(lisp, arguments.optional(0))?;
    let network = network(lisp);
    Socket::Listener(Socket::make(lisp, port, || network.listen(port))?).into_stream(lisp)
}

fn accept(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let socket = channel_in(arguments.get(0));
    let Some(Socket::Listener(listener)) = socket.as_deref() else {
        return Err(lisp.expected("a listener", arguments.get(0)));
    };
    let patience = patience(lisp, arguments.optional(1))?;
    let stream = sockets::accept(lisp, listener, after(lisp, patience));
    unless_late(lisp, stream)?.map_or(Ok(Value::NIL), |it| new_stream(lisp, it, USUAL_PATIENCE))
}

fn is_ready(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let stream = connection(lisp, arguments.get(0))?.stream.clone();
    let patience = given(arguments.optional(1)).map_or(Ok(0), |it| patience(lisp, Some(it)))?;
    let deadline = after(lisp, patience);
    // What comes may be only the rest of a line's end, so it is looked at again.
    while lisp.bytes_waiting(arguments.get(0))? == Some(0) && !stream.can_read() {
        let watched = stream.clone();
        let waited = sockets::wait(lisp, deadline, move || watched.can_read());
        if unless_late(lisp, waited)?.is_none() {
            return Ok(Value::NIL);
        }
    }
    Ok(Value::T)
}

fn time_limit(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let connection = connection(lisp, arguments.get(0))?;
    if let Some(time) = given(arguments.optional(1)) {
        connection.patience.set(patience(lisp, Some(time))?);
    }
    lisp.integer((connection.patience.get() / 1000) as i64)
}

fn local_port(lisp: &mut Lisp, socket: Value) -> Outcome {
    let port = match (channel_in::<Connection>(socket), channel_in::<Socket>(socket).as_deref()) {
        (Some(connection), _) => connection.stream.port(),
        (_, Some(Socket::Listener(listener))) => listener.port(),
        (_, Some(Socket::Udp(socket))) => socket.port(),
        _ => return Err(lisp.expected("a socket", socket)),
    };
    Ok(Value::count(port.into()))
}
