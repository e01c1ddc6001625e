//! The DWC2's registers. The numbers are written out afresh, so that they check the driver's.

use std::{collections::HashMap, mem};

use crate::{
    Speed,
    bus::{self, ISOCHRONOUS, Transaction},
    device::{Port, Reply, Token},
};

const GAHBCFG: usize = 0x008;
const GRSTCTL: usize = 0x010;
const GINTSTS: usize = 0x014;
const GINTMSK: usize = 0x018;
const GSNPSID: usize = 0x040;
const HFNUM: usize = 0x408;
const HAINT: usize = 0x414;
const HAINTMSK: usize = 0x418;
const HPRT: usize = 0x440;
const CHANNELS: usize = 0x500;

// A channel's registers, in their order.
const HCCHAR: usize = 0;
const HCSPLT: usize = 1;
const HCINT: usize = 2;
const HCINTMSK: usize = 3;
const HCTSIZ: usize = 4;

const XFERCOMPL: u32 = 1;
const CHHLTD: u32 = 1 << 1;
const STALL: u32 = 1 << 3;
const NAK: u32 = 1 << 4;
const ACK: u32 = 1 << 5;
const NYET: u32 = 1 << 6;
const XACTERR: u32 = 1 << 7;
const BBLERR: u32 = 1 << 8;
const DATATGLERR: u32 = 1 << 10;

/// How long a packet and its answer take, in microseconds.
const FLIGHT: u64 = 10;

#[derive(Default)]
pub struct Channel {
    pub buffer: Vec<u8>,
    registers: [u32; 8],
    /// How much of the buffer has been moved.
    moved: usize,
    /// When its next packet has crossed the wire.
    due: Option<u64>,
}

#[derive(Default)]
pub struct Dwc2 {
    pub now: u64,
    pub port: Port,
    pub channels: [Channel; 8],
    pub split_starts: u32,
    /// This many of the next transactions are spoilt before they reach a device.
    pub noise: u32,
    /// One transaction in this many is spoilt too.
    pub noise_every: Option<u64>,
    /// Every complete-split is spoilt, so results are left in the hub.
    pub spoils_completions: bool,
    /// Noise to come once the next start-split has been accepted.
    pub noise_after_start: u32,
    /// No channel does anything, not even halt, until the controller is reset.
    pub is_stuck: bool,
    /// When each isochronous packet reached its device.
    pub deliveries: Vec<u64>,
    transactions: u64,
    registers: HashMap<usize, u32>,
}

impl Channel {
    fn field(&self, register: usize, shift: u32, bits: u32) -> u32 {
        self.registers[register] >> shift & ((1 << bits) - 1)
    }

    fn transaction(&self) -> Transaction {
        let packet_size = self.field(HCCHAR, 0, 11) as usize;
        let length = packet_size.min(self.field(HCTSIZ, 0, 19) as usize);
        let data = || self.buffer[self.moved..][..length].to_vec();
        let socket = (self.field(HCSPLT, 7, 7) as u8, self.field(HCSPLT, 0, 7) as u8);
        Transaction {
            address: self.field(HCCHAR, 22, 7) as u8,
            endpoint: self.field(HCCHAR, 11, 4) as u8,
            token: match (self.field(HCTSIZ, 29, 2), self.field(HCCHAR, 15, 1)) {
                (3, 0) => Token::Setup(data()),
                (_, 0) => Token::Out(data()),
                _ => Token::In,
            },
            is_odd: self.field(HCTSIZ, 29, 2) == 2,
            kind: self.field(HCCHAR, 18, 2) as u8,
            is_low_speed: self.field(HCCHAR, 17, 1) == 1,
            packet_size,
            split: (self.field(HCSPLT, 31, 1) == 1).then_some(socket),
        }
    }

    /// Says why it halts, if it does.
    fn hear(&mut self, reply: Reply, sent: &Transaction) -> Option<u32> {
        let is_short = match reply {
            Reply::Ack => {
                self.moved += sent.packet_size;
                let left = self.buffer.len().saturating_sub(self.moved) as u32;
                self.registers[HCTSIZ] = self.registers[HCTSIZ] & !0x7ffff | left;
                false
            }
            Reply::Data { is_odd, .. } if is_odd != sent.is_odd => return Some(DATATGLERR),
            Reply::Data { bytes, .. } if bytes.len() > sent.packet_size => return Some(BBLERR),
            Reply::Data { bytes, .. } => {
                assert!(self.field(HCTSIZ, 0, 19) as usize >= sent.packet_size, "no room for it");
                self.registers[HCTSIZ] -= bytes.len() as u32;
                self.buffer.extend(&bytes);
                bytes.len() < sent.packet_size
            }
            // Without a split, it repeats a control or bulk transaction by itself.
            Reply::Nak => return (sent.split.is_some() || sent.is_periodic()).then_some(NAK),
            Reply::Stall => return Some(STALL),
            Reply::Silence => return Some(XACTERR),
        };
        self.registers[HCTSIZ] = (self.registers[HCTSIZ] - (1 << 19)) ^ 2 << 29;
        (is_short || self.field(HCTSIZ, 19, 10) == 0).then_some(XFERCOMPL | ACK)
    }

    fn halt(&mut self, reason: u32) {
        self.due = None;
        self.registers[HCCHAR] &= !(3 << 30);
        self.registers[HCINT] |= CHHLTD | reason;
    }
}

impl Dwc2 {
    fn register(&self, offset: usize) -> u32 {
        self.registers.get(&offset).copied().unwrap_or(0)
    }

    fn speed(&self) -> Option<Speed> {
        self.port.device.as_ref().filter(|_| self.port.has_power).map(|device| device.speed)
    }

    fn frame_length(&self) -> u64 {
        if self.speed() == Some(Speed::High) { 125 } else { 1000 }
    }

    pub fn is_interrupting(&self) -> bool {
        self.register(GAHBCFG) & 1 == 1 && self.read(GINTSTS) & self.register(GINTMSK) != 0
    }

    pub fn read(&self, offset: usize) -> u32 {
        match offset {
            GRSTCTL => 1 << 31,
            GINTSTS => {
                let has_halted = self.read(HAINT) & self.register(HAINTMSK) != 0;
                u32::from(self.read(HPRT) & 0b1010 != 0) << 24 | u32::from(has_halted) << 25
            }
            GSNPSID => 0x4f54_280a,
            HFNUM => (self.now / self.frame_length()) as u32 & 0x3fff | 0x1234_0000,
            HAINT => self.channels.iter().rfold(0, |bits, Channel { registers, .. }| {
                bits << 1 | u32::from(registers[HCINT] & registers[HCINTMSK] != 0)
            }),
            HPRT => {
                let port = &self.port;
                self.speed().map_or(0, |speed| 1 | (speed as u32) << 17)
                    | u32::from(port.has_changed && port.has_power) << 1
                    | u32::from(port.is_enabled) << 2
                    | u32::from(port.has_been_reset) << 3
                    | self.register(HPRT) & (1 << 8 | 1 << 12)
            }
            CHANNELS..0x600 => self.channels[(offset - CHANNELS) / 32].registers[offset % 32 / 4],
            _ => self.register(offset),
        }
    }

    pub fn write(&mut self, offset: usize, value: u32) {
        let old = self.registers.insert(offset, value).unwrap_or(0);
        match offset {
            GRSTCTL if value & 1 != 0 => {
                self.port.has_power = false;
                self.port.is_enabled = false;
                self.channels = Default::default();
                self.is_stuck = false;
            }
            HPRT => {
                self.port.has_power = value & 1 << 12 != 0;
                self.port.has_changed &= value & 1 << 1 == 0;
                self.port.is_enabled &= value & (1 << 2 | 1 << 8) == 0;
                self.port.has_been_reset &= value & 1 << 3 == 0;
                if old & !value & 1 << 8 != 0 {
                    self.port.reset();
                }
            }
            CHANNELS..0x600 => self.write_channel((offset - CHANNELS) / 32, offset % 32 / 4, value),
            _ => {}
        }
    }

    fn write_channel(&mut self, number: usize, register: usize, value: u32) {
        let frame_length = self.frame_length();
        let uses_dma = self.register(GAHBCFG) & 1 << 5 != 0;
        let channel = &mut self.channels[number];
        match register {
            HCINT => channel.registers[HCINT] &= !value,
            HCCHAR if self.is_stuck => {}
            HCCHAR if value & 1 << 30 != 0 => channel.halt(0),
            _ if channel.due.is_some() => panic!("channel {number} is in use"),
            HCCHAR => {
                assert!(uses_dma, "this controller works only by DMA");
                channel.registers[HCCHAR] = value;
                channel.moved = 0;
                let frame = self.now / frame_length;
                let must_wait = channel.transaction().is_periodic()
                    && frame % 2 != u64::from(channel.field(HCCHAR, 29, 1));
                let start = if must_wait { (frame + 1) * frame_length } else { self.now };
                channel.due = Some(start + FLIGHT);
            }
            _ => channel.registers[register] = value,
        }
    }

    /// When the next packet will have crossed the wire.
    pub fn next_event(&self) -> Option<u64> {
        self.channels.iter().filter_map(|channel| channel.due).min()
    }

    pub fn advance_to(&mut self, time: u64) {
        self.now = self.now.max(time);
        for number in 0..self.channels.len() {
            if self.channels[number].due.is_some_and(|due| due <= time) {
                match self.transact(number) {
                    Some(reason) => self.channels[number].halt(reason),
                    None => self.channels[number].due = Some(time + 100),
                }
            }
        }
    }

    fn start_split(&mut self, transaction: &Transaction, microframe: u64) -> u32 {
        self.split_starts += 1;
        let Some(hub) = bus::hub_for(&mut self.port, transaction) else { return XACTERR };
        if hub.state.translator.already_holds(transaction) {
            return ACK;
        } else if !hub.state.translator.has_room_for(transaction) {
            return NAK;
        }
        let reply = bus::deliver(&mut self.port, transaction);
        let hub = bus::hub_for(&mut self.port, transaction).unwrap();
        hub.state.translator.keep(transaction, reply, microframe);
        self.noise += mem::take(&mut self.noise_after_start);
        ACK
    }

    fn send_part(&mut self, transaction: Transaction, position: u32, microframe: u64) -> u32 {
        let Token::Out(part) = &transaction.token else { panic!("this model splits no input") };
        let hub = bus::hub_for(&mut self.port, &transaction);
        let whole = hub.and_then(|hub| hub.state.translator.take_part(part, position, microframe));
        if let Some(packet) = whole {
            self.deliveries.push(self.now);
            bus::deliver(&mut self.port, &Transaction { token: Token::Out(packet), ..transaction });
        }
        ACK
    }

    /// Says why the channel halts, if it does.
    fn transact(&mut self, number: usize) -> Option<u32> {
        self.transactions += 1;
        if self.noise > 0 || self.noise_every.is_some_and(|n| self.transactions.is_multiple_of(n)) {
            self.noise = self.noise.saturating_sub(1);
            return Some(XACTERR);
        }
        let channel = &self.channels[number];
        let transaction = channel.transaction();
        let microframe = (self.now - FLIGHT) / 125;
        let reply = if transaction.split.is_none() {
            self.deliveries.extend((transaction.kind == ISOCHRONOUS).then_some(self.now));
            bus::deliver(&mut self.port, &transaction)
        } else if transaction.kind == ISOCHRONOUS {
            return Some(self.send_part(transaction, channel.field(HCSPLT, 14, 2), microframe));
        } else if channel.field(HCSPLT, 16, 1) == 0 {
            return Some(self.start_split(&transaction, microframe));
        } else {
            let hub = bus::hub_for(&mut self.port, &transaction);
            let Some(hub) = hub.filter(|_| !self.spoils_completions) else { return Some(XACTERR) };
            let Some(reply) = hub.state.translator.complete(&transaction, microframe) else {
                return Some(NYET);
            };
            reply
        };
        self.channels[number].hear(reply, &transaction)
    }
}
