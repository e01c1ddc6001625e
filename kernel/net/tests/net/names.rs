//! DNS, `.local`, and the time.

use std::net::{Ipv4Addr, SocketAddrV4};

use scute_net::{Addressing, Error, Result, Settings, mdns, sntp};

use crate::lan::{Lan, Machine, address, at, settings};

fn look_up(lan: &mut Lan, machine: &Machine, name: &str) -> Result<Ipv4Addr> {
    let lookup = machine.network.look_up(name)?;
    lan.wait(25_000);
    lookup.outcome().expect("the search has no end")
}

#[test]
fn a_name_server_is_asked_and_then_the_next() {
    let mut lan = Lan::default();
    let socket = lan.fixed(53).network.bind(53).unwrap();
    lan.services.push(Box::new(move || {
        let Some((mut packet, asker)) = socket.receive().unwrap() else { return };
        let is_known = packet[12..].starts_with(b"\x04lamp\x04test\0");
        packet[2..4].copy_from_slice(&[0x81, if is_known { 0x80 } else { 0x83 }]);
        if is_known {
            packet[7] = 1;
            packet.extend([0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 60, 0, 4, 10, 0, 0, 77]);
        }
        socket.send(&packet, asker).unwrap();
    }));
    let _has_no_server = lan.fixed(52);
    let name_servers = vec![address(52), address(53)];
    let pi = lan.start(Addressing::Fixed(Settings { name_servers, ..settings(2) }));
    assert_eq!(look_up(&mut lan, &pi, "Lamp.test."), Ok(address(77)));
    assert_eq!(look_up(&mut lan, &pi, "other.test"), Err(Error::UnknownName));
    assert_eq!(look_up(&mut lan, &pi, "10.0.0.8"), Ok(address(8)));
    assert_eq!(look_up(&mut lan, &pi, "10.0.0.800"), Err(Error::BadAddress));
    assert_eq!(look_up(&mut lan, &pi, "two words"), Err(Error::BadName));
    assert_eq!(look_up(&mut lan, &pi, &"long.".repeat(60)), Err(Error::BadName));
    let alone = lan.fixed(3);
    assert_eq!(look_up(&mut lan, &alone, "lamp.test"), Err(Error::NoNameServer));
}

#[test]
fn one_pi_finds_another_by_its_name_in_local() {
    let mut lan = Lan::default();
    let (pi, other) = (lan.fixed(1), lan.fixed(2));
    other.network.set_name("shed").unwrap();
    assert_eq!(other.network.set_name("a.b"), Err(Error::BadName));
    assert_eq!(look_up(&mut lan, &other, "scute.local"), Ok(address(1)));
    assert_eq!(look_up(&mut lan, &pi, "SHED.local"), Ok(address(2)));
    assert_eq!(look_up(&mut lan, &pi, "attic.local"), Err(Error::UnknownName));
}

/// Two questions, as a PC sends them. The second points to the name in the first.
const QUESTIONS: &[u8] =
    b"\0\0\0\0\0\x02\0\0\0\0\0\0\x01a\x05local\0\0\x01\0\x01\x05Scute\xc0\x0e\0\x01\0\x01";

#[test]
fn it_announces_its_name_twice_and_then_answers_only_when_asked() {
    let mut lan = Lan::default();
    let answers = |lan: &Lan| {
        let record = b"\x05scute\x05local\0\0\x01\x80\x01\0\0\0\x78\0\x04\x0a\0\0\x01";
        let to_group = lan.frames.iter().filter(|frame| frame[..6] == [1, 0, 0x5e, 0, 0, 251]);
        to_group.filter(|frame| frame.windows(record.len()).any(|part| part == record)).count()
    };
    let (_pi, pc) = (lan.fixed(1), lan.fixed(2));
    lan.wait(60_000);
    assert_eq!(answers(&lan), 2);

    let resolver = pc.network.bind(0).unwrap();
    resolver.send(QUESTIONS, SocketAddrV4::new(mdns::GROUP, mdns::PORT)).unwrap();
    lan.wait(2000);
    let (reply, sender) = resolver.receive().unwrap().unwrap();
    assert_eq!((sender, &reply[2..8]), (at(1, mdns::PORT), &[0x84, 0, 0, 1, 0, 1][..]));
    assert!(reply.ends_with(&[0, 1, 0, 1, 0, 0, 0, 10, 0, 4, 10, 0, 0, 1]));
    assert_eq!(answers(&lan), 2);
}

#[test]
fn only_a_whole_question_about_our_name_is_one() {
    assert!(mdns::query_for(QUESTIONS, "scute").is_some());
    assert!(mdns::query_for(QUESTIONS, "scut").is_none());
    assert!((0..QUESTIONS.len()).all(|end| mdns::query_for(&QUESTIONS[..end], "scute").is_none()));
    let circular = b"\0\0\0\0\0\x01\0\0\0\0\0\0\xc0\x0c\0\x01\0\x01";
    assert!(mdns::query_for(circular, "scute").is_none());
    assert!(mdns::query_for(&mdns::answer("scute", address(1), None), "scute").is_none());
}

#[test]
fn the_time_is_taken_only_from_a_good_answer_to_our_own_request() {
    let reply = |flags: u8, stratum: u8, seconds: u32| {
        let origin = &sntp::request(99)[40..];
        [&[flags, stratum][..], &[0; 22], origin, &[0; 8], &seconds.to_be_bytes(), &[0x80, 0, 0, 0]]
            .concat()
    };
    assert_eq!(sntp::request(99)[0], 0x23);
    // Half a second into 2000, and then into the era that starts in 2036.
    assert_eq!(sntp::time_in(&reply(0x24, 2, 3_155_673_600), 99), Some(946_684_800_500_000));
    assert_eq!(sntp::time_in(&reply(0x24, 2, 0), 99), Some(2_085_978_496_500_000));
    for (bad, token) in [
        (reply(0x24, 2, 1), 98),
        (reply(0xe4, 2, 1), 99),
        (reply(0x24, 0, 1), 99),
        (reply(0x23, 2, 1), 99),
    ] {
        assert_eq!(sntp::time_in(&bad, token), None);
    }
    assert_eq!(sntp::time_in(&reply(0x24, 2, 1)[..47], 99), None);
}
