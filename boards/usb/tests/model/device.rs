//! Devices as chapters 8, 9 and 11 of the specification describe them. A host that breaks their
//! rules fails an assertion.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::{Speed, translator::Translator};

pub enum Token {
    Setup(Vec<u8>),
    Out(Vec<u8>),
    In,
}

#[derive(Clone)]
pub enum Reply {
    Ack,
    Data { is_odd: bool, bytes: Vec<u8> },
    Nak,
    Stall,
    Silence,
}

#[derive(Default)]
pub struct Port {
    pub device: Option<Device>,
    pub has_power: bool,
    pub is_enabled: bool,
    pub has_changed: bool,
    pub has_been_reset: bool,
    pub has_been_cut_off: bool,
}

impl Port {
    pub fn plug(&mut self, device: Option<Device>) {
        self.device = device;
        self.is_enabled = false;
        self.has_changed = true;
    }

    pub fn reset(&mut self) {
        self.is_enabled = self.has_power && self.device.is_some();
        self.has_been_reset = true;
        if let Some(device) = &mut self.device {
            device.state = State::default();
            device.resets += 1;
            for port in &mut device.ports {
                port.has_power = false;
                port.is_enabled = false;
            }
        }
    }

    fn status(&self) -> u32 {
        let speed = self.device.as_ref().filter(|_| self.has_power).map(|device| device.speed);
        let bits = [
            (0, speed.is_some()),
            (1, self.is_enabled),
            (8, self.has_power),
            (9, speed == Some(Speed::Low)),
            (10, speed == Some(Speed::High) && self.is_enabled),
            (16, self.has_changed),
            (17, self.has_been_cut_off),
            (20, self.has_been_reset),
        ];
        bits.into_iter().map(|(bit, is_set)| u32::from(is_set) << bit).sum()
    }
}

/// Is offered each request first: its setup packet, and any data. `None` leaves it to the device.
pub type OwnRequests = Box<dyn Fn(&[u8], &[u8]) -> Option<Vec<u8>>>;

pub struct Device {
    pub speed: Speed,
    pub class: u8,
    pub name: &'static str,
    pub configurations: Vec<Vec<u8>>,
    /// One for each interface that has one.
    pub report_descriptors: Vec<Vec<u8>>,
    pub ports: Vec<Port>,
    /// The packets that wait at each inward endpoint, by its number.
    pub to_send: BTreeMap<u8, VecDeque<Vec<u8>>>,
    /// The packets that have come to any outward one.
    pub received: Vec<Vec<u8>>,
    /// Answers every token in this way instead of properly.
    pub fault: Option<Reply>,
    /// Never answers the requests that start with these two bytes.
    pub ignores: Vec<[u8; 2]>,
    pub own_requests: Option<OwnRequests>,
    pub resets: u32,
    pub state: State,
}

/// What a reset clears.
#[derive(Default)]
pub struct State {
    pub address: u8,
    pub configuration: u8,
    pub setting: u8,
    pub lamps: Vec<u8>,
    pub uses_boot_protocol: bool,
    pub translator: Translator,
    /// Endpoints, by their addresses.
    pub halted: BTreeSet<u8>,
    at_data1: BTreeSet<u8>,
    setup: Vec<u8>,
    data: Vec<u8>,
    unsent: Option<VecDeque<u8>>,
    control_is_odd: bool,
    /// Slow devices are not ready the first time that they are asked.
    has_hesitated: bool,
}

impl Device {
    pub fn new(speed: Speed, class: u8, configurations: Vec<Vec<u8>>) -> Self {
        Self {
            speed,
            class,
            name: "",
            configurations,
            report_descriptors: Vec::new(),
            ports: Vec::new(),
            to_send: BTreeMap::new(),
            received: Vec::new(),
            fault: None,
            ignores: Vec::new(),
            own_requests: None,
            resets: 0,
            state: State::default(),
        }
    }

    pub fn with(mut self, port: usize, device: Device) -> Self {
        self.ports[port - 1].plug(Some(device));
        self
    }

    pub fn packet_size(&self) -> usize {
        if self.speed == Speed::Low { 8 } else { 64 }
    }

    /// In as many packets as it takes.
    pub fn send(&mut self, endpoint: u8, bytes: &[u8], packet_size: usize) {
        self.to_send.entry(endpoint).or_default().extend(bytes.chunks(packet_size).map(Vec::from));
    }

    pub fn answer(&mut self, endpoint: u8, token: &Token, is_odd: bool) -> Reply {
        match (&self.fault, token) {
            (Some(reply), _) => reply.clone(),
            _ if endpoint == 0 => self.answer_request(token, is_odd),
            _ if self.state.configuration == 0 => panic!("the device is not configured"),
            (_, Token::In) if self.state.halted.contains(&(0x80 | endpoint)) => Reply::Stall,
            (_, Token::In) => self.give(endpoint),
            (_, Token::Out(data)) => {
                // A repeated packet is acknowledged, and dropped.
                if is_odd == self.state.at_data1.contains(&endpoint) {
                    self.flip(endpoint);
                    self.received.push(data.clone());
                }
                Reply::Ack
            }
            (_, Token::Setup(_)) => panic!("only endpoint 0 takes requests"),
        }
    }

    /// Says whether it was at DATA1.
    fn flip(&mut self, address: u8) -> bool {
        self.state.at_data1.remove(&address) || !self.state.at_data1.insert(address)
    }

    fn give(&mut self, endpoint: u8) -> Reply {
        let changes = (1..).zip(&self.ports).filter(|(_, port)| port.status() >> 16 != 0);
        let packet = match changes.map(|(number, _)| 1u8 << number).sum() {
            0 => self.to_send.entry(endpoint).or_default().pop_front(),
            bitmap => Some(vec![bitmap]),
        };
        packet.map_or(Reply::Nak, |bytes| Reply::Data { is_odd: self.flip(0x80 | endpoint), bytes })
    }

    fn answer_request(&mut self, token: &Token, is_odd: bool) -> Reply {
        if let Token::Setup(setup) = token {
            let length = u16::from_le_bytes([setup[6], setup[7]]).into();
            let own = self.own_requests.as_ref().filter(|_| setup[0] >= 0x80);
            let reply = own.and_then(|own| own(setup, &[])).or_else(|| self.data_for(setup));
            self.state.unsent = reply.map(|reply| reply.into_iter().take(length).collect());
            self.state.setup = setup.clone();
            self.state.control_is_odd = true;
            return Reply::Ack;
        }
        let packet_size = self.packet_size();
        let state = &mut self.state;
        state.has_hesitated ^= self.speed != Speed::High;
        match (token, state.setup[0] >= 0x80) {
            _ if self.ignores.iter().any(|it| state.setup.starts_with(it)) => Reply::Nak,
            _ if state.has_hesitated => Reply::Nak,
            (Token::In, true) => {
                let Some(unsent) = &mut state.unsent else { return Reply::Stall };
                let bytes = unsent.drain(..packet_size.min(unsent.len())).collect();
                state.control_is_odd ^= true;
                Reply::Data { is_odd: !state.control_is_odd, bytes }
            }
            (Token::In, false) => self.obey(),
            (Token::Out(data), is_status) => {
                assert!(is_odd, "the first packet after a setup is DATA1, and so is the last");
                assert_eq!(data.is_empty(), is_status, "another request has come in between");
                state.data = data.clone();
                if let [0x21, 9, _, 2, ..] = state.setup[..] {
                    state.lamps = data.clone();
                }
                Reply::Ack
            }
            (Token::Setup(_), _) => unreachable!(),
        }
    }

    fn data_for(&self, setup: &[u8]) -> Option<Vec<u8>> {
        match *setup {
            [0x80, 6, 0, 1, ..] => {
                let start = [18, 1, 0, 2, self.class, 0, 0, self.packet_size() as u8];
                let numbers = [0x34, 0x12, self.class, 0, 0, 1];
                let end = [0, !self.name.is_empty() as u8, 0, self.configurations.len() as u8];
                Some([&start[..], &numbers, &end].concat())
            }
            [0x80, 6, index, 2, ..] => self.configurations.get(usize::from(index)).cloned(),
            [0x80, 6, 0, 3, ..] => Some(vec![4, 3, 9, 4]),
            [0x80, 6, 1, 3, 9, 4, ..] => {
                let text: Vec<_> = self.name.encode_utf16().flat_map(u16::to_le_bytes).collect();
                Some([&[text.len() as u8 + 2, 3], &text[..]].concat())
            }
            [0x81, 6, 0, 0x22, number, ..] => {
                self.report_descriptors.get(usize::from(number)).cloned()
            }
            [0xa0, 6, 0, 0x29, ..] => {
                Some(vec![9, 0x29, self.ports.len() as u8, 0, 0, 50, 0, 0, 0xff])
            }
            [0xa3, 0, 0, 0, port, ..] => {
                Some(self.ports[port as usize - 1].status().to_le_bytes().into())
            }
            _ => None,
        }
    }

    /// A request takes effect in its last stage.
    fn obey(&mut self) -> Reply {
        let state = &mut self.state;
        let own = self.own_requests.as_ref().and_then(|own| own(&state.setup, &state.data));
        match state.setup[..] {
            _ if own.is_some() => {}
            [0x00, 5, address, ..] => state.address = address,
            [0x00, 9, value, ..] => state.configuration = value,
            [0x01, 11, setting, ..] => {
                state.setting = setting;
                state.at_data1.clear();
            }
            [0x02, 1, 0, 0, endpoint, ..] => {
                state.halted.remove(&endpoint);
                state.at_data1.remove(&endpoint);
            }
            [0x21, 11, 0, ..] => state.uses_boot_protocol = true,
            [0x21, 9, ..] => {}
            [0x23, 8, low, high, 1, 0, 0, 0] if self.speed == Speed::High => {
                state.translator.clear(u16::from_le_bytes([low, high]))
            }
            [0x23, request, feature, 0, port, ..] if state.configuration != 0 => {
                let port = &mut self.ports[port as usize - 1];
                match (request, feature) {
                    (3, 4) => port.reset(),
                    (3, 8) => port.has_power = true,
                    (1, 1) => port.is_enabled = false,
                    (1, 16) => port.has_changed = false,
                    (1, 17) => port.has_been_cut_off = false,
                    (1, 20) => port.has_been_reset = false,
                    _ => return Reply::Stall,
                }
            }
            _ => return Reply::Stall,
        }
        Reply::Data { is_odd: true, bytes: Vec::new() }
    }
}
