//! Any frames at a network that has a listener and a name, and any bytes as a server's time.
//!
//! An input is frames, each after a byte that gives its length. Their checksums are put right, so
//! that they get past smoltcp to our own code.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use scute_hal::{
    Clock,
    ethernet::{Ethernet, MacAddress, Port},
};
use scute_net::{Addressing, Network, Settings, limits, mdns, sntp};
use smoltcp::wire::{EthernetFrame, IpProtocol, Ipv4Packet, TcpPacket, UdpPacket};

use crate::Target;

pub const TARGET: Target = Target { name: "network", run, seeds };

const OUR_MAC: MacAddress = [2, 0, 0, 0, 0, 1];

#[derive(Clone, Default)]
struct Bench {
    now: Rc<Cell<u64>>,
    frame: Rc<RefCell<Option<Vec<u8>>>>,
}

impl Clock for Bench {
    fn microseconds(&self) -> u64 {
        self.now.get()
    }

    fn idle(&self, _: Option<u64>) {}
}

impl Ethernet for Bench {
    fn switch(&mut self, _: bool) {}

    fn take_news(&mut self) -> bool {
        true
    }

    fn port(&self) -> Option<Port> {
        Some(Port { name: "bench", address: OUR_MAC, has_link: true })
    }

    fn receive(&mut self) -> Option<Vec<u8>> {
        self.frame.take()
    }

    fn has_room(&self) -> bool {
        true
    }

    fn send(&mut self, _: Vec<u8>) {}
}

fn mend_checksums(frame: &mut [u8]) -> Option<()> {
    let mut frame = EthernetFrame::new_checked(frame).ok()?;
    let is_ipv4 = u16::from(frame.ethertype()) == 0x800;
    let mut packet = Ipv4Packet::new_checked(frame.payload_mut()).ok().filter(|_| is_ipv4)?;
    packet.fill_checksum();
    let (from, to) = (packet.src_addr().into(), packet.dst_addr().into());
    match packet.next_header() {
        IpProtocol::Tcp => {
            TcpPacket::new_checked(packet.payload_mut()).ok()?.fill_checksum(&from, &to)
        }
        IpProtocol::Udp => UdpPacket::new_checked(packet.payload_mut()).ok()?.set_checksum(0),
        _ => {}
    }
    Some(())
}

fn run(mut input: &[u8]) {
    sntp::time_in(input, 0);
    mdns::query_for(input, mdns::USUAL_NAME);

    let bench = Bench::default();
    let network = Network::new(Box::new(bench.clone()), Rc::new(bench.clone()));
    let router = [10, 0, 0, 2].into();
    let ours = Settings {
        address: [10, 0, 0, 1].into(),
        prefix: 24,
        router: Some(router),
        name_servers: vec![router],
    };
    network.start(Addressing::Fixed(ours), 0).unwrap();
    let listener = network.listen(80).unwrap();
    let lookup = network.look_up("a.test").unwrap();
    while let Some(&length) = input.split_off_first() {
        let mut frame = input.split_off(..input.len().min(length.into())).unwrap().to_vec();
        mend_checksums(&mut frame);
        // An empty one lets time pass.
        bench.now.set(bench.now.get() + if length == 0 { 4 * limits::SECOND } else { 1000 });
        bench.frame.replace(Some(frame));
        network.poll();
        lookup.outcome();
        if let Some(stream) = listener.accept().unwrap() {
            let _ = (stream.read(&mut [0; 64]), stream.write(b"hello"));
        }
        assert!(network.status().unwrap().connections <= limits::CONNECTIONS);
    }
}

fn seeds() -> Vec<Vec<u8>> {
    let theirs = [2, 0, 0, 0, 0, 2];
    let frame = |kind: [u8; 2], data: &[u8]| {
        [&[14 + data.len() as u8][..], &OUR_MAC, &theirs, &kind, data].concat()
    };
    let packet = |protocol, data: &[u8]| {
        let head = [
            0x45,
            0,
            0,
            20 + data.len() as u8,
            0,
            0,
            0,
            0,
            64,
            protocol,
            0,
            0,
            10,
            0,
            0,
            2,
            10,
            0,
            0,
            1,
        ];
        frame([8, 0], &[&head, data].concat())
    };
    let arp = frame(
        [8, 6],
        &[&[0, 1, 8, 0, 6, 4, 0, 1][..], &theirs, &[10, 0, 0, 2], &[0; 6], &[10, 0, 0, 1]].concat(),
    );
    let segment =
        |flags| packet(6, &[4, 0, 0, 80, 0, 0, 0, 1, 0, 0, 0, 0, 0x50, flags, 1, 0, 0, 0, 0, 0]);
    let query =
        b"\0\x07\0\0\0\x02\0\0\0\0\0\0\x01a\x05local\0\0\x01\0\x01\x05scute\xc0\x0e\0\x01\x80\x01";
    let datagram = packet(
        17,
        &[&[0x14, 0xe9, 0x14, 0xe9, 0, 8 + query.len() as u8, 0, 0][..], query].concat(),
    );
    vec![
        [&arp[..], &segment(2), &segment(0x10), &[0], &segment(4)].concat(),
        [arp, datagram].concat(),
        query.into(),
        [&[0x24, 1][..], &[0; 38], &[0xee; 8]].concat(),
    ]
}
