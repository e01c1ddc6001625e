//! Every limit of the server. Times are in microseconds.

use scute_net::limits::SECOND;

pub const STRANGERS: usize = 8;
/// Enough for someone to check a fingerprint and type a passphrase.
pub const LOGIN_TIME: u64 = 120 * SECOND;
/// While every place is taken, a stranger gets only this long before a newcomer has its place.
pub const CROWDED_LOGIN_TIME: u64 = 5 * SECOND;
/// Enough to exchange keys and then offer a few dozen.
pub const LOGIN_BYTES: usize = 16 << 10;
/// What is read from one caller in one turn, which bounds the work that it can cause there.
pub const BYTES_A_TURN: usize = 2 << 10;
pub const KEYS_FILE_BYTES: u64 = 64 << 10;
