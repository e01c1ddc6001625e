//! Any bytes as all that USB devices say: descriptors, the state of hubs' ports, and key reports.
//!
//! The first byte is the speed of the first device. After that, each time the driver asks for a
//! packet, a byte gives its length and its contents follow. A length above 64 is a fault instead.

use std::{
    cell::Cell,
    pin::pin,
    task::{Context, Waker},
};

use scute_hal::Layout;
use scute_usb::{Hardware, PACKET_SIZE};

use crate::Target;

pub const TARGET: Target = Target { name: "usb", run: |input| _ = typed_by(input), seeds };

const RESET: usize = 0x010;
const FRAME: usize = 0x408;
const PORT: usize = 0x440;
const CHANNEL: usize = 0x500;
const SPLIT: usize = 0x504;
const OUTCOME: usize = 0x508;
const SIZE: usize = 0x510;

const HALTED: u32 = 1 << 1;
const DONE: u32 = 1;
const ACCEPTED: u32 = 1 << 5;
/// A stall, not ready, not yet, no answer and a repeated packet.
const FAULTS: [u32; 5] = [1 << 3, 1 << 4, 1 << 6, 1 << 7, 1 << 10];

/// The steps that the driver may take without asking for anything.
const PATIENCE: u32 = 50;

struct Bus<'a> {
    speed: u32,
    unsaid: &'a Cell<&'a [u8]>,
    typed: &'a mut Vec<u8>,
    now: u64,
    packet: &'a [u8],
    size: u32,
    is_start_of_split: bool,
    outcome: u32,
}

impl<'a> Bus<'a> {
    fn take(&self, count: usize) -> &'a [u8] {
        let (taken, rest) = self.unsaid.get().split_at(count.min(self.unsaid.get().len()));
        self.unsaid.set(rest);
        taken
    }

    fn answer(&mut self, is_inward: bool) -> u32 {
        if self.is_start_of_split {
            return ACCEPTED;
        } else if !is_inward {
            return DONE;
        }
        let length = self.take(1).first().map_or(0, |&length| usize::from(length));
        if length > PACKET_SIZE {
            return FAULTS[length % FAULTS.len()];
        }
        self.packet = self.take(length);
        self.size = (self.size & 0x7ffff).saturating_sub(self.packet.len() as u32);
        DONE
    }
}

impl Hardware for Bus<'_> {
    fn read(&mut self, offset: usize) -> u32 {
        match offset {
            RESET => 1 << 31,
            FRAME => (self.now / 125) as u32,
            PORT => 0b101 | self.speed << 17,
            OUTCOME => HALTED | self.outcome,
            SIZE => self.size,
            _ => 0,
        }
    }

    fn write(&mut self, offset: usize, value: u32) {
        match offset {
            SIZE => self.size = value,
            SPLIT => self.is_start_of_split = value >> 31 == 1 && value >> 16 & 1 == 0,
            CHANNEL => self.outcome = self.answer(value >> 15 & 1 == 1),
            _ => {}
        }
    }

    fn store_packet(&mut self, packet: &[u8]) -> u32 {
        assert!(packet.len() <= PACKET_SIZE);
        0
    }

    fn load_packet(&mut self, packet: &mut [u8]) {
        packet.copy_from_slice(&self.packet[..packet.len()]);
    }

    fn microseconds(&mut self) -> u64 {
        self.now
    }

    fn set_alarm(&mut self, microseconds: u64) {
        self.now = microseconds;
    }

    fn layout(&self) -> Layout {
        Layout::default()
    }

    fn type_bytes(&mut self, bytes: &[u8]) {
        self.typed.extend(bytes);
    }

    fn set_keyboard_count(&mut self, _: usize) {}
}

/// Runs the driver until the input is used up, or the driver has lost interest in the device.
fn typed_by(input: &[u8]) -> String {
    let Some((speed, rest)) = input.split_first() else { return String::new() };
    let (unsaid, mut typed) = (Cell::new(rest), Vec::new());
    let bus = Bus {
        speed: u32::from(speed % 4),
        unsaid: &unsaid,
        typed: &mut typed,
        now: 0,
        packet: &[],
        size: 0,
        is_start_of_split: false,
        outcome: 0,
    };
    {
        let (mut driver, mut idle_steps) = (pin!(scute_usb::run(bus)), 0);
        while let left @ 1.. = unsaid.get().len()
            && idle_steps < PATIENCE
        {
            assert!(driver.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
            idle_steps = if unsaid.get().len() == left { idle_steps + 1 } else { 0 };
        }
    }
    String::from_utf8(typed).expect("keys type text")
}

/// A keyboard that types `a`, by itself and on a hub.
fn seeds() -> Vec<Vec<u8>> {
    let device = |class: u8| {
        let configuration = [9, 2, 25, 0, 1, 1, 0, 0x80, 50];
        let interface = [9, 4, 0, 0, 1, class, 1, 1, 0, 7, 5, 0x81, 3, 8, 0, 10];
        let identity = [8, 18, 1, 0, 2, class, 0, 0, 64];
        [&identity[..], &[0, 9], &configuration, &[25], &configuration, &interface, &[0]].concat()
    };
    let keyboard = [&device(3)[..], &[0, 0, 8, 0, 0, 4, 0, 0, 0, 0, 0, 0]].concat();
    let one_port = [3, 9, 0x29, 1, 0];
    let connected_then_reset = [4, 1, 1, 0, 0, 0, 4, 3, 1, 0, 0, 0];
    vec![
        [&[1], &keyboard[..]].concat(),
        [&[0], &device(9)[..], &one_port, &connected_then_reset, &keyboard].concat(),
    ]
}

#[test]
fn the_seeds_get_as_far_as_typing() {
    assert!(seeds().iter().all(|seed| typed_by(seed) == "a"));
}
