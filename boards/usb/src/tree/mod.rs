//! What is plugged in where.
//!
//! Each port with something in it has a job, which belongs to the job of its hub or controller.
//! So unplugging a device is dropping its job, and with that go its drivers and all that hangs
//! from it. There is one cure for any trouble with a device: to drop them all the same, and start
//! again from its reset.

mod classes;
mod entry;
mod enumerate;
mod hub;
mod port;
mod root;

use alloc::rc::Rc;

use crate::{Host, Lock, Timer};

pub use classes::Classes;
pub use entry::Entry;
pub use root::supervise;

/// What all the devices on one controller share.
pub struct Bus {
    host: Rc<dyn Host>,
    timer: Timer,
    classes: Rc<Classes>,
    /// A device answers to address 0 from its reset until it has its own, so they take turns.
    address_zero: Lock,
}

impl Bus {
    pub fn new(host: Rc<dyn Host>, timer: Timer, classes: Rc<Classes>) -> Rc<Self> {
        Rc::new(Self { host, address_zero: Lock::new(timer.clone()), timer, classes })
    }
}
