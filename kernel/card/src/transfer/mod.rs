//! Moves files over the serial line. `docs/link.md` describes the protocol.
//!
//! Every line is printable text, since a stray byte 3 would be Ctrl-C, and starts with `%`, so
//! that one which reaches Lisp by mistake is a comment. Lisp takes no part in a transfer.

mod frame;
mod listing;
mod server;

pub use frame::{Frame, Vocabulary, Word};
pub use listing::{decode_listing, encode_listing};
pub use server::Server;

/// A line with this in it starts a transfer.
pub const GREETING: &str = "%scute-transfer/1?";
/// The Pi's answer to the greeting.
pub const READY: &str = "%scute-transfer/1!";
/// The Pi's answer to a line that it could not make out.
pub const AGAIN: &str = "%again";

/// The most bytes of a file in one frame.
pub const CHUNK_SIZE: usize = 1536;
/// No frame is longer than this.
pub const LONGEST_LINE: usize = 8192;
