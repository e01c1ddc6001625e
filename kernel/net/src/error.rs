//! What can go wrong with a socket, in words for the user.

use core::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    Off,
    NoAddress,
    NoRoute,
    BadAddress,
    BadName,
    NoNameServer,
    UnknownName,
    PortInUse,
    TooManySockets,
    TooLong,
    Refused,
    Broken,
    Closed,
    /// Nothing in this crate waits, so this is for those who do.
    TimedOut,
}

pub type Result<T> = core::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Off => "the network is off: start it with (network)",
            Self::NoAddress => "the network has no address yet",
            Self::NoRoute => "it is on another network, and there is no router",
            Self::BadAddress => "that is not the address of a machine",
            Self::BadName => "that is not the name of a machine",
            Self::NoNameServer => "there is no name server to ask",
            Self::UnknownName => "no address was found for that name",
            Self::PortInUse => "the port is in use",
            Self::TooManySockets => "too many sockets are open",
            Self::TooLong => "a datagram holds at most 1472 bytes",
            Self::Refused => "the connection was refused",
            Self::Broken => "the connection was broken",
            Self::Closed => "it has been closed",
            Self::TimedOut => "the time ran out",
        })
    }
}
