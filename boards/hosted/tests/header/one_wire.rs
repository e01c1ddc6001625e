//! A 1-Wire line with DS18B20s on it. Each is as slow to answer, and as quick to let go, as the
//! datasheet allows. Times are in microseconds.

use std::{collections::VecDeque, ops::Range};

use scute_hosted::wiring::{Drive, WireDevice};

pub const PIN: u8 = 4;
/// The first eight bytes of the scratchpad at power-on. The first two mean 85 degrees.
const FRESH: [u8; 8] = [0x50, 0x05, 0x4b, 0x46, 0x7f, 0xff, 0x0c, 0x10];

/// By the datasheet's shift register, which has taps for x^8 + x^5 + x^4 + 1.
fn with_crc(bytes: &[u8]) -> Vec<u8> {
    let mut stages = [false; 8];
    for bit in bits_of(bytes) {
        let feedback = bit ^ stages[0];
        stages.rotate_left(1);
        stages[7] = feedback;
        stages[3] ^= feedback;
        stages[2] ^= feedback;
    }
    [bytes, &[byte_of(&stages)]].concat()
}

fn bits_of(bytes: &[u8]) -> VecDeque<bool> {
    bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1)).collect()
}

fn byte_of(bits: &[bool]) -> u8 {
    bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit))
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Deaf,
    AddressCommand,
    Matching,
    Searching,
    Command,
    Settings,
}

pub struct Sensor {
    pub address: Vec<u8>,
    pub sixteenths: i16,
    /// Whether it takes its power from the line.
    pub is_parasite: bool,
    /// Whether it spoils a bit of its scratchpad on the way out.
    pub is_noisy: bool,
    pub loses_power: bool,
    scratchpad: [u8; 8],
    state: State,
    heard: Vec<bool>,
    to_say: VecDeque<bool>,
    measuring_until: Option<u64>,
}

impl Sensor {
    pub fn new(family: u8, serial_number: u64, celsius: f64) -> Self {
        Self {
            address: with_crc(&[&[family], &serial_number.to_le_bytes()[..6]].concat()),
            sixteenths: (celsius * 16.0) as i16,
            is_parasite: false,
            is_noisy: false,
            loses_power: false,
            scratchpad: FRESH,
            state: State::Deaf,
            heard: Vec::new(),
            to_say: VecDeque::new(),
            measuring_until: None,
        }
    }

    pub fn name(&self) -> String {
        format!("\"{}\"", self.address.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
    }

    fn enter(&mut self, state: State) {
        self.state = state;
        self.heard.clear();
    }

    fn bits_short(&self) -> u8 {
        3 - (self.scratchpad[4] >> 5)
    }

    fn catch_up(&mut self, is_line_driven_high: bool, now: u64) {
        if self.measuring_until.take_if(|end| now >= *end).is_some() && !self.loses_power {
            // The bits that a low resolution lacks may be anything.
            let count = self.sixteenths | ((1 << self.bits_short()) - 1);
            self.scratchpad[..2].copy_from_slice(&count.to_le_bytes());
            self.scratchpad[6] = 16 - (count & 15) as u8;
        }
        if self.is_parasite && !is_line_driven_high && self.measuring_until.take().is_some() {
            self.scratchpad = FRESH;
        }
    }

    fn hear(&mut self, bit: bool, now: u64) {
        self.heard.push(bit);
        let own = bits_of(&self.address);
        match (self.state, self.heard.len()) {
            (State::Matching | State::Searching, count) if own[count - 1] != bit => {
                self.enter(State::Deaf)
            }
            (State::Matching, 64) => self.enter(State::Command),
            (State::Searching, 64) => self.enter(State::Deaf),
            (State::Searching, count) => self.to_say.extend([own[count], !own[count]]),
            (State::AddressCommand, 8) => match byte_of(&self.heard) {
                0x55 => self.enter(State::Matching),
                0xcc => self.enter(State::Command),
                0xf0 => {
                    self.enter(State::Searching);
                    self.to_say.extend([own[0], !own[0]]);
                }
                other => panic!("{other:x} is not a command for addresses"),
            },
            (State::Command, 8) => self.obey(byte_of(&self.heard), now),
            (State::Settings, 24) => {
                let settings: Vec<u8> = self.heard.chunks(8).map(byte_of).collect();
                assert_eq!(settings[2] & 0x9f, 0x1f, "those bits are reserved");
                self.scratchpad[2..5].copy_from_slice(&settings);
                self.enter(State::Deaf);
            }
            _ => {}
        }
    }

    fn obey(&mut self, command: u8, now: u64) {
        self.enter(State::Deaf);
        match command {
            _ if self.address[0] != 0x28 => {}
            0x44 => self.measuring_until = Some(now + (750_000 >> self.bits_short())),
            0x4e => self.enter(State::Settings),
            0xb4 => self.to_say.push_back(!self.is_parasite),
            0xbe => {
                self.to_say = bits_of(&with_crc(&self.scratchpad));
                self.to_say[3] ^= self.is_noisy;
            }
            other => panic!("{other:x} is not a DS18B20's command"),
        }
    }
}

pub struct Line {
    pub sensors: Vec<Sensor>,
    pub is_shorted: bool,
    drive: Drive,
    fell_at: u64,
    next_slot: u64,
    /// When some sensor pulls it low.
    held: Range<u64>,
}

impl Line {
    pub fn new(sensors: Vec<Sensor>) -> Self {
        Self {
            sensors,
            is_shorted: false,
            drive: Drive::Released,
            fell_at: 0,
            next_slot: 0,
            held: 0..0,
        }
    }

    fn rise(&mut self, now: u64) {
        let bit = match now - self.fell_at {
            1..15 => true,
            60..=120 => false,
            480..=960 => return self.reset(now),
            other => panic!("the line was low for {other} microseconds"),
        };
        self.next_slot = (self.fell_at + 61).max(now + 1);
        for sensor in &mut self.sensors {
            match sensor.to_say.pop_front() {
                Some(true) => {}
                Some(false) => self.held = self.fell_at..self.fell_at + 15,
                None => sensor.hear(bit, now),
            }
        }
    }

    fn reset(&mut self, now: u64) {
        self.next_slot = now + 480;
        for sensor in &mut self.sensors {
            sensor.enter(State::AddressCommand);
            sensor.to_say.clear();
            self.held = now + 60..now + 75;
        }
    }
}

impl WireDevice for Line {
    fn notice(&mut self, pin: u8, drive: Drive, now: u64) {
        if pin != PIN {
            return;
        }
        match (std::mem::replace(&mut self.drive, drive), drive) {
            (Drive::Low, Drive::High | Drive::Released) => self.rise(now),
            (Drive::High | Drive::Released, Drive::Low) => {
                assert!(now >= self.next_slot, "the last slot is not over");
                self.fell_at = now;
            }
            _ => {}
        }
        assert!(drive != Drive::High || now >= self.held.end, "the pin fights a sensor");
        self.sensors.iter_mut().for_each(|sensor| sensor.catch_up(drive == Drive::High, now));
    }

    fn pulls_low(&mut self, pin: u8, now: u64) -> bool {
        pin == PIN && (self.is_shorted || self.held.contains(&now))
    }
}
