//! Models of devices, and where on the header they are. A test keeps a share in each model, to look
//! at it afterwards. Each `now` is in microseconds.

use std::sync::{Arc, Mutex};

use scute_hal::pins::Spi;

pub trait I2cDevice: Send {
    /// All that came between a start and the next start or stop.
    fn write(&mut self, bytes: &[u8], now: u64);

    fn read(&mut self, now: u64) -> u8;
}

pub trait SpiDevice: Send {
    /// Replaces each byte with its answer.
    fn exchange(&mut self, settings: Spi, bytes: &mut [u8]);
}

/// What the board does with a pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drive {
    Low,
    High,
    Released,
}

/// A device that shares a line by pulling it low.
pub trait WireDevice: Send {
    /// Tells of every pin, and may repeat itself.
    fn notice(&mut self, pin: u8, drive: Drive, now: u64);

    fn pulls_low(&mut self, pin: u8, now: u64) -> bool;
}

#[derive(Clone, Default)]
pub struct Wiring {
    /// By address.
    pub i2c: Vec<(u8, Arc<Mutex<dyn I2cDevice>>)>,
    /// By chip.
    pub spi: [Option<Arc<Mutex<dyn SpiDevice>>>; 2],
    pub wires: Vec<Arc<Mutex<dyn WireDevice>>>,
}

impl Wiring {
    /// `None` if nothing answers.
    pub(crate) fn i2c_transfer(
        &self,
        address: u8,
        send: &[u8],
        count: usize,
        now: u64,
    ) -> Option<Vec<u8>> {
        let (_, device) = self.i2c.iter().find(|(own, _)| *own == address)?;
        let mut device = device.lock().unwrap();
        if !send.is_empty() {
            device.write(send, now);
        }
        Some((0..count).map(|_| device.read(now)).collect())
    }

    pub(crate) fn spi_transfer(&self, settings: Spi, bytes: &mut [u8]) {
        match &self.spi[usize::from(settings.chip)] {
            Some(device) => device.lock().unwrap().exchange(settings, bytes),
            None => bytes.fill(0),
        }
    }

    pub(crate) fn drive(&self, pin: u8, drive: Drive, now: u64) {
        self.wires.iter().for_each(|device| device.lock().unwrap().notice(pin, drive, now));
    }

    pub(crate) fn pulls_low(&self, pin: u8, now: u64) -> bool {
        self.wires.iter().any(|device| device.lock().unwrap().pulls_low(pin, now))
    }
}
