//! Ethernet: adapters of the standard class, and the two chips that are built into Pi 3s.
//!
//! All three move one frame in each bulk transfer, which is `traffic`'s job. They differ in how
//! they are started, what goes round a frame, and how they tell of their cable.

mod ecm;
mod lan7800;
mod lan9514;
mod microchip;
mod traffic;

use alloc::{boxed::Box, rc::Rc, vec, vec::Vec};

use scute_hal::{Driver, ethernet::Ports};
use spin::mutex::SpinMutex;

use crate::{
    Class, Function, Job, Result,
    descriptor::{Configuration, Identity, Interface},
};

pub struct Adapters {
    /// Whoever else locks them must first mask the interrupts that bring steps.
    pub ports: &'static SpinMutex<Ports>,
}

fn built_in_chip(identity: &Identity) -> Option<&'static microchip::Chip> {
    let chips = [&lan9514::CHIP, &lan7800::CHIP];
    chips
        .into_iter()
        .find(|chip| (identity.vendor, identity.product) == (microchip::VENDOR, chip.product))
}

impl Class for Adapters {
    fn driver(&self) -> Driver {
        Driver::UsbEthernet
    }

    fn claim(
        &self,
        identity: &Identity,
        configuration: &Configuration,
        interface: &Interface,
    ) -> Vec<u8> {
        match built_in_chip(identity) {
            Some(_) => vec![interface.number],
            None => ecm::claim(configuration, interface),
        }
    }

    fn serve(&self, function: Rc<Function>) -> Job<'static, Result<()>> {
        function.set_role("Ethernet");
        match built_in_chip(&function.device.identity) {
            Some(chip) => Box::pin(microchip::serve(chip, function, self.ports)),
            None => Box::pin(ecm::serve(function, self.ports)),
        }
    }
}
