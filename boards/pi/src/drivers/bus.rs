//! What the I2C and SPI drivers share: taking the pins, and polling a transfer along.
//!
//! Each controller has a FIFO, and stops the bus's clock when that is neglected. So a transfer can
//! be left between turns for any time.

use alloc::{boxed::Box, vec::Vec};

use scute_hal::pins::{PinError, Started, Transfer};

use super::{
    gpio::{self, Function},
    timer,
};
use crate::chip::Device;

/// Longer than an I2C device may hold the clock.
const PATIENCE_MICROSECONDS: u64 = 200_000;

pub trait Controller: 'static {
    const NAME: &str;
    const DEVICE: Device;
    const TURN_MICROSECONDS: u64;

    /// Moves what the FIFO allows, without waiting. Says whether the transfer is over.
    fn serve(&mut self, bytes: &mut Bytes) -> Result<bool, PinError>;

    /// Ends the transfer, whether or not it is over.
    fn stop(&mut self);
}

pub struct Bytes {
    to_send: alloc::vec::IntoIter<u8>,
    received: Vec<u8>,
    wanted: usize,
}

impl Bytes {
    pub fn left_to_send(&self) -> usize {
        self.to_send.len()
    }

    pub fn left_to_receive(&self) -> usize {
        self.wanted - self.received.len()
    }

    fn left(&self) -> usize {
        self.left_to_send() + self.left_to_receive()
    }

    pub fn send(&mut self, put: impl FnOnce(u32)) {
        self.to_send.next().map(u32::from).map(put);
    }

    pub fn receive(&mut self, word: u32) {
        self.received.push(word as u8);
    }
}

/// # Safety
///
/// `R` must be the layout of the controller's registers.
pub unsafe fn registers<C: Controller, R>() -> Result<&'static R, PinError> {
    // SAFETY: the caller vouches for the layout.
    C::DEVICE.is_present().then(|| unsafe { C::DEVICE.registers() }).ok_or(PinError::Stuck(C::NAME))
}

/// Hands `pins` to a controller that is ready to be served.
pub fn start(controller: impl Controller, pins: &[usize], send: Vec<u8>, wanted: usize) -> Started {
    pins.iter().for_each(|&pin| gpio::set_function(pin, Function::Alt0));
    let bytes = Bytes { to_send: send.into_iter(), received: Vec::with_capacity(wanted), wanted };
    Ok(Box::new(Polled { controller, bytes }))
}

struct Polled<C: Controller> {
    controller: C,
    bytes: Bytes,
}

impl<C: Controller> Transfer for Polled<C> {
    /// A turn ends only after progress, so time that is spent elsewhere tries nobody's patience.
    fn take_turn(&mut self) -> Result<Option<Vec<u8>>, PinError> {
        let start = timer::microseconds();
        let mut moved_at = start;
        loop {
            let now = timer::microseconds();
            let left = self.bytes.left();
            if self.controller.serve(&mut self.bytes)? {
                return Ok(Some(core::mem::take(&mut self.bytes.received)));
            }
            if self.bytes.left() < left {
                moved_at = now;
            }
            if moved_at - start > C::TURN_MICROSECONDS {
                return Ok(None);
            }
            if now - moved_at > PATIENCE_MICROSECONDS {
                return Err(PinError::Stuck(C::NAME));
            }
        }
    }
}

impl<C: Controller> Drop for Polled<C> {
    fn drop(&mut self) {
        self.controller.stop();
    }
}
