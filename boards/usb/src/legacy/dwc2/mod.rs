//! The Synopsys DWC2 as a host: starting it, and its one port.

mod channel;
mod registers;
mod split;
mod transaction;

use core::{future::poll_fn, task::Poll};

use tock_registers::{LocalRegisterCopy, RegisterLongName, fields::FieldValue};

use crate::legacy::{Endpoint, Error, Hardware, MILLISECOND, Result, Speed};
use registers::*;

pub use channel::{Packet, Toggle};

/// How long a plug takes to stop bouncing (section 7.1.7.3).
pub const DEBOUNCE: u64 = 100 * MILLISECOND;
/// How long a device is left alone after a reset. Some need more than the 10 ms of 7.1.7.5.
pub const RESET_RECOVERY: u64 = 50 * MILLISECOND;

pub struct Controller<H> {
    pub hardware: H,
    /// An endpoint whose abandoned split may still take up room in its hub.
    uncleared: Option<Endpoint>,
}

impl<H: Hardware> Controller<H> {
    pub fn new(hardware: H) -> Self {
        Self { hardware, uncleared: None }
    }

    pub fn now(&mut self) -> u64 {
        self.hardware.microseconds()
    }

    pub async fn sleep(&mut self, microseconds: u64) {
        let end = self.now() + microseconds;
        poll_fn(|_| {
            if self.now() >= end {
                return Poll::Ready(());
            }
            self.hardware.set_alarm(end);
            Poll::Pending
        })
        .await
    }

    fn get<R: RegisterLongName>(&mut self, register: Register<R>) -> LocalRegisterCopy<u32, R> {
        LocalRegisterCopy::new(self.hardware.read(register.0))
    }

    fn set<R: RegisterLongName>(&mut self, register: Register<R>, value: impl Into<u32>) {
        self.hardware.write(register.0, value.into());
    }

    fn change<R: RegisterLongName>(&mut self, register: Register<R>, to: FieldValue<u32, R>) {
        let value = to.modify(self.hardware.read(register.0));
        self.set(register, value);
    }

    /// Looks again and again, at first several times in each 125 µs microframe and then less often.
    async fn wait_for(&mut self, limit: u64, is_done: impl Fn(&mut Self) -> bool) -> Result<()> {
        const SHORTEST_PAUSE: u64 = 25;
        let start = self.now();
        loop {
            let waited = self.now() - start;
            if is_done(self) {
                return Ok(());
            } else if waited > limit {
                return Err(Error::Failed);
            }
            self.sleep(SHORTEST_PAUSE.max(waited / 16)).await;
        }
    }

    /// Sets bits that the controller clears when it has done what they ask.
    async fn reset(&mut self, what: FieldValue<u32, RESET::Register>) -> Result<()> {
        let done = RESET::CORE::CLEAR + RESET::RECEIVE_FIFO::CLEAR + RESET::SEND_FIFO::CLEAR;
        self.set(RESET, what);
        self.wait_for(100 * MILLISECOND, |usb| usb.get(RESET).matches_all(done)).await?;
        self.sleep(MILLISECOND).await;
        Ok(())
    }

    pub async fn start(&mut self) -> Result<()> {
        const FIFO_WORDS: u32 = 1024;

        self.uncleared = None;
        self.set(BUS, BUS::INTERRUPTS::CLEAR);
        self.change(MODE, MODE::EXTERNAL_POWER::CLEAR + MODE::DATA_LINE_PULSE::CLEAR);
        self.wait_for(100 * MILLISECOND, |usb| usb.get(RESET).is_set(RESET::BUS_IDLE)).await?;
        self.reset(RESET::CORE::SET).await?;

        let internal_phy = MODE::ULPI_PHY::CLEAR
            + MODE::WIDE_PHY::CLEAR
            + MODE::ULPI_SLOW_MODE::CLEAR
            + MODE::ULPI_CLOCK_SUSPEND::CLEAR;
        let always_host = MODE::SESSION_REQUESTS::CLEAR
            + MODE::HOST_NEGOTIATION::CLEAR
            + MODE::FORCE_DEVICE::CLEAR
            + MODE::FORCE_HOST::SET;
        self.change(MODE, internal_phy + always_host);
        self.sleep(100 * MILLISECOND).await;

        self.set(CLOCK_GATES, 0u32);
        self.change(HOST, HOST::SLOW_CLOCK::SameAsFast);
        self.set(RECEIVE_FIFO_WORDS, FIFO_WORDS);
        self.set(SEND_FIFO, FIFO::START.val(FIFO_WORDS) + FIFO::WORDS.val(FIFO_WORDS));
        self.set(PERIODIC_SEND_FIFO, FIFO::START.val(2 * FIFO_WORDS) + FIFO::WORDS.val(FIFO_WORDS));
        self.reset(RESET::SEND_FIFO::SET + RESET::WHICH_SEND_FIFO::All).await?;
        self.reset(RESET::RECEIVE_FIFO::SET).await?;

        self.set(INTERRUPT_MASK, 0u32);
        self.set(BUS, BUS::DMA::SET + BUS::FINISH_WRITES_FIRST::SET + BUS::INTERRUPTS::SET);
        Ok(())
    }

    /// Never writes back what it read: a one in `ENABLED` would disable the port.
    fn power_port_and_forget_changes(&mut self) {
        let changes = PORT::CONNECTION_CHANGED::SET
            + PORT::ENABLED_CHANGED::SET
            + PORT::OVERCURRENT_CHANGED::SET;
        self.set(PORT, PORT::POWER::SET + changes);
    }

    /// Sets no alarm while the port is empty, so that an idle machine never has to wake.
    pub async fn await_connection(&mut self) {
        loop {
            self.power_port_and_forget_changes();
            if !self.get(PORT).is_set(PORT::CONNECTED) {
                self.await_port_interrupt().await;
            }
            self.sleep(DEBOUNCE).await;
            if self.get(PORT).is_set(PORT::CONNECTED) {
                return;
            }
        }
    }

    async fn await_port_interrupt(&mut self) {
        self.set(INTERRUPT_MASK, INTERRUPT::PORT::SET);
        let mut has_waited = false;
        poll_fn(|_| match core::mem::replace(&mut has_waited, true) {
            true => Poll::Ready(()),
            false => Poll::Pending,
        })
        .await;
        self.set(INTERRUPT_MASK, 0u32);
    }

    pub async fn reset_root_port(&mut self) -> Result<Speed> {
        self.set(PORT, PORT::POWER::SET + PORT::RESET::SET);
        self.sleep(50 * MILLISECOND).await;
        self.set(PORT, PORT::POWER::SET);
        self.wait_for(100 * MILLISECOND, |usb| usb.get(PORT).is_set(PORT::ENABLED)).await?;
        self.sleep(RESET_RECOVERY).await;
        self.power_port_and_forget_changes();
        match self.get(PORT).read_as_enum(PORT::SPEED) {
            Some(PORT::SPEED::Value::High) => Ok(Speed::High),
            Some(PORT::SPEED::Value::Full) => Ok(Speed::Full),
            Some(PORT::SPEED::Value::Low) => Ok(Speed::Low),
            None => Err(Error::Failed),
        }
    }

    /// Whether the device that was reset is still there. Unplugging disables the port.
    pub fn root_port_is_enabled(&mut self) -> bool {
        self.get(PORT).matches_all(PORT::CONNECTED::SET + PORT::ENABLED::SET)
    }
}
