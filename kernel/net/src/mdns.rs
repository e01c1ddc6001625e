//! The packets of multicast DNS (RFC 6762, on the format of RFC 1035), as far as one name needs.

use alloc::vec::Vec;
use core::net::Ipv4Addr;

pub const GROUP: Ipv4Addr = Ipv4Addr::new(224, 0, 0, 251);
pub const PORT: u16 = 5353;
pub const USUAL_NAME: &str = "scute";

const HEADER_BYTES: usize = 12;
const LONGEST_LABEL: usize = 63;
/// A name is not followed through more pointers than this, since they could go round.
const MOST_STEPS: usize = 8;
const POINTER: u8 = 0xc0;

const REPLY_OR_OPCODE: u16 = 0xf800;
const AUTHORITATIVE_REPLY: u16 = 0x8400;

const ADDRESS: u16 = 1;
const IPV6_ADDRESS: u16 = 28;
/// An NSEC record lists all the types that a name has.
const LIST_OF_TYPES: u16 = 47;
const ANY: u16 = 255;

const INTERNET: u16 = 1;
/// The top bit of the class. In a question it asks for a private answer, and in an answer it
/// replaces what was known.
const SPECIAL: u16 = 0x8000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Query {
    id: u16,
    wanted_type: u16,
    pub wants_unicast: bool,
}

/// Whether it could be one part of a machine's name.
pub fn is_label(text: &str) -> bool {
    (1..=LONGEST_LABEL).contains(&text.len())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}

fn number_at(packet: &[u8], position: usize) -> Option<u16> {
    packet.get(position..)?.first_chunk().copied().map(u16::from_be_bytes)
}

/// `None` unless the packet asks for the address of `name.local`.
pub fn query_for(packet: &[u8], name: &str) -> Option<Query> {
    let id = number_at(packet, 0)?;
    if number_at(packet, 2)? & REPLY_OR_OPCODE != 0 {
        return None;
    }
    let mut start = HEADER_BYTES;
    for _ in 0..number_at(packet, 4)? {
        let end = end_of_name(packet, start)?;
        let wanted_type = number_at(packet, end)?;
        let class = number_at(packet, end + 2)?;
        if [ADDRESS, IPV6_ADDRESS, ANY].contains(&wanted_type)
            && [INTERNET, ANY].contains(&(class & !SPECIAL))
            && spells(packet, start, [name, "local", ""]).is_some()
        {
            return Some(Query { id, wanted_type, wants_unicast: class & SPECIAL != 0 });
        }
        start = end + 4;
    }
    None
}

fn end_of_name(packet: &[u8], mut position: usize) -> Option<usize> {
    loop {
        match *packet.get(position)? {
            0 => return Some(position + 1),
            POINTER.. => return Some(position + 2),
            length => position += 1 + usize::from(length),
        }
    }
}

fn spells(packet: &[u8], mut position: usize, labels: [&str; 3]) -> Option<()> {
    let mut steps = 0..MOST_STEPS;
    for label in labels {
        while *packet.get(position)? >= POINTER {
            steps.next()?;
            position = usize::from(number_at(packet, position)? & 0x3fff);
        }
        let length = usize::from(packet[position]);
        let found = packet.get(position + 1..)?.get(..length)?;
        found.eq_ignore_ascii_case(label.as_bytes()).then_some(())?;
        position += 1 + length;
    }
    Some(())
}

/// Gives the address, and says that there is no IPv6 one, so that nobody waits for that.
///
/// A `plain_query` came from an ordinary resolver, which needs an ordinary reply (section 6.7).
pub fn answer(name: &str, address: Ipv4Addr, plain_query: Option<&Query>) -> Vec<u8> {
    let full_name = [&[name.len() as u8], name.as_bytes(), b"\x05local\0"].concat();
    let numbers = |numbers: &[u16]| numbers.iter().flat_map(|it| it.to_be_bytes()).collect();
    let (class, seconds) =
        if plain_query.is_some() { (INTERNET, 10) } else { (INTERNET | SPECIAL, 120) };
    let record = |of_type: u16, data: &[u8]| -> Vec<u8> {
        let details: Vec<u8> = numbers(&[of_type, class, 0, seconds, data.len() as u16]);
        [&full_name, &details, data].concat()
    };
    let address = record(ADDRESS, &address.octets());
    let Some(query) = plain_query else {
        // The first window of types, which is one byte long and has only the bit for type 1.
        let only_address = record(LIST_OF_TYPES, &[&full_name[..], &[0, 1, 0x40]].concat());
        return [numbers(&[0, AUTHORITATIVE_REPLY, 0, 1, 0, 1]), address, only_address].concat();
    };
    let has_answer = query.wanted_type != IPV6_ADDRESS;
    let header = numbers(&[query.id, AUTHORITATIVE_REPLY, 1, has_answer.into(), 0, 0]);
    let question = [full_name.clone(), numbers(&[query.wanted_type, INTERNET])].concat();
    [header, question, if has_answer { address } else { Vec::new() }].concat()
}
