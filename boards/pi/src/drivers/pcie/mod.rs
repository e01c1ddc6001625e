//! The Pi 4's one lane of PCIe, and the USB controller that is soldered to it.
//!
//! Start-up takes a fifth of a second, nearly all of it waiting, so it is a future. It reaches the
//! machine only through [`Wiring`], and the same code runs against the model in `tests/pcie`.

pub mod bridge;
mod registers;
pub mod vl805;
pub mod window;

const MILLISECOND: u64 = 1000;

/// An error is a reason, for people to read.
pub type Result<T> = core::result::Result<T, &'static str>;

pub trait Wiring {
    /// Reads the bridge's register at `offset`. A bus error is an error.
    fn read(&self, offset: usize) -> Result<u32>;

    fn write(&self, offset: usize, value: u32) -> Result<()>;

    async fn sleep(&self, microseconds: u64);

    /// Tells the Pi's firmware that the VL805 at `place` has been reset, and waits until it has
    /// finished with the bridge.
    async fn load_firmware(&self, place: u32);
}
