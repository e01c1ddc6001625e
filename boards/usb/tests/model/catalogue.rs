//! Devices to plug in.

use crate::{
    Speed,
    bus::INTERRUPT,
    device::{Device, Port},
    real,
};

pub fn configuration(value: u8, descriptors: &[Vec<u8>]) -> Vec<u8> {
    let descriptors = descriptors.concat();
    let [low, high] = (9 + descriptors.len() as u16).to_le_bytes();
    [&[9, 2, low, high, 1, value, 0, 0x80, 50], &descriptors[..]].concat()
}

pub fn interface(number: u8, setting: u8, [class, subclass, protocol]: [u8; 3]) -> Vec<u8> {
    vec![9, 4, number, setting, 1, class, subclass, protocol, 0]
}

pub fn endpoint(address: u8, kind: u8, packet_size: u16, interval: u8) -> Vec<u8> {
    let [low, high] = packet_size.to_le_bytes();
    vec![7, 5, address, kind, low, high, interval]
}

impl Device {
    pub fn hub(speed: Speed, ports: usize) -> Self {
        let interval = if speed == Speed::High { 12 } else { 255 };
        let descriptors = [interface(0, 0, [9, 0, 0]), endpoint(0x81, INTERRUPT, 1, interval)];
        let ports = (0..ports).map(|_| Port::default()).collect();
        Self { ports, ..Self::new(speed, 9, vec![configuration(1, &descriptors)]) }
    }

    /// Each interface has a boot protocol, or 0, and a report descriptor. The first one's reports
    /// come from endpoint 1, and so on, in packets of eight bytes.
    pub fn hid(speed: Speed, interfaces: &[(u8, &str)]) -> Self {
        let report_descriptors: Vec<_> = interfaces.iter().map(|it| real::bytes(it.1)).collect();
        let mut descriptors = Vec::new();
        for (number, &(protocol, _)) in (0..).zip(interfaces) {
            let [low, high] = (report_descriptors[usize::from(number)].len() as u16).to_le_bytes();
            descriptors.push(interface(number, 0, [3, (protocol != 0).into(), protocol]));
            descriptors.push(vec![9, 0x21, 0x11, 1, 0, 1, 0x22, low, high]);
            let interval = if speed == Speed::High { 7 } else { 10 };
            descriptors.push(endpoint(0x81 + number, INTERRUPT, 8, interval));
        }
        Self { report_descriptors, ..Self::new(speed, 0, vec![configuration(1, &descriptors)]) }
    }

    /// Its first interface is a mouse, and its second the keys.
    pub fn keyboard(speed: Speed) -> Self {
        Self::hid(speed, &[(2, real::LOGITECH_MOUSE), (1, real::PRIMAX_KEYBOARD)])
    }

    /// No class has a use for it.
    pub fn printer() -> Self {
        Self::new(Speed::High, 0, vec![configuration(1, &[interface(0, 0, [7, 1, 2])])])
    }

    /// One high-speed hub, with its first port taken.
    pub fn pi_3b() -> Self {
        Self::hub(Speed::High, 5).with(1, Self::printer())
    }
}
