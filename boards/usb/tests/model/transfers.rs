//! Bulk and isochronous transfers, configurations and settings, as a class driver sees them.

use std::{cell::RefCell, future::pending, rc::Rc};

use scute_hal::Driver;
use scute_usb::{
    Class, Error, Function, Job, Result,
    descriptor::{Configuration, Endpoint, Identity, Interface},
    host::{LONGEST_QUEUE, LONGEST_TRANSFER, Transfer},
};

use crate::{
    Speed::{self, Full, High, Low},
    board::Board,
    bus::{BULK, ISOCHRONOUS},
    catalogue::{configuration, endpoint, interface},
    device::Device,
    plugs::assert_types,
};

const TEST_CLASS: [u8; 3] = [0xfe, 0, 0];
const BULK_IN: usize = 0;
const BULK_OUT: usize = 1;
const STREAM_IN: usize = 2;
const STREAM_OUT: usize = 3;

/// Puts its interface in setting 1, and leaves the rest to the test.
#[derive(Clone, Default)]
struct Lender(Rc<RefCell<Option<Rc<Function>>>>);

impl Class for Lender {
    fn driver(&self) -> Driver {
        Driver::UsbSound
    }

    fn claim(&self, _: &Identity, _: &Configuration, interface: &Interface) -> Vec<u8> {
        if interface.class == TEST_CLASS[0] { vec![interface.number] } else { Vec::new() }
    }

    fn serve(&self, function: Rc<Function>) -> Job<'static, Result<()>> {
        let lent = Rc::clone(&self.0);
        Box::pin(async move {
            function.device.select(&function.device.configuration.interfaces[1]).await?;
            lent.replace(Some(function));
            pending().await
        })
    }
}

struct Bench {
    board: Board,
    path: &'static [usize],
    function: Rc<Function>,
    bulk_size: usize,
}

impl Bench {
    /// Only its second configuration is of use. Behind a hub, it has a keyboard beside it.
    fn new(speed: Speed, is_behind_hub: bool) -> Self {
        let bulk_size = if speed == High { 512 } else { 64 };
        let each_millisecond = if speed == High { 4 } else { 1 };
        let useful = [
            interface(0, 0, TEST_CLASS),
            interface(0, 1, TEST_CLASS),
            endpoint(0x81, BULK, bulk_size, 0),
            endpoint(0x02, BULK, bulk_size, 0),
            endpoint(0x83, ISOCHRONOUS, 400, each_millisecond),
            endpoint(0x04, ISOCHRONOUS, 400, each_millisecond),
        ];
        let useless = configuration(2, &[interface(0, 0, [0xff; 3])]);
        let mut device = Device::new(speed, 0, vec![useless, configuration(7, &useful)]);
        if is_behind_hub {
            device = Device::pi_3b().with(2, device).with(3, Device::keyboard(Low));
        }
        let lender = Lender::default();
        let mut board = Board::new(Some(device));
        board.stack.add_class(lender.clone());
        board.wait(3000);
        let path: &[usize] = if is_behind_hub { &[2] } else { &[] };
        assert_eq!(board.device(path).state.configuration, 7);
        assert_eq!(board.device(path).state.setting, 1);
        Self { board, path, function: lender.0.take().unwrap(), bulk_size: bulk_size.into() }
    }

    fn each() -> impl Iterator<Item = Self> {
        let places = [(Full, false), (High, false), (High, true), (Full, true)];
        places.into_iter().map(|(speed, is_behind_hub)| Self::new(speed, is_behind_hub))
    }

    fn endpoint(&self, index: usize) -> &Endpoint {
        &self.function.device.configuration.interfaces[1].endpoints[index]
    }

    fn submit(&self, index: usize, transfer: Transfer) -> Result<()> {
        // As a board does when it gives a class work.
        let now = self.board.world().dwc2.now;
        self.board.world().alarm = Some(now);
        self.function.device.submit(self.endpoint(index), transfer)
    }

    fn collect(&self, index: usize) -> Vec<Result<Vec<u8>>> {
        std::iter::from_fn(|| self.function.device.collect(self.endpoint(index))).collect()
    }
}

fn pattern(length: usize) -> Vec<u8> {
    (0..length).map(|index| (index % 251 + length) as u8).collect()
}

#[test]
fn bulk_transfers_keep_their_order_and_their_toggles_through_noise() {
    let lengths = [1, 63, 700, 1514, LONGEST_TRANSFER, 129];
    for mut bench in Bench::each() {
        bench.board.world().dwc2.noise_every = Some(7);
        for length in lengths {
            bench.submit(BULK_IN, Transfer::In(LONGEST_TRANSFER)).unwrap();
            bench.submit(BULK_OUT, Transfer::Out(pattern(length))).unwrap();
            bench.board.device(bench.path).send(1, &pattern(length), bench.bulk_size);
        }
        bench.submit(BULK_OUT, Transfer::Out(Vec::new())).unwrap();
        bench.board.wait(1000);

        assert_eq!(bench.collect(BULK_IN), lengths.map(|length| Ok(pattern(length))));
        assert_eq!(bench.collect(BULK_OUT).len(), lengths.len() + 1);
        let received = &bench.board.device(bench.path).received;
        assert!(received.concat() == lengths.map(pattern).concat());
        assert_eq!(received.last(), Some(&Vec::new()));
    }
}

#[test]
fn a_bulk_read_waits_without_steps_and_can_be_unplugged() {
    let mut bench = Bench::new(High, false);
    bench.submit(BULK_IN, Transfer::In(2048)).unwrap();
    bench.board.wait(10);
    let steps = bench.board.world().steps;
    bench.board.wait(2000);
    assert_eq!(bench.board.world().steps, steps);

    let mut bench = Bench::new(High, true);
    bench.submit(BULK_IN, Transfer::In(2048)).unwrap();
    assert_types(&mut bench.board, &[3]);
    bench.board.port(&[2]).plug(None);
    bench.board.wait(500);
    assert_eq!(bench.function.device.collect(bench.endpoint(BULK_IN)), Some(Err(Error::Failed)));
    assert_types(&mut bench.board, &[3]);
}

#[test]
fn transfers_beyond_the_limits_are_refused() {
    let bench = Bench::new(High, false);
    assert!(bench.submit(BULK_IN, Transfer::In(LONGEST_TRANSFER + 1)).is_err());
    assert!(bench.submit(BULK_IN, Transfer::Out(vec![1])).is_err());
    let accepted = (0..99).take_while(|_| bench.submit(BULK_IN, Transfer::In(8)).is_ok());
    assert_eq!(accepted.count(), LONGEST_QUEUE);
}

#[test]
fn isochronous_packets_go_one_to_a_frame_even_through_a_faster_hub() {
    for mut bench in Bench::each() {
        for (length, latency) in [(176, 0), (192, 20), (400, 60)] {
            bench.board.world().latency = latency;
            let packets: Vec<_> = (0..LONGEST_QUEUE).map(|n| pattern(length - n % 2)).collect();
            for packet in &packets {
                bench.submit(STREAM_OUT, Transfer::Out(packet.clone())).unwrap();
            }
            bench.board.wait(40);
            assert!(bench.collect(STREAM_OUT).iter().all(Result::is_ok));
            assert!(std::mem::take(&mut bench.board.device(bench.path).received) == packets);
            let times = std::mem::take(&mut bench.board.world().dwc2.deliveries);
            assert!(times.windows(2).all(|pair| pair[0] / 1000 + 1 == pair[1] / 1000), "{times:?}");
        }
    }
}

#[test]
fn isochronous_packets_come_in_unless_they_would_need_a_split() {
    for mut bench in Bench::each() {
        bench.board.device(bench.path).send(3, &pattern(250), 100);
        (0..4).for_each(|_| bench.submit(STREAM_IN, Transfer::In(400)).unwrap());
        bench.board.wait(10);
        let packets: Result<Vec<_>> = bench.collect(STREAM_IN).into_iter().collect();
        match bench.function.device.place.translator {
            None => assert_eq!(packets.unwrap().concat(), pattern(250)),
            Some(_) => assert!(matches!(packets, Err(Error::Unusable(_)))),
        }
    }
}
