//! The network on the desktop: real stacks on a modelled wire, and the web's formats.

mod addresses;
mod formats;
mod http;
mod lan;
mod names;
mod sockets;
