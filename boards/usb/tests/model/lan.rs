//! Models of the LAN9514 and the LAN7800, as far as their registers and the wrapping of frames go.
//!
//! The numbers are written out afresh from Circle's and U-Boot's drivers, so that they check ours.

use std::{cell::RefCell, collections::BTreeMap, rc::Rc};

use crate::{
    Speed,
    bus::{BULK, INTERRUPT},
    catalogue::{configuration, endpoint, interface},
    device::Device,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lan9514,
    Lan7800,
}

pub struct Lan {
    pub kind: Kind,
    pub has_cable: bool,
    pub is_full_duplex: bool,
    /// It never comes out of a reset.
    pub is_stuck: bool,
    pub accesses: usize,
    registers: BTreeMap<u16, u32>,
    /// A register, its bits that are about to clear by themselves, and the reads until they do.
    busy: Option<(u16, u32, u32)>,
}

impl Lan {
    pub fn new(kind: Kind) -> Rc<RefCell<Self>> {
        let registers = BTreeMap::new();
        let lan = Self {
            kind,
            has_cable: true,
            is_full_duplex: true,
            is_stuck: false,
            accesses: 0,
            registers,
            busy: None,
        };
        Rc::new(RefCell::new(lan))
    }

    pub fn device(lan: &Rc<RefCell<Self>>) -> Device {
        let pipes = [
            endpoint(0x81, BULK, 512, 0),
            endpoint(2, BULK, 512, 0),
            endpoint(0x83, INTERRUPT, 16, 4),
        ];
        let descriptors = [&[interface(0, 0, [0xff, 0, 0xff])][..], &pipes].concat();
        let mut device = Device::new(Speed::High, 0xff, vec![configuration(1, &descriptors)]);
        let product = lan.borrow().pick(0xec, 0x78);
        let lan = Rc::clone(lan);
        device.own_requests = Some(Box::new(move |setup, data| match *setup {
            [0x80, 6, 0, 1, ..] => {
                Some(vec![18, 1, 0, 2, 0xff, 0, 1, 64, 0x24, 4, 0, product, 0, 2, 0, 0, 0, 1])
            }
            [0xc0, 0xa1, 0, 0, low, high, 4, 0] => {
                Some(lan.borrow_mut().read(u16::from_le_bytes([low, high])).to_le_bytes().into())
            }
            [0x40, 0xa0, 0, 0, low, high, 4, 0] => {
                let value = u32::from_le_bytes(data.try_into().unwrap());
                lan.borrow_mut().write(u16::from_le_bytes([low, high]), value);
                Some(Vec::new())
            }
            _ => None,
        }));
        device
    }

    fn pick<T>(&self, for_9514: T, for_7800: T) -> T {
        if self.kind == Kind::Lan9514 { for_9514 } else { for_7800 }
    }

    fn get(&self, register: u16) -> u32 {
        self.registers.get(&register).copied().unwrap_or(0)
    }

    fn has(&self, register: u16, bits: u32) -> bool {
        self.get(register) & bits == bits
    }

    fn read(&mut self, register: u16) -> u32 {
        self.accesses += 1;
        match &mut self.busy {
            Some((_, _, reads @ 1..)) if !self.is_stuck => *reads -= 1,
            Some((busy, bits, 0)) => {
                *self.registers.entry(*busy).or_default() &= !*bits;
                self.busy = None;
            }
            _ => {}
        }
        let is_ready = self.kind == Kind::Lan7800 && register == 0x14 && self.busy.is_none();
        self.get(register) | if is_ready { 0x80 } else { 0 }
    }

    fn write(&mut self, register: u16, value: u32) {
        self.accesses += 1;
        assert!(self.busy.is_none(), "{register:#x} is written during a reset or a use of the PHY");
        let (configuration, reset) = self.pick((0x14, 8), (0x10, 2));
        let (phy_access, phy_data) = self.pick((0x114, 0x118), (0x120, 0x124));
        if register == configuration && value & reset != 0 {
            self.registers.clear();
            self.busy = Some((register, reset, 2));
        } else if self.kind == Kind::Lan7800 && register == 0x14 && value & 0x10 != 0 {
            self.busy = Some((register, 0x10, 2));
        } else if register == phy_access {
            assert_eq!((value >> 11, value & 1), (1, 1), "the PHY is number 1");
            let answer = match value >> 6 & 31 {
                1 => 0x7809 | u32::from(self.has_cable) << 2,
                31 => 0x1008 | u32::from(self.is_full_duplex) << 4,
                _ => 0,
            };
            self.registers.insert(phy_data, answer);
            self.busy = Some((register, 1, 1));
        }
        self.registers.insert(register, value);
    }

    /// What it would take in: frames for this address, and those for many. `None` if it is not
    /// set up to carry full frames both ways, one to a transfer, and to NAK when it has none.
    pub fn address(&self) -> Option<[u8; 6]> {
        let (is_running, low, high) = match self.kind {
            Kind::Lan9514 => {
                let duplex = if self.is_full_duplex { 0x10_0000 } else { 0x80_0000 };
                let is_running = self.get(0x100) == 0x8_000c | duplex
                    && self.has(0x10, 4)
                    && self.get(0x14) == 0x1000;
                (is_running, self.get(0x108), self.get(0x104))
            }
            Kind::Lan7800 => {
                let wanted = [
                    (0x80, 0x40),
                    (0xb0, 0x602),
                    (0xc0, 1 << 31),
                    (0xc4, 1 << 31),
                    (0x100, 0x1800),
                ];
                let is_running =
                    wanted.into_iter().all(|(register, bits)| self.has(register, bits))
                        && self.has(0x104, 1)
                        && self.has(0x108, 1)
                        && self.get(0x104) >> 16 >= 1518
                        && !self.has(0x10, 0x10)
                        && (self.get(0x404), self.get(0x400))
                            == (self.get(0x11c), self.get(0x118) | 1 << 31);
                (is_running, self.get(0x11c), self.get(0x118))
            }
        };
        let [address @ .., _, _] = (u64::from(high) << 32 | u64::from(low)).to_le_bytes();
        is_running.then_some(address)
    }

    /// The transfer in which it would give a frame from the cable.
    pub fn wrap(&self, frame: &[u8], is_damaged: bool) -> Vec<u8> {
        let length = frame.len() as u32 + 4;
        let error = if is_damaged { self.pick(0x8002, 0x40_0000) } else { 0 };
        let status = self.pick(length << 16, length) | error;
        [&status.to_le_bytes()[..], self.pick(&[][..], &[0; 6]), frame, b"FCS!"].concat()
    }

    /// The frame that it would put on the cable for a transfer.
    pub fn unwrap(&self, transfer: &[u8]) -> Vec<u8> {
        let (commands, frame) = transfer.split_at(8);
        let length = frame.len() as u64;
        let expected = self.pick(length << 32 | 0x3000 | length, 0x40_0000 | length);
        assert_eq!(commands, expected.to_le_bytes());
        frame.into()
    }
}
