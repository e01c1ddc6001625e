//! Devices as chapters 8, 9 and 11 of the specification describe them. A host that breaks their
//! rules fails an assertion.

use std::collections::VecDeque;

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
}

impl Port {
    pub fn plug(&mut self, device: Option<Device>) {
        (self.device, self.is_enabled, self.has_changed) = (device, false, true);
    }

    pub fn reset(&mut self) {
        self.is_enabled = self.has_power && self.device.is_some();
        if let Some(device) = &mut self.device {
            device.state = State::default();
            for port in &mut device.ports {
                (port.has_power, port.is_enabled) = (false, false);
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
        ];
        bits.into_iter().map(|(bit, is_set)| u32::from(is_set) << bit).sum()
    }
}

pub struct Device {
    pub speed: Speed,
    pub class: u8,
    pub configuration: Vec<u8>,
    pub ports: Vec<Port>,
    pub reports: VecDeque<[u8; 8]>,
    /// Answers every token in this way instead of properly.
    pub fault: Option<Reply>,
    pub state: State,
}

/// What a reset clears.
#[derive(Default)]
pub struct State {
    pub address: u8,
    pub lamps: u8,
    pub translator: Translator,
    is_configured: bool,
    uses_boot_protocol: bool,
    setup: Vec<u8>,
    unsent: VecDeque<u8>,
    control_is_odd: bool,
    report_is_odd: bool,
    /// Slow devices are not ready the first time that they are asked.
    has_hesitated: bool,
}

impl Device {
    fn new(speed: Speed, class: u8, interfaces: &[[u8; 3]], ports: usize) -> Self {
        let mut configuration = vec![9, 2, 0, 0, interfaces.len() as u8, 1, 0, 0x80, 50];
        for (number, &[class, subclass, protocol]) in (0..).zip(interfaces) {
            configuration.extend([9, 4, number, 0, 1, class, subclass, protocol, 0]);
            configuration.extend([9, 0x21, 0x11, 1, 0, 1, 0x22, 63, 0]);
            configuration.extend([7, 5, 0x81 + number, 3, 8, 0, 10]);
        }
        configuration[2] = configuration.len() as u8;
        let ports = (0..ports).map(|_| Port::default()).collect();
        let (reports, state) = Default::default();
        Self { speed, class, configuration, ports, reports, fault: None, state }
    }

    pub fn hub(speed: Speed, ports: usize) -> Self {
        Self::new(speed, 9, &[[9, 0, 0]], ports)
    }

    /// Its first interface is a mouse, and its second the keys.
    pub fn keyboard(speed: Speed) -> Self {
        Self::new(speed, 0, &[[3, 1, 2], [3, 1, 1]], 0)
    }

    pub fn ethernet() -> Self {
        Self::new(Speed::High, 0xff, &[[0xff, 0, 0xff]], 0)
    }

    pub fn with(mut self, port: usize, device: Device) -> Self {
        self.ports[port - 1].plug(Some(device));
        self
    }

    pub fn packet_size(&self) -> usize {
        if self.speed == Speed::Low { 8 } else { 64 }
    }

    pub fn answer(&mut self, endpoint: u8, token: &Token, is_odd: bool) -> Reply {
        if let Some(reply) = &self.fault {
            return reply.clone();
        }
        if endpoint != 0 {
            return self.report(endpoint);
        }
        let (packet_size, state) = (self.packet_size(), &mut self.state);
        if let Token::Setup(setup) = token {
            (state.setup, state.control_is_odd) = (setup.clone(), true);
            self.state.unsent = self.data_for(setup).into_iter().take(setup[6].into()).collect();
            return Reply::Ack;
        }
        state.has_hesitated ^= self.speed != Speed::High;
        match (token, state.setup[0] >= 0x80) {
            _ if state.has_hesitated => Reply::Nak,
            (Token::In, true) => {
                let bytes = state.unsent.drain(..packet_size.min(state.unsent.len())).collect();
                state.control_is_odd ^= true;
                Reply::Data { is_odd: !state.control_is_odd, bytes }
            }
            (Token::In, false) => self.obey(),
            (Token::Out(data), _) => {
                assert!(is_odd, "the first packet after a setup is DATA1, and so is the last");
                if let [lamps] = data[..] {
                    assert_eq!(state.setup, [0x21, 9, 0, 2, 1, 0, 1, 0]);
                    state.lamps = lamps;
                }
                Reply::Ack
            }
            (Token::Setup(_), _) => unreachable!(),
        }
    }

    fn report(&mut self, endpoint: u8) -> Reply {
        assert!(endpoint == 2 && self.state.is_configured && self.state.uses_boot_protocol);
        let Some(report) = self.reports.pop_front() else { return Reply::Nak };
        self.state.report_is_odd ^= true;
        Reply::Data { is_odd: !self.state.report_is_odd, bytes: report.to_vec() }
    }

    fn data_for(&self, setup: &[u8]) -> Vec<u8> {
        match *setup {
            [0x80, 6, 0, 1, ..] => vec![18, 1, 0, 2, self.class, 0, 0, self.packet_size() as u8],
            [0x80, 6, 0, 2, ..] => self.configuration.clone(),
            [0xa0, 6, 0, 0x29, ..] => vec![9, 0x29, self.ports.len() as u8, 0, 0, 50, 0, 0, 0xff],
            [0xa3, 0, 0, 0, port, ..] => {
                self.ports[port as usize - 1].status().to_le_bytes().into()
            }
            _ => Vec::new(),
        }
    }

    /// A request takes effect in its last stage.
    fn obey(&mut self) -> Reply {
        let state = &mut self.state;
        match state.setup[..] {
            [0x00, 5, address, ..] => state.address = address,
            [0x00, 9, 1, ..] => state.is_configured = true,
            [0x21, 11, 0, 0, 1, ..] => state.uses_boot_protocol = true,
            [0x21, 9, ..] => {}
            [0x23, 8, low, high, 1, 0, 0, 0] if self.speed == Speed::High => {
                state.translator.clear(u16::from_le_bytes([low, high]))
            }
            [0x23, request, feature, 0, port, ..] if state.is_configured => {
                let port = &mut self.ports[port as usize - 1];
                match (request, feature) {
                    (3, 4) => port.reset(),
                    (3, 8) => port.has_power = true,
                    (1, 1) => port.is_enabled = false,
                    (1, 16) => port.has_changed = false,
                    (1, 20) => {}
                    _ => return Reply::Stall,
                }
            }
            _ => return Reply::Stall,
        }
        Reply::Data { is_odd: true, bytes: Vec::new() }
    }
}
