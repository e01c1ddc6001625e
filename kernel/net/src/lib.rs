//! The network: IPv4 over Ethernet on smoltcp, and HTTP. It knows nothing of Lisp.
//!
//! | Module | Job |
//! |---|---|
//! | `stack` | Drives smoltcp: the wire, the address, the tables of sockets, and our `.local` name |
//! | `network` | [`Network`], which starts, stops and polls the stack |
//! | `tcp`, `udp`, `lookup` | The handles that programs hold |
//! | [`mdns`], [`sntp`] | The packets of two small protocols |
//! | [`http`], [`html`], [`json`] | The web's formats. They do no input or output of their own |
//!
//! Four rules hold throughout:
//!
//! 1. Nothing is sent or heard until [`Network::start`].
//! 2. No socket waits. An operation that cannot be done yet gives `None`, or a count of zero, and
//!    each has a cheap test of whether it is worth trying again.
//! 3. Only [`Network::poll`] moves frames, so only it can change the answers to those tests. It
//!    must be called after every nudge, and it asks the clock for those that it needs.
//! 4. Other machines are not trusted. All that is kept on their behalf is within [`limits`].

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod error;
pub mod html;
pub mod http;
pub mod json;
pub mod limits;
mod lookup;
pub mod mdns;
mod network;
pub mod sntp;
mod stack;
mod tcp;
mod udp;

pub use error::{Error, Result};
pub use lookup::Lookup;
pub use network::{Network, Status};
pub use stack::{Addressing, Settings};
pub use tcp::{TcpListener, TcpStream};
pub use udp::UdpSocket;
