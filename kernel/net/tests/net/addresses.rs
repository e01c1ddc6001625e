//! DHCP, fixed addresses, cables and leases.

use std::{cell::Cell, net::Ipv4Addr, net::SocketAddrV4, rc::Rc};

use scute_hal::ethernet::{Ethernet, Ports};
use scute_net::{Addressing, Error, Settings};

use crate::lan::{Lan, Machine, address, at, settings};

const LEASE_SECONDS: u8 = 100;

/// A server at address 1, written from RFC 2131. It offers the address that the cell has, or else
/// keeps silent.
fn dhcp_server(lan: &mut Lan) -> (Machine, Rc<Cell<Option<u8>>>) {
    let router = lan.fixed(1);
    let socket = router.network.bind(67).unwrap();
    let offered = Rc::new(Cell::new(Some(50)));
    let offer = offered.clone();
    lan.services.push(Box::new(move || {
        let Some(((request, _), last)) = socket.receive().unwrap().zip(offer.get()) else { return };
        assert_eq!(request[240..242], [53, 1], "the type of message comes first");
        let is_renewing_another = request[12..16] != [0; 4] && request[15] != last;
        let kind = match request[242] {
            1 => 2,
            _ if is_renewing_another => 6,
            _ => 5,
        };
        let mut reply = request[..240].to_vec();
        reply[0] = 2;
        reply[16..20].copy_from_slice(&address(last).octets());
        reply.extend([53, 1, kind, 54, 4, 10, 0, 0, 1, 51, 4, 0, 0, 0, LEASE_SECONDS]);
        reply.extend([1, 4, 255, 255, 255, 0, 3, 4, 10, 0, 0, 1, 6, 4, 10, 0, 0, 53, 255]);
        socket.send(&reply, SocketAddrV4::new(Ipv4Addr::BROADCAST, 68)).unwrap();
    }));
    (router, offered)
}

#[test]
fn nothing_is_sent_or_heard_while_it_is_off() {
    let mut lan = Lan::default();
    let quiet = lan.add();
    assert_eq!(quiet.network.listen(80).err(), Some(Error::Off));
    lan.wait(60_000);
    assert!(lan.frames.is_empty() && quiet.network.next_poll().is_none());

    quiet.network.start(Addressing::Fixed(settings(2)), 1).unwrap();
    let _listener = quiet.network.listen(80).unwrap();
    quiet.network.stop();
    let _stream = lan.fixed(3).network.connect(at(2, 80)).unwrap();
    lan.frames.clear();
    lan.wait(10_000);
    assert!(!lan.frames.is_empty() && lan.frames.iter().all(|frame| frame[11] == 1));
    assert_eq!((quiet.network.status(), quiet.network.next_poll()), (None, None));
}

#[test]
fn a_lease_is_got_late_renewed_lost_and_got_again() {
    let mut lan = Lan::default();
    let (router, offer) = dhcp_server(&mut lan);
    offer.set(None);
    let pi = lan.start(Addressing::Dhcp);
    let listener = pi.network.listen(80).unwrap();
    lan.wait(30_000);
    assert_eq!(pi.network.connect(at(1, 80)).err(), Some(Error::NoAddress));

    offer.set(Some(50));
    lan.wait(3000);
    let leased =
        Settings { router: Some(address(1)), name_servers: vec![address(53)], ..settings(50) };
    assert_eq!(pi.network.status().unwrap().settings, Some(leased));
    let [client, server] = lan.connect(&router, at(50, 80), &listener);
    lan.wait(5000 * u64::from(LEASE_SECONDS));
    assert_eq!(lan.carry(b"renewed", &client, &server), b"renewed");

    offer.set(None);
    lan.wait(1000 * u64::from(LEASE_SECONDS) + 1000);
    assert_eq!(pi.network.address(), None);
    assert_eq!(server.read(&mut [0; 9]), Err(Error::Broken));
    offer.set(Some(51));
    lan.wait(3000);
    let [client, server] = lan.connect(&router, at(51, 80), &listener);
    assert_eq!(lan.carry(b"again", &server, &client), b"again");

    // The server refuses to renew.
    offer.set(Some(52));
    lan.wait(1000 * u64::from(LEASE_SECONDS));
    assert_eq!(pi.network.address(), Some(address(52)));
}

#[test]
fn a_connection_outlives_a_pulled_cable_unless_it_moves_to_another_network() {
    let mut lan = Lan::default();
    let (router, offer) = dhcp_server(&mut lan);
    let pi = lan.start(Addressing::Dhcp);
    let listener = pi.network.listen(80).unwrap();
    lan.wait(1000);
    let [client, server] = lan.connect(&router, at(50, 80), &listener);
    let replug = |lan: &mut Lan, next_offer| {
        pi.set_cable(false);
        lan.wait(10_000);
        assert!(!pi.network.status().unwrap().port.unwrap().has_link);
        offer.set(next_offer);
        pi.set_cable(true);
        lan.wait(1000);
    };
    replug(&mut lan, Some(50));
    assert_eq!(lan.carry(b"still here", &server, &client), b"still here");

    replug(&mut lan, Some(60));
    assert_eq!(pi.network.address(), Some(address(60)));
    assert_eq!(server.write(b"gone"), Err(Error::Broken));

    replug(&mut lan, None);
    lan.wait(25_000);
    assert_eq!(pi.network.address(), None);
}

#[test]
fn settings_that_no_machine_could_have_are_refused() {
    let pi = Lan::default().add();
    let unsound = [
        settings(255),
        Settings { prefix: 33, ..settings(2) },
        Settings { address: Ipv4Addr::new(224, 0, 0, 1), ..settings(2) },
        Settings { router: Some(Ipv4Addr::UNSPECIFIED), ..settings(2) },
    ];
    for settings in unsound {
        assert_eq!(pi.network.start(Addressing::Fixed(settings), 1), Err(Error::BadAddress));
    }
    assert_eq!(pi.network.status(), None);
}

#[test]
fn the_port_in_use_gives_way_only_when_it_has_no_link() {
    let mut ports = Ports::new();
    let [first, second] = ["first", "second"].map(|name| ports.add(name, [2; 6]));
    let mut after = |id, has_link| {
        ports.set_link(id, has_link);
        ports.port().unwrap().name
    };
    let names =
        [after(second, true), after(first, true), after(second, false), after(first, false)];
    assert_eq!(names, ["second", "second", "first", "first"]);
}
