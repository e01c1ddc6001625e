//! TCP and UDP.

use std::net::{Ipv4Addr, SocketAddrV4};

use scute_net::{Error, limits};

use crate::lan::{Lan, Machine, at};

fn pair() -> (Lan, Machine, Machine) {
    let mut lan = Lan::default();
    let (pi, pc) = (lan.fixed(1), lan.fixed(2));
    (lan, pi, pc)
}

fn connections(machine: &Machine) -> usize {
    machine.network.status().unwrap().connections
}

#[test]
fn bytes_cross_a_wire_that_loses_frames_and_both_ends_are_freed() {
    let (mut lan, pi, pc) = pair();
    let listener = pi.network.listen(80).unwrap();
    let [client, server] = lan.connect(&pc, at(1, 80), &listener);
    assert_eq!(server.peer(), at(2, client.port()));
    let bytes: Vec<u8> = (0..100_000_u32).map(|number| (number % 251) as u8).collect();
    lan.loss = 13;
    assert!(lan.carry(&bytes, &client, &server) == bytes);
    lan.loss = 0;

    client.finish().unwrap();
    assert_eq!(client.write(b"more"), Err(Error::Closed));
    lan.wait(5000);
    assert_eq!(server.read(&mut [0; 9]), Ok(Some(0)));
    assert_eq!(server.write(b"last"), Ok(4));
    drop(server);
    lan.wait(100);
    assert_eq!([client.read(&mut [0; 9]), client.read(&mut [0; 9])], [Ok(Some(4)), Ok(Some(0))]);
    client.close();
    assert_eq!(client.read(&mut [0; 9]), Err(Error::Closed));
    lan.wait(100);
    assert_eq!((connections(&pi), connections(&pc)), (0, 0));
}

#[test]
fn failures_have_their_own_errors() {
    let (mut lan, pi, pc) = pair();
    let far = SocketAddrV4::new(Ipv4Addr::new(10, 9, 9, 9), 80);
    assert_eq!(pc.network.connect(far).err(), Some(Error::NoRoute));
    assert_eq!(pc.network.connect(at(1, 0)).err(), Some(Error::BadAddress));
    let unheard = pc.network.connect(at(1, 81)).unwrap();
    lan.wait(100);
    assert_eq!(unheard.is_connected(), Err(Error::Refused));

    let listener = pi.network.listen(80).unwrap();
    assert_eq!(pi.network.listen(80).err(), Some(Error::PortInUse));
    let [client, server] = lan.connect(&pc, at(1, 80), &listener);
    server.abort();
    lan.wait(100);
    assert_eq!(client.read(&mut [0; 9]), Err(Error::Broken));

    let [client, _server] = lan.connect(&pc, at(1, 80), &listener);
    pi.set_cable(false);
    lan.wait(4 * limits::KEEP_ALIVE_TIME / 1000);
    assert_eq!(client.read(&mut [0; 9]), Err(Error::Broken));
    drop(listener);
    assert!(pi.network.listen(80).is_ok());
}

#[test]
fn a_crowd_waits_to_be_accepted_and_nobody_is_refused() {
    let (mut lan, pi, pc) = pair();
    let listener = pi.network.listen(80).unwrap();
    let crowd: Vec<_> = (0..100).map(|_| pc.network.connect(at(1, 80)).unwrap()).collect();
    lan.wait(2000);
    assert_eq!(connections(&pi), limits::BACKLOG);
    let mut accepted = Vec::new();
    for _ in 0..20 {
        accepted.extend(std::iter::from_fn(|| listener.accept().unwrap()));
        lan.wait(1000);
    }
    assert!(crowd.iter().all(|stream| stream.is_connected() == Ok(true)));
    assert_eq!(accepted.len(), crowd.len());
}

#[test]
fn those_who_never_finish_closing_are_not_kept() {
    let (mut lan, pi, pc) = pair();
    let listener = pi.network.listen(80).unwrap();
    let [_client, server] = lan.connect(&pc, at(1, 80), &listener);
    while server.write(&[0; 4096]) != Ok(0) {
        lan.wait(100);
    }
    drop(server);
    lan.wait(limits::CLOSING_TIME / 1000 + 2000);
    assert_eq!(connections(&pi), 0);

    let all: Vec<_> = std::iter::from_fn(|| pi.network.connect(at(9, 80)).ok()).collect();
    assert_eq!(all.len(), limits::CONNECTIONS);
}

#[test]
fn a_machine_reaches_itself_without_the_wire() {
    let (mut lan, pi, _) = pair();
    let listener = pi.network.listen(0).unwrap();
    lan.wait(5000);
    lan.frames.clear();
    let itself = SocketAddrV4::new(Ipv4Addr::LOCALHOST, listener.port());
    let [client, server] = lan.connect(&pi, itself, &listener);
    assert_eq!(lan.carry(&[7; 50_000], &client, &server).len(), 50_000);
    assert!(lan.frames.is_empty());
}

#[test]
fn datagrams_go_to_one_or_all_and_a_missing_machine_does_not_block_them_for_ever() {
    let (mut lan, pi, pc) = pair();
    let (ours, theirs) = (pi.network.bind(0).unwrap(), pc.network.bind(7).unwrap());
    assert_eq!(pc.network.bind(7).err(), Some(Error::PortInUse));
    assert_eq!(ours.send(&[0; 1473], at(2, 7)), Err(Error::TooLong));
    for (data, to) in [(&[1; 1472][..], at(2, 7)), (&[], at(255, 7))] {
        assert_eq!(ours.send(data, to), Ok(true));
        lan.wait(100);
        assert_eq!(theirs.receive(), Ok(Some((data.into(), at(1, ours.port())))));
    }
    ours.send(b"lost", at(9, 7)).unwrap();
    lan.wait(5000);
    ours.send(b"last words", at(2, 7)).unwrap();
    drop(ours);
    lan.wait(2000);
    assert_eq!(theirs.receive().unwrap().unwrap().0, b"last words");
}
