//! The packets that ask a server for the time (SNTP, RFC 4330).

pub const PORT: u16 = 123;

const PACKET_BYTES: usize = 48;
const VERSION_4: u8 = 4 << 3;
const CLIENT: u8 = 3;
const SERVER: u8 = 4;
/// The top two bits, which otherwise warn of a leap second.
const NOT_SYNCHRONISED: u8 = 3;
/// Where a reply repeats the time that its request said it was sent.
const ORIGIN: usize = 24;
const SENT: usize = 40;
const SECONDS_FROM_1900_TO_1970: i64 = 2_208_988_800;

/// We do not know the time, so we send a random `token` in its place, by which to know the reply.
pub fn request(token: u64) -> [u8; PACKET_BYTES] {
    let mut packet = [0; PACKET_BYTES];
    packet[0] = VERSION_4 | CLIENT;
    packet[SENT..].copy_from_slice(&token.to_be_bytes());
    packet
}

/// Microseconds since 1970, in UTC. `None` unless it answers our request, and knows the time.
pub fn time_in(reply: &[u8], token: u64) -> Option<i64> {
    let stamp = |position| reply.get(position..)?.first_chunk().copied().map(u64::from_be_bytes);
    let &[flags, stratum, ..] = reply else { return None };
    let sent = stamp(SENT)?;
    let is_good = flags & 7 == SERVER
        && flags >> 6 != NOT_SYNCHRONISED
        && (1..=15).contains(&stratum)
        && stamp(ORIGIN)? == token
        && sent != 0;
    // The seconds go round in 2036. Those that would be before 1968 are taken to be after that.
    let era = if sent >> 63 == 0 { 1 << 32 } else { 0 };
    let seconds = (sent >> 32) as i64 + era - SECONDS_FROM_1900_TO_1970;
    let microseconds = ((sent & 0xffff_ffff) * 1_000_000) >> 32;
    is_good.then_some(seconds * 1_000_000 + microseconds as i64)
}
