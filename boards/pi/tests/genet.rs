//! The driver of the Pi 4's Ethernet against a model of the controller and its PHY. The numbers are
//! written out afresh from U-Boot's and Circle's drivers, so that they check ours.

extern crate alloc;

#[path = "../src/drivers/genet/controller.rs"]
mod controller;
#[path = "../src/drivers/genet/phy.rs"]
mod phy;
#[path = "../src/drivers/genet/registers.rs"]
mod registers;

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use controller::Genet;
use registers::Hardware;

const OURS: [u8; 6] = [0xdc, 0xa6, 0x32, 1, 2, 3];
const UMAC_CMD: usize = 0x808;
const MDIO_CMD: usize = 0xe14;
const RX_RING: usize = 0x3000;
const TX_RING: usize = 0x5000;
const RAM: u32 = 0x100_0000;

#[derive(Default)]
struct Model {
    registers: HashMap<usize, u32>,
    /// By their addresses.
    buffers: HashMap<u32, Vec<u8>>,
    /// What the other end offers, in the PHY's registers 5 and 10.
    partner: Option<[u32; 2]>,
    is_phy_dead: bool,
    was_reset: bool,
    microseconds: u64,
}

impl Model {
    fn get(&self, offset: usize) -> u32 {
        self.registers.get(&offset).copied().unwrap_or(0)
    }

    fn answer_mdio(&self, command: u32) -> u32 {
        assert_eq!(command >> 21 & 0x7f, 0x41, "only PHY 1 is there, and it is only read");
        let [slow, gigabit] = self.partner.unwrap_or_default();
        match command >> 16 & 31 {
            _ if self.is_phy_dead => command,
            1 => 0x7949 | u32::from(self.partner.is_some()) << 2,
            4 => 0x1e1,
            5 => slow,
            9 => 0x300,
            10 => gigabit,
            other => panic!("register {other} of the PHY"),
        }
    }

    fn is_running(&self, ring: usize, enable: u32) -> bool {
        let ring_is_whole =
            [(0x10, 0x100_0800), (0x14, 0), (0x1c, 767), (0x40, 0x1_0000), (0x44, 0x2_0001)];
        self.was_reset
            && self.get(UMAC_CMD) & (0xa000 | enable) == enable
            && (self.get(4), self.get(8), self.get(0x8c)) == (3, 0, 0x1_0050)
            && ring_is_whole.into_iter().all(|(offset, value)| self.get(ring + offset) == value)
    }

    /// The offset of the next descriptor, which the controller then moves past.
    fn advance(&mut self, ring: usize) -> usize {
        let pointer = self.get(ring);
        self.registers.insert(ring, (pointer + 3) % 768);
        // The top half counts frames that were dropped.
        self.registers.insert(ring + 8, 0x7_0000 | self.get(ring + 8).wrapping_add(1) & 0xffff);
        ring - 0x1000 + 4 * pointer as usize
    }

    fn waiting(&self, producer: usize, consumer: usize) -> u32 {
        self.get(producer).wrapping_sub(self.get(consumer)) & 0xffff
    }

    /// Says whether it took the frame, and raised its interrupt.
    fn arrive(&mut self, frame: &[u8], errors: u32) -> bool {
        let passes = |index: usize| {
            let words =
                [self.get(0xe54 + 8 * index), self.get(0xe58 + 8 * index)].map(u32::to_be_bytes);
            self.get(0xe50) >> (16 - index) & 1 == 1 && words.as_flattened()[2..] == frame[..6]
        };
        if !self.is_running(RX_RING, 2)
            || !(0..17).any(passes)
            || self.waiting(RX_RING + 8, RX_RING + 12) == 256
        {
            return false;
        }
        assert_eq!(self.get(0x300) & 2, 2);
        let descriptor = self.advance(RX_RING);
        self.buffers.insert(self.get(descriptor + 4), [&[0, 0], frame].concat());
        self.registers.insert(descriptor, (frame.len() as u32 + 2) << 16 | 0x6000 | errors);
        self.get(0x214) & 1 << 13 != 0
    }

    fn transmit(&mut self) -> Option<Vec<u8>> {
        (self.is_running(TX_RING, 1) && self.waiting(TX_RING + 12, TX_RING + 8) > 0).then(|| {
            let descriptor = self.advance(TX_RING);
            assert_eq!(self.get(descriptor) & 0xffff, 0x7fc0);
            self.buffers[&self.get(descriptor + 4)][..self.get(descriptor) as usize >> 16].into()
        })
    }
}

struct Shared(Rc<RefCell<Model>>);

impl Hardware for Shared {
    fn read(&mut self, offset: usize) -> u32 {
        self.0.borrow().get(offset)
    }

    fn write(&mut self, offset: usize, value: u32) {
        assert!(
            ![RX_RING + 8, TX_RING + 8].contains(&offset),
            "the controller's counts are its own"
        );
        let model = &mut *self.0.borrow_mut();
        model.was_reset |= offset == UMAC_CMD && value & 0x2000 != 0;
        let is_mdio = offset == MDIO_CMD && value & 1 << 29 != 0;
        model.registers.insert(offset, if is_mdio { model.answer_mdio(value) } else { value });
    }

    fn pause(&mut self, microseconds: u64) {
        self.0.borrow_mut().microseconds += microseconds;
    }

    fn address_of(&self, buffer: usize) -> u64 {
        assert!(buffer < registers::BUFFERS);
        u64::from(RAM) + 2048 * buffer as u64
    }

    fn store(&mut self, buffer: usize, bytes: &[u8]) {
        self.0.borrow_mut().buffers.insert(self.address_of(buffer) as u32, bytes.into());
    }

    fn load(&mut self, buffer: usize, length: usize) -> Vec<u8> {
        self.0.borrow().buffers[&(self.address_of(buffer) as u32)][..length].into()
    }
}

/// The firmware has used it, and left its counts near where they go round.
fn started() -> (Genet<Shared>, Rc<RefCell<Model>>) {
    let registers = [(RX_RING + 8, 0xfff0), (TX_RING + 8, 0xffe5), (8, 2), (0x8c, 0x20)].into();
    let model = Rc::new(RefCell::new(Model {
        registers,
        partner: Some([0x1e1, 0xc00]),
        ..Model::default()
    }));
    let mut genet = Genet::start(Shared(Rc::clone(&model)), OURS);
    assert!(genet.follow_link());
    (genet, model)
}

fn frame(to: [u8; 6], number: usize) -> Vec<u8> {
    [&to[..], &number.to_le_bytes(), &vec![7; 46 + number % 1400]].concat()
}

#[test]
fn frames_come_in_order_as_the_ring_fills_and_goes_round() {
    let (mut genet, model) = started();
    for round in 0..3 {
        let frames: Vec<_> = (0..300).map(|number| frame(OURS, 300 * round + number)).collect();
        let taken = frames.iter().filter(|frame| model.borrow_mut().arrive(frame, 0)).count();
        assert_eq!(taken, 256);
        assert!(std::iter::from_fn(|| genet.receive()).eq(frames.into_iter().take(256)));
    }
    let arrives = |to, errors| model.borrow_mut().arrive(&frame(to, 0), errors);
    assert!(
        !arrives([2; 6], 0)
            && arrives(OURS, 2)
            && arrives([0xff; 6], 0)
            && arrives([1, 0, 0x5e, 0, 0, 251], 0)
    );
    assert_eq!(
        std::iter::from_fn(|| genet.receive()).map(|it| it[0]).collect::<Vec<_>>(),
        [0xff, 1]
    );
}

#[test]
fn no_buffer_is_used_again_until_its_frame_has_gone() {
    let (mut genet, model) = started();
    assert_eq!([0x80c, 0x810].map(|offset| model.borrow().get(offset)), [0xdca6_3201, 0x0203]);
    let mut sent = 0;
    for number in 0..1000 {
        while genet.has_room() {
            genet.send(frame([2; 6], sent));
            sent += 1;
        }
        assert_eq!(model.borrow_mut().transmit(), Some(frame([2; 6], number)));
    }
    while model.borrow_mut().transmit().is_some() {}
    genet.send(vec![9; 42]);
    assert_eq!(model.borrow_mut().transmit(), Some([&[9; 42][..], &[0; 18]].concat()));
}

#[test]
fn it_follows_each_new_link_and_waits_little_for_a_dead_phy() {
    let (mut genet, model) = started();
    assert_eq!(model.borrow().get(UMAC_CMD), 0xb);
    for (offers, command) in
        [([0x1e1, 0], 0x7), ([0xa1, 0], 0x407), ([0x41, 0], 0x3), ([0x21, 0], 0x403)]
    {
        model.borrow_mut().partner = None;
        assert!(!genet.follow_link());
        model.borrow_mut().partner = Some(offers);
        assert!(genet.follow_link());
        assert_eq!(model.borrow().get(UMAC_CMD), command);
    }
    model.borrow_mut().is_phy_dead = true;
    model.borrow_mut().microseconds = 0;
    assert!(!genet.follow_link() && model.borrow().microseconds <= 1000);
    assert!(registers::is_version_5(0x0600_0000) && !registers::is_version_5(0));
}
