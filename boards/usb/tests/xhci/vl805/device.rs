//! Models of devices and hubs, at the level of whole transfers.

use std::collections::VecDeque;

// Speeds, as xHCI numbers them.
pub const FULL: u32 = 1;
pub const LOW: u32 = 2;
pub const HIGH: u32 = 3;

/// A keyboard's, from appendix B.1 of the HID specification, without its lamps.
const REPORT_DESCRIPTOR: &[u8] = &[
    0x05, 1, 0x09, 6, 0xa1, 1, 0x05, 7, 0x19, 0xe0, 0x29, 0xe7, 0x15, 0, 0x25, 1, 0x75, 1, 0x95, 8,
    0x81, 2, 0x95, 1, 0x75, 8, 0x81, 1, 0x95, 6, 0x25, 0x65, 0x19, 0, 0x29, 0x65, 0x81, 0, 0xc0,
];

pub enum Reply {
    Data(Vec<u8>),
    Nak,
    Stall,
}

#[derive(Default)]
pub struct Port {
    pub device: Option<Device>,
    pub is_enabled: bool,
    has_power: bool,
    changes: u16,
}

#[derive(Default)]
pub struct Device {
    pub speed: u32,
    pub control_packet_size: u8,
    pub address: u8,
    class: u8,
    interfaces: Vec<u8>,
    /// What its inward endpoint has to send, and what its outward ones have been sent.
    pub to_send: VecDeque<Vec<u8>>,
    pub received: Vec<Vec<u8>>,
    /// A bit for each endpoint, by its number.
    pub toggles: u16,
    pub halts: u16,
    pub never_takes_address: bool,
    pub ports: Vec<Port>,
    /// The transactions for which its translator is keeping a buffer, as a request names them.
    pub translator_buffers: Vec<u16>,
}

impl Port {
    pub fn plug(&mut self, device: Option<Device>) {
        *self = Self { device, is_enabled: false, has_power: self.has_power, changes: 1 };
    }

    pub fn reset(&mut self) {
        self.is_enabled = self.device.is_some();
        if let Some(device) = &mut self.device {
            device.address = 0;
            device.toggles = 0;
            device.translator_buffers.clear();
            for port in &mut device.ports {
                *port = Self { device: port.device.take(), ..Self::default() };
            }
        }
    }

    fn status(&self) -> Vec<u8> {
        let speed = self.device.as_ref().filter(|_| self.has_power).map(|device| device.speed);
        let status = u16::from(speed.is_some())
            | u16::from(self.is_enabled) << 1
            | u16::from(self.has_power) << 8
            | u16::from(speed == Some(LOW)) << 9
            | u16::from(speed == Some(HIGH)) << 10;
        [status, self.changes].map(u16::to_le_bytes).concat()
    }
}

impl Device {
    fn new(speed: u32, class: u8, interfaces: &[&[u8]]) -> Self {
        let control_packet_size = if speed == LOW { 8 } else { 64 };
        Self {
            speed,
            control_packet_size,
            class,
            interfaces: interfaces.concat(),
            ..Self::default()
        }
    }

    pub fn hub(speed: u32) -> Self {
        let interval = if speed == HIGH { 9 } else { 32 };
        let hub =
            Self::new(speed, 9, &[&[9, 4, 0, 0, 1, 9, 0, 0, 0], &[7, 5, 0x81, 3, 1, 0, interval]]);
        Self { ports: (0..4).map(|_| Port::default()).collect(), ..hub }
    }

    pub fn keyboard(speed: u32) -> Self {
        let hid = [9, 0x21, 0x11, 1, 0, 1, 0x22, REPORT_DESCRIPTOR.len() as u8, 0];
        let interval = if speed == HIGH { 7 } else { 10 };
        Self::new(speed, 0, &[&[9, 4, 0, 0, 1, 3, 1, 1, 0], &hid, &[7, 5, 0x81, 3, 8, 0, interval]])
    }

    /// It has a bulk endpoint each way, and in its other settings a small and a huge isochronous one.
    pub fn gadget() -> Self {
        let setting = |number, endpoints| [9, 4, 0, number, endpoints, 0xff, 0, 0, 0];
        Self::new(
            FULL,
            0,
            &[
                &setting(0, 2),
                &[7, 5, 0x81, 2, 64, 0, 0],
                &[7, 5, 0x02, 2, 64, 0, 0],
                &setting(1, 1),
                &[7, 5, 0x03, 1, 192, 0, 1],
                &setting(2, 1),
                &[7, 5, 0x03, 1, 0xff, 3, 1],
            ],
        )
    }

    pub fn with(mut self, port: usize, device: Self) -> Self {
        self.ports[port - 1].plug(Some(device));
        self
    }

    pub fn type_letters(&mut self, letters: &str) {
        for letter in letters.bytes() {
            self.to_send.extend([vec![0, 0, letter - b'a' + 4, 0, 0, 0, 0, 0], vec![0; 8]]);
        }
    }

    pub fn request(&mut self, setup: [u8; 8]) -> Reply {
        let [kind, request, value, descriptor, index, ..] = setup;
        let mut data = Vec::new();
        match (kind, request, descriptor) {
            (0x80, 6, 1) => {
                data = vec![18, 1, 0, 2, self.class, 0, 0, self.control_packet_size];
                data.extend([1, 0, 2, 0, 0, 0, 0, 0, 0, 1]);
            }
            (0x80, 6, 2) => {
                data = vec![9, 2, 9 + self.interfaces.len() as u8, 0, 1, 1, 0, 0x80, 50];
                data.extend(&self.interfaces);
            }
            (0x81, 6, 0x22) => data = REPORT_DESCRIPTOR.into(),
            (0x00, 9, _) | (0x01, 11, _) => (self.toggles, self.halts) = (0, 0),
            (0x02, 1, _) => {
                self.toggles &= !(1 << (index & 15));
                self.halts &= !(1 << (index & 15));
            }
            // Its translator thinks for 32 bit times.
            (0xa0, 6, 0x29) => data = vec![9, 0x29, 4, 0x60, 0, 50, 100, 0, 0xff],
            (0xa3, 0, _) => data = self.ports[usize::from(index) - 1].status(),
            (0x23, 8, _) if index == 1 => {
                self.translator_buffers.retain(|it| it.to_le_bytes() != [value, descriptor]);
            }
            (0x23, 1 | 3, _) => {
                let port = &mut self.ports[usize::from(index) - 1];
                match (request, value) {
                    (3, 4) => port.reset(),
                    (3, 8) => port.has_power = true,
                    (1, 1) => port.is_enabled = false,
                    (1, 16..=20) => port.changes &= !(1 << (value - 16)),
                    _ => return Reply::Stall,
                }
            }
            (0xc0, 1, _) => return Reply::Nak,
            _ => return Reply::Stall,
        }
        Reply::Data(data)
    }

    pub fn send(&mut self) -> Reply {
        let news =
            self.ports.iter().rfold(0, |news, port| (news | u8::from(port.changes != 0)) << 1);
        if news != 0 {
            return Reply::Data(vec![news]);
        }
        self.to_send.pop_front().map_or(Reply::Nak, Reply::Data)
    }
}
