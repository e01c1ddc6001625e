//! The DWC2's registers. The numbers are written out afresh, so that they check the driver's.

use std::{collections::HashMap, mem};

use crate::{
    Speed,
    bus::{self, Transaction},
    device::{Port, Reply, Token},
};

const GAHBCFG: usize = 0x008;
const GRSTCTL: usize = 0x010;
const GINTMSK: usize = 0x018;
const HFNUM: usize = 0x408;
const HPRT: usize = 0x440;
const HCCHAR: usize = 0x500;
const HCSPLT: usize = 0x504;
const HCINT: usize = 0x508;
const HCTSIZ: usize = 0x510;

const XFERCOMPL: u32 = 1;
const CHHLTD: u32 = 1 << 1;
const STALL: u32 = 1 << 3;
const NAK: u32 = 1 << 4;
const ACK: u32 = 1 << 5;
const NYET: u32 = 1 << 6;
const XACTERR: u32 = 1 << 7;
const DATATGLERR: u32 = 1 << 10;

/// How long a packet and its answer take, in microseconds.
const FLIGHT: u64 = 10;

#[derive(Default)]
pub struct Dwc2 {
    pub now: u64,
    pub port: Port,
    pub split_starts: u32,
    pub buffer: Vec<u8>,
    /// This many of the next transactions are spoilt before they reach a device.
    pub noise: u32,
    /// Every complete-split is spoilt, so results are left in the hub.
    pub spoils_completions: bool,
    /// Noise to come once the next start-split has been accepted.
    pub noise_after_start: u32,
    registers: HashMap<usize, u32>,
    channel_ends_at: Option<u64>,
}

impl Dwc2 {
    fn field(&self, offset: usize, shift: u32, bits: u32) -> u32 {
        self.registers.get(&offset).unwrap_or(&0) >> shift & ((1u64 << bits) - 1) as u32
    }

    fn speed(&self) -> Option<Speed> {
        self.port.device.as_ref().filter(|_| self.port.has_power).map(|device| device.speed)
    }

    fn frame_length(&self) -> u64 {
        if self.speed() == Some(Speed::High) { 125 } else { 1000 }
    }

    pub fn is_interrupting(&self) -> bool {
        self.port.has_changed && self.field(GINTMSK, 24, 1) & self.field(GAHBCFG, 0, 1) == 1
    }

    pub fn read(&mut self, offset: usize) -> u32 {
        match offset {
            GRSTCTL => 1 << 31,
            HFNUM => (self.now / self.frame_length()) as u32 & 0x3fff | 0x1234_0000,
            HPRT => {
                let connection = self.speed().map_or(0, |speed| 1 | (speed as u32) << 17);
                connection | u32::from(self.port.is_enabled) << 2
            }
            _ => self.field(offset, 0, 32),
        }
    }

    pub fn write(&mut self, offset: usize, value: u32) {
        let old = self.registers.insert(offset, value).unwrap_or(0);
        match offset {
            GRSTCTL if value & 1 != 0 => {
                (self.port.has_power, self.port.is_enabled) = (false, false)
            }
            HPRT => {
                self.port.has_power = value & 1 << 12 != 0;
                self.port.has_changed &= value & 1 << 1 == 0;
                self.port.is_enabled &= value & 1 << 2 == 0;
                if old & !value & 1 << 8 != 0 {
                    self.port.reset();
                }
            }
            HCINT => _ = self.registers.insert(HCINT, old & !value),
            HCCHAR if value & 1 << 30 != 0 => self.halt(0),
            HCCHAR => self.schedule(),
            _ => {}
        }
    }

    fn schedule(&mut self) {
        assert!(self.channel_ends_at.is_none(), "the channel is in use");
        assert_eq!(self.field(GAHBCFG, 5, 1), 1, "this controller works only by DMA");
        let (frame, is_periodic) = (self.now / self.frame_length(), self.field(HCCHAR, 18, 2) == 3);
        let must_wait = is_periodic && frame % 2 != u64::from(self.field(HCCHAR, 29, 1));
        let start = if must_wait { (frame + 1) * self.frame_length() } else { self.now };
        self.channel_ends_at = Some(start + FLIGHT);
    }

    fn halt(&mut self, reason: u32) {
        self.channel_ends_at = None;
        self.registers.insert(HCINT, CHHLTD | reason);
    }

    pub fn advance_to(&mut self, time: u64) {
        while let Some(end) = self.channel_ends_at.take_if(|end| *end <= time) {
            self.now = end;
            match self.transact() {
                // Without a split, the controller repeats a control transaction by itself.
                NAK if self.field(HCSPLT, 31, 1) == 0 && self.field(HCCHAR, 18, 2) == 0 => {
                    self.channel_ends_at = Some(end + 100);
                }
                reason => self.halt(reason),
            }
        }
        self.now = time;
    }

    fn transaction(&self) -> Transaction {
        let data = || self.buffer[..self.field(HCTSIZ, 0, 19) as usize].to_vec();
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
            is_periodic: self.field(HCCHAR, 18, 2) == 3,
            is_low_speed: self.field(HCCHAR, 17, 1) == 1,
            packet_size: self.field(HCCHAR, 0, 11) as usize,
            split: (self.field(HCSPLT, 31, 1) == 1).then_some(socket),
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

    fn transact(&mut self) -> u32 {
        if self.noise > 0 {
            self.noise -= 1;
            return XACTERR;
        }
        let (transaction, microframe) = (self.transaction(), (self.now - FLIGHT) / 125);
        let reply = if transaction.split.is_none() {
            bus::deliver(&mut self.port, &transaction)
        } else if self.field(HCSPLT, 16, 1) == 0 {
            return self.start_split(&transaction, microframe);
        } else if self.spoils_completions {
            return XACTERR;
        } else {
            let Some(hub) = bus::hub_for(&mut self.port, &transaction) else { return XACTERR };
            let Some(reply) = hub.state.translator.complete(&transaction, microframe) else {
                return NYET;
            };
            reply
        };
        match reply {
            Reply::Ack => XFERCOMPL | ACK,
            Reply::Data { is_odd, .. } if is_odd != transaction.is_odd => DATATGLERR,
            Reply::Data { bytes, .. } => {
                let room = self.field(HCTSIZ, 0, 19).checked_sub(bytes.len() as u32);
                self.registers.insert(HCTSIZ, room.expect("the packet overruns the buffer"));
                self.buffer = bytes;
                XFERCOMPL | ACK
            }
            Reply::Nak => NAK,
            Reply::Stall => STALL,
            Reply::Silence => XACTERR,
        }
    }
}
