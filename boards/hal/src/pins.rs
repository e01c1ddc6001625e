//! The pins of the 40-pin header, by their BCM numbers, and the buses that use them.
//!
//! Every call first gives the pins that it needs the right job, so none depends on another.

use core::{fmt, ops::RangeInclusive};

pub const I2C_HERTZ: RangeInclusive<u32> = 10_000..=1_000_000;
pub const SPI_HERTZ: RangeInclusive<u32> = 10_000..=50_000_000;
pub const PWM_HERTZ: RangeInclusive<u32> = 1..=1_000_000;
/// A transfer cannot be interrupted, so it must not be endless.
pub const LONGEST_TRANSFER: usize = 4096;

/// Callers keep speeds and lengths within the limits above.
pub trait Pins {
    fn make_input(&mut self, pin: u8, pull: Pull) -> Result<(), PinError>;

    /// Makes `pin` an output.
    fn write(&mut self, pin: u8, high: bool) -> Result<(), PinError>;

    /// Reads the level of `pin`, whatever its job.
    fn read(&mut self, pin: u8) -> Result<bool, PinError>;

    /// Queues the edges of `pin` from now on, in place of any earlier watch. The pin keeps its job,
    /// so an output reports what is written to it. With a debounce, a level counts only once the
    /// pin has kept it for that long.
    ///
    /// Each event, queued or lost, calls [`crate::Attention::nudge`] and ends a
    /// [`crate::Clock::idle`].
    fn watch(&mut self, pin: u8, edge: Edge, debounce_microseconds: u64) -> Result<(), PinError>;

    /// Also drops the pin's events from the queue.
    fn unwatch(&mut self, pin: u8);

    /// The oldest event of any pin.
    fn take_edge(&mut self) -> Option<PinEvent>;

    /// How many events, at the least, have been lost since the last call: the queue was full, or a
    /// pin changed too fast to follow. Whoever takes edges must ask, and tell the user.
    fn take_lost_edges(&mut self) -> usize;

    /// `duty` is the part of each period for which the pin is high, from 0 to 1.
    fn pwm(&mut self, pin: u8, duty: f64, hertz: u32) -> Result<(), PinError>;

    /// Sends, and then receives without letting go of the bus. Either part may be empty.
    fn i2c(&mut self, device: I2c, send: &[u8], receive: &mut [u8]) -> Result<(), PinError>;

    /// Sends `bytes`, and replaces each with the one that came in meanwhile.
    fn spi(&mut self, device: Spi, bytes: &mut [u8]) -> Result<(), PinError>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pull {
    None,
    Up,
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Rising,
    Falling,
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PinEvent {
    pub pin: u8,
    /// Whether the pin went high.
    pub level: bool,
    /// When it did, by the board's clock. If it bounced, this is the last time.
    pub microseconds: u64,
}

#[derive(Clone, Copy)]
pub struct I2c {
    /// Seven bits.
    pub address: u8,
    pub hertz: u32,
}

#[derive(Clone, Copy)]
pub struct Spi {
    /// 0 or 1.
    pub chip: u8,
    /// 0 to 3: the clock's polarity, and then its phase.
    pub mode: u8,
    pub hertz: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PinError {
    /// The reason continues a sentence that starts with the pin.
    Refused(u8, &'static str),
    /// A pin, and the one that already has the PWM channel that they share.
    ChannelTaken(u8, u8),
    NoI2cAnswer(u8),
    /// Names the bus whose controller is missing or stuck.
    Stuck(&'static str),
}

impl fmt::Display for PinError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Refused(pin, reason) => write!(f, "pin {pin} {reason}"),
            Self::ChannelTaken(pin, twin) => {
                write!(f, "pin {pin} shares its PWM channel with pin {twin}, which is using it")
            }
            Self::NoI2cAnswer(address) => {
                write!(f, "no I2C device answers at address {address} (hex {address:02x})")
            }
            Self::Stuck(bus) => write!(f, "the {bus} controller is missing or stuck"),
        }
    }
}
