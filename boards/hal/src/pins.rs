//! The pins of the 40-pin header, by their BCM numbers, and the buses that use them.
//!
//! Every call first gives the pins that it needs the right job, so none depends on another.

use alloc::{boxed::Box, vec::Vec};
use core::{fmt, ops::RangeInclusive};

use crate::{i2c, serial_port::SerialPort};

pub const I2C_HERTZ: RangeInclusive<u32> = 10_000..=1_000_000;
pub const SPI_HERTZ: RangeInclusive<u32> = 10_000..=50_000_000;
pub const PWM_HERTZ: RangeInclusive<u32> = 1..=1_000_000;
pub const LONGEST_SPI_TRANSFER: usize = 1 << 16;
/// Each way. The controller counts in 16 bits.
pub const LONGEST_I2C_TRANSFER: usize = u16::MAX as usize;

/// Callers keep speeds and lengths within the limits above.
pub trait Pins {
    fn make_input(&mut self, pin: u8, pull: Pull) -> Result<(), PinError>;

    /// Makes `pin` an output.
    fn write(&mut self, pin: u8, high: bool) -> Result<(), PinError>;

    /// Reads the level of `pin`, whatever its job.
    fn read(&mut self, pin: u8) -> Result<bool, PinError>;

    /// Takes `pin` through `steps`, and gives the level of their last [`Step::Sample`].
    fn perform(&mut self, pin: u8, steps: &[Step]) -> Result<bool, PinError>;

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

    /// Sends, and then receives `count` bytes without letting go of the bus. Either part may be
    /// empty. No other I2C transfer may be under way.
    fn i2c(&mut self, device: I2c, send: Vec<u8>, count: usize) -> Started;

    /// Receives a byte for each that it sends. No other SPI transfer may be under way.
    fn spi(&mut self, device: Spi, send: Vec<u8>) -> Started;

    /// Opens the port that sends on `pin` and receives on the next. If it was open already, it is
    /// closed first. Until it is closed, both pins are refused any other job.
    fn open_serial(&mut self, pin: u8, baud: u32) -> Result<Box<dyn SerialPort>, PinError>;
}

pub type Started = Result<Box<dyn Transfer>, PinError>;

/// A transfer on a bus. A long one takes many turns, and the bus waits between them. Dropping it
/// abandons the rest.
pub trait Transfer {
    /// Once it has finished, gives what it received.
    fn take_turn(&mut self) -> Result<Option<Vec<u8>>, PinError>;
}

/// A part of a waveform. Times are in microseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Makes the pin an output, which is high or low.
    Drive(bool),
    /// Makes the pin an input, with whatever pull it had.
    Release,
    Sample,
    /// Interrupts are held off, so this must be no longer than [`Step::LONGEST_EXACT`].
    Exactly(u32),
    /// An interrupt may make it longer.
    AtLeast(u32),
}

impl Step {
    /// At 115200 baud, the smallest FIFO of any UART takes three times as long to fill.
    pub const LONGEST_EXACT: u32 = 200;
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
    /// Nothing answered at this address, or what did then refused a byte.
    NoI2cAnswer(u8),
    /// This and the next three have the pin.
    I2cHeldLow(u8),
    NoOneWireAnswer(u8),
    OneWireHeldLow(u8),
    OneWireGarbled(u8),
    UnreachableBaud(u32),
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
                write!(f, "no I2C device answers at address {address} (hex {address:02x}). ")?;
                if *address > i2c::LAST_ADDRESS {
                    let half = address / 2;
                    return write!(f, "Some makers give an address doubled, so try {half}");
                }
                f.write_str(
                    "Check that it has 3.3 V and ground, with SDA on pin 2 and SCL on pin 3. \
                     (i2cscan) lists the addresses that answer",
                )
            }
            Self::I2cHeldLow(pin) => write!(
                f,
                "something holds pin {pin}, the I2C bus's {}, low. Check for a short circuit, or \
                 a device that has no power",
                if *pin == i2c::CLOCK_PIN { "clock" } else { "data line" }
            ),
            Self::NoOneWireAnswer(pin) => write!(
                f,
                "no 1-Wire device answers on pin {pin}. Check its power, its ground, and the \
                 resistor of 4.7 kilohms from the pin to 3.3 V"
            ),
            Self::OneWireHeldLow(pin) => write!(
                f,
                "something holds pin {pin} low. Check for a short circuit, or a 1-Wire device \
                 that is the wrong way round"
            ),
            Self::OneWireGarbled(pin) => write!(
                f,
                "the answers on pin {pin} are garbled. Check for a loose or very long wire, and \
                 the resistor of 4.7 kilohms from the pin to 3.3 V"
            ),
            Self::UnreachableBaud(baud) => write!(f, "this port cannot run at {baud} baud"),
            Self::Stuck(bus) => write!(f, "the {bus} controller is missing or stuck"),
        }
    }
}
