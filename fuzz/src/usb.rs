//! Any bytes as all that USB devices say: descriptors, the state of hubs' ports, and reports.
//!
//! The first byte is the speed of the first device. After that, a request that wants a reply takes
//! a byte for its length and then its contents. Any other inward packet does so only after a
//! [`PACKET`], and the endpoint is otherwise not ready. A byte above that is a fault instead.

use std::{cell::RefCell, collections::VecDeque, rc::Rc};

use scute_hal::{
    Driver,
    ethernet::{Ethernet, Ports},
    sound::{Frame, Source},
};
use scute_usb::{
    SoundCards, Stack, Timer,
    dwc2::{BUFFER_SIZE, CHANNELS, Dwc2, Hardware},
    ethernet::Adapters,
};
use spin::mutex::SpinMutex;

use crate::{Target, hid};

pub const TARGET: Target = Target { name: "usb", run: |input| _ = outcome_of(input), seeds };

const PACKET: u8 = 249;
/// A stall, not ready, not yet, no answer, babble and a repeated packet.
const FAULTS: [u32; 6] = [1 << 3, NOT_READY, 1 << 6, 1 << 7, 1 << 8, 1 << 10];
const DONE: u32 = 1;
const HALTED: u32 = 1 << 1;
const NOT_READY: u32 = 1 << 4;
const ACCEPTED: u32 = 1 << 5;

const RESET: usize = 0x010;
const INTERRUPTS: usize = 0x014;
const IDENTITY: usize = 0x040;
const FRAME: usize = 0x408;
const HALTED_CHANNELS: usize = 0x414;
const PORT: usize = 0x440;
const FIRST_CHANNEL: usize = 0x500;
// A channel's registers, in their order.
const SETTINGS: usize = 0;
const OUTCOME: usize = 2;
const SIZE: usize = 4;

/// The steps that the stack may take without asking for anything.
const PATIENCE: u32 = 400;
/// The most steps in which no time passes. More would keep Lisp from running.
const LONGEST_BURST: u32 = 5000;

#[derive(Default)]
struct Channel {
    registers: [u32; 8],
    buffer: Vec<u8>,
}

#[derive(Default)]
struct Bus {
    speed: u32,
    unsaid: VecDeque<u8>,
    now: u64,
    channels: [Channel; CHANNELS],
    /// What is left of the reply to the latest request.
    reply: VecDeque<u8>,
}

impl Bus {
    fn take_counted(&mut self) -> VecDeque<u8> {
        let length = self.unsaid.pop_front().map_or(0, usize::from);
        self.unsaid.drain(..length.min(self.unsaid.len())).collect()
    }

    fn answer(&mut self, number: usize) -> u32 {
        let [settings, split, _, _, size, ..] = self.channels[number].registers;
        let is_control = settings >> 11 & 15 == 0;
        let is_inward = settings >> 15 & 1 == 1;
        let room = size & 0x7ffff;
        assert!(room as usize <= BUFFER_SIZE);
        if split >> 31 == 1 && split >> 16 & 1 == 0 {
            return ACCEPTED;
        } else if let Some(fault) = self.unsaid.pop_front_if(|byte| *byte > PACKET) {
            return FAULTS[usize::from(fault - PACKET - 1)];
        } else if !is_inward {
            if size >> 29 == 3 && self.channels[number].buffer[0] >= 0x80 {
                self.reply = self.take_counted();
            }
            return DONE;
        }
        let mut packet;
        let source = if is_control {
            &mut self.reply
        } else if self.unsaid.pop_front_if(|byte| *byte == PACKET).is_some() {
            packet = self.take_counted();
            &mut packet
        } else {
            return NOT_READY;
        };
        let channel = &mut self.channels[number];
        channel.buffer = source.drain(..source.len().min(room as usize)).collect();
        channel.registers[SIZE] = room - channel.buffer.len() as u32;
        DONE
    }

    fn halted_channels(&self) -> u32 {
        self.channels.iter().rfold(0, |bits, it| bits << 1 | u32::from(it.registers[OUTCOME] != 0))
    }
}

struct Shared(Rc<RefCell<Bus>>);

/// The numbers of a channel and of one of its registers.
fn in_channel(offset: usize) -> Option<(usize, usize)> {
    let offset = offset.checked_sub(FIRST_CHANNEL).filter(|&offset| offset < 32 * CHANNELS)?;
    Some((offset / 32, offset % 32 / 4))
}

impl Hardware for Shared {
    fn read(&self, offset: usize) -> u32 {
        let bus = self.0.borrow();
        match offset {
            RESET => 1 << 31,
            INTERRUPTS => u32::from(bus.halted_channels() != 0) << 25,
            IDENTITY => 0x4f54_280a,
            FRAME => (bus.now / 125) as u32,
            HALTED_CHANNELS => bus.halted_channels(),
            PORT => 0b101 | bus.speed << 17,
            _ => in_channel(offset).map_or(0, |(channel, it)| bus.channels[channel].registers[it]),
        }
    }

    fn write(&self, offset: usize, value: u32) {
        let Some((channel, register)) = in_channel(offset) else { return };
        let mut bus = self.0.borrow_mut();
        bus.channels[channel].registers[register] = if register == OUTCOME { 0 } else { value };
        if register == SETTINGS {
            let is_disabled = value >> 30 & 1 == 1;
            let outcome = if is_disabled { 0 } else { bus.answer(channel) };
            bus.channels[channel].registers[OUTCOME] = HALTED | outcome;
        }
    }

    fn store(&self, channel: usize, bytes: &[u8]) -> u32 {
        assert!(bytes.len() <= BUFFER_SIZE);
        self.0.borrow_mut().channels[channel].buffer = bytes.into();
        0
    }

    fn load(&self, channel: usize, bytes: &mut [u8]) {
        bytes.copy_from_slice(&self.0.borrow().channels[channel].buffer[..bytes.len()]);
    }
}

/// Keeps any sound card busy.
struct Drone;

impl Source for Drone {
    fn fill(&self, frames: &mut [Frame]) {
        frames.fill([i16::MIN, i16::MAX]);
    }

    fn is_playing(&self) -> bool {
        true
    }
}

/// Runs the stack until it has lost interest in what is left of the input.
///
/// Gives what has been typed, and what the last device is used as.
fn outcome_of(input: &[u8]) -> (String, Option<String>) {
    let Some((speed, rest)) = input.split_first() else { return Default::default() };
    let unsaid = rest.iter().copied().collect();
    let bus = Rc::new(RefCell::new(Bus { speed: u32::from(speed % 4), unsaid, ..Bus::default() }));
    let clock = Rc::clone(&bus);
    let timer = Timer::new(move || clock.borrow().now);
    let mut stack = Stack::new(timer.clone(), |_| true);
    stack.add_class(SoundCards::new(timer.clone(), Box::new(Drone), Box::new(drop)));
    thread_local!(static PORTS: &'static SpinMutex<Ports> = Box::leak(Box::default()));
    let ports = PORTS.with(|ports| *ports);
    ports.lock().board_address = Some([2; 6]);
    ports.lock().switch(true);
    stack.add_class(Adapters { ports });
    stack.add_controller(Driver::Dwc2, Rc::new(Dwc2::new(Shared(Rc::clone(&bus)), timer)));

    let mut idle_steps = 0;
    let mut burst = 0;
    while idle_steps < PATIENCE {
        let left = bus.borrow().unsaid.len();
        let alarm = stack.step();
        let mut bus = bus.borrow_mut();
        idle_steps = if bus.unsaid.len() == left { idle_steps + 1 } else { 0 };
        burst += 1;
        assert!(burst < LONGEST_BURST, "the stack never rests");
        match alarm {
            _ if bus.halted_channels() != 0 => {}
            Some(time) if time <= bus.now => {}
            Some(time) => (bus.now, burst) = (time, 0),
            None => break,
        }
    }
    let mut attached = stack.attached();
    assert!(attached.iter().all(|device| !device.name.contains(char::is_control)));
    let typed = String::from_utf8(stack.controls().take_typed()).expect("keys type text");
    (typed, attached.pop().and_then(|device| device.uses.into_iter().flatten().next()))
}

/// A keyboard that types `a`, by itself and on a hub, and then a sound card.
fn seeds() -> Vec<Vec<u8>> {
    let replies = |replies: &[&[u8]]| -> Vec<u8> {
        replies.iter().flat_map(|reply| [&[reply.len() as u8], *reply].concat()).collect()
    };
    let device = |class: u8, descriptors: &[&[u8]]| {
        let identity = [18, 1, 0, 2, class, 0, 0, 64, 1, 2, 3, 4, 0, 1, 0, 1, 0, 1];
        let descriptors = descriptors.concat();
        let start = [9, 2, 9 + descriptors.len() as u8, 0, 1, 1, 0, 0x80, 50];
        let whole = [&start[..], &descriptors].concat();
        let [languages, name] = [[4, 3, 9, 4], [4, 3, b'K', 0]];
        replies(&[&identity[..8], &identity[..8], &identity, &languages, &name, &start, &whole])
    };
    let polled = |class: u8| {
        let hid = [9, 0x21, 0x11, 1, 0, 1, 0x22, hid::KEYBOARD.len() as u8, 0];
        device(class, &[&[9, 4, 0, 0, 1, class, 1, 1, 0], &hid, &[7, 5, 0x81, 3, 8, 0, 10]])
    };
    let key = |code: u8| [PACKET, 8, 0, 0, code, 0, 0, 0, 0, 0];
    // A hub may take one of the releases for its own news.
    let keyboard =
        [&polled(3)[..], &replies(&[hid::KEYBOARD]), &key(4), &key(0).repeat(3)].concat();
    let one_port_connected_and_reset = replies(&[&[9, 0x29, 1, 0], &[1, 1, 0, 0], &[3, 1, 0, 0]]);
    let hub = [polled(9), one_port_connected_and_reset].concat();
    let sound_card = device(
        0,
        &[
            &[9, 4, 0, 0, 0, 1, 1, 0, 0],
            &[10, 0x24, 6, 2, 1, 1, 3, 0, 0, 0],
            &[9, 4, 1, 0, 0, 1, 2, 0, 0],
            &[9, 4, 1, 1, 1, 1, 2, 0, 0],
            &[7, 0x24, 1, 1, 0, 1, 0],
            &[11, 0x24, 2, 1, 2, 2, 16, 1, 0x80, 0xbb, 0],
            &[9, 5, 1, 9, 192, 0, 1, 0, 0],
        ],
    );
    let adapter = device(
        2,
        &[
            &[9, 4, 0, 0, 0, 2, 6, 0, 0, 5, 0x24, 6, 0, 1, 4, 0x24, 0x0f, 2],
            &[9, 4, 1, 0, 0, 10, 0, 0, 0, 9, 4, 1, 1, 2, 10, 0, 0, 0],
            &[7, 5, 0x81, 2, 64, 0, 0, 7, 5, 2, 2, 64, 0, 0],
        ],
    );
    let address = replies(&[&[4, 3, 9, 4], &[&[26, 3][..], &b"2\0".repeat(12)].concat()]);
    vec![
        [&[1], &keyboard[..]].concat(),
        [&[0], &hub[..], &keyboard].concat(),
        [&[0], &hub[..], &sound_card].concat(),
        [&[1], &adapter[..], &address, &key(1)].concat(),
    ]
}

#[test]
fn the_seeds_get_as_far_as_their_drivers() {
    let outcomes: Vec<_> = seeds().iter().map(|seed| outcome_of(seed)).collect();
    let wanted = [("a", "keyboard"), ("a", "keyboard"), ("", "sound card"), ("", "Ethernet")];
    assert_eq!(outcomes, wanted.map(|(typed, role)| (typed.into(), Some(role.into()))));
}
