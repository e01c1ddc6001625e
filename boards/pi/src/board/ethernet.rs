//! Joins the Ethernet drivers to the network.
//!
//! Those on USB run in its interrupt, and queue frames in [`PORTS`]. The Pi 4's own port has rings
//! to hold them, so its interrupt only asks for attention.

use alloc::vec::Vec;

use scute_hal::{
    Driver,
    ethernet::{Ethernet, Port, PortId, Ports},
};
use spin::mutex::SpinMutex;

use super::{switches, usb};
use crate::{
    ATTENTION, cpu,
    drivers::{
        firmware,
        genet::{self, Genet, OnChip},
        interrupts::{self, Source},
        timer,
    },
};

const LOOK_AT_CABLE_MICROSECONDS: u64 = 400_000;
/// Enough to empty the ring, and no more, however fast frames come.
const FRAMES_AT_ONCE: usize = 256;

/// Locked only with interrupts masked.
pub static PORTS: SpinMutex<Ports> = SpinMutex::new(Ports::new());

fn with_ports<T>(action: impl FnOnce(&mut Ports) -> T) -> T {
    cpu::without_interrupts(|| action(&mut PORTS.lock()))
}

pub fn after_usb_step() {
    if PORTS.lock().has_news() {
        ATTENTION.nudge();
    }
}

pub fn on_genet_interrupt() {
    genet::quieten();
    ATTENTION.nudge();
}

#[derive(Default)]
pub struct BoardEthernet {
    built_in: Option<BuiltIn>,
}

struct BuiltIn {
    genet: Genet<OnChip>,
    id: PortId,
    next_look: u64,
}

impl BuiltIn {
    fn start() -> Option<Self> {
        let address = with_ports(|ports| ports.board_address)?;
        let genet = Genet::start(switches::is_on(Driver::Genet).then(OnChip::find)??, address);
        interrupts::enable(Source::Ethernet);
        Some(Self { genet, id: with_ports(|ports| ports.add("GENET", address)), next_look: 0 })
    }

    fn serve(&mut self) {
        let now = timer::microseconds();
        if now >= self.next_look {
            self.next_look = now + LOOK_AT_CABLE_MICROSECONDS;
            let has_link = self.genet.follow_link();
            with_ports(|ports| ports.set_link(self.id, has_link));
        }
        for frame in core::iter::from_fn(|| self.genet.receive()).take(FRAMES_AT_ONCE) {
            with_ports(|ports| ports.deliver(self.id, frame));
        }
        self.send();
    }

    fn send(&mut self) {
        while self.genet.has_room()
            && let Some(frame) = with_ports(|ports| ports.take_outgoing(self.id))
        {
            self.genet.send(frame);
        }
    }
}

impl Ethernet for BoardEthernet {
    fn switch(&mut self, is_on: bool) {
        let address = firmware::ethernet_address();
        with_ports(|ports| {
            ports.board_address = address;
            ports.switch(is_on);
        });
        if is_on && self.built_in.is_none() {
            self.built_in = BuiltIn::start();
        }
        usb::wake();
    }

    fn take_news(&mut self) -> bool {
        self.built_in.iter_mut().for_each(BuiltIn::serve);
        with_ports(Ports::take_news)
    }

    fn port(&self) -> Option<Port> {
        with_ports(|ports| ports.port())
    }

    fn receive(&mut self) -> Option<Vec<u8>> {
        with_ports(Ports::receive)
    }

    fn has_room(&self) -> bool {
        with_ports(|ports| ports.has_room())
    }

    fn send(&mut self, frame: Vec<u8>) {
        with_ports(|ports| ports.send(frame));
        self.built_in.iter_mut().for_each(BuiltIn::send);
        usb::wake();
    }
}
