//! The small devices: serial line, clock, power switch, random numbers and raw addresses.

use crate::Trial;

pub trait Serial {
    /// It may return before the bytes have gone, by the rules of [`crate::outbox`].
    fn write(&mut self, bytes: &[u8]);

    /// The oldest byte that was typed ahead, by the rules of [`crate::TypeAhead`]. Never waits.
    fn read(&mut self) -> Option<u8>;

    /// The oldest byte that a [`crate::sieve::Sieve`] has kept from the type-ahead. Never waits.
    fn read_message(&mut self) -> Option<u8> {
        None
    }

    /// Adds a key from elsewhere to the type-ahead. Only a board with a network is given any.
    fn type_ahead(&mut self, _byte: u8) {}

    /// Whether no more input can ever come. A wire never ends, but a script does.
    fn has_ended(&self) -> bool {
        false
    }
}

pub trait Clock {
    /// Counts from switching on.
    fn microseconds(&self) -> u64;

    /// Rests until the clock reaches `deadline` or something happens, such as input arriving.
    ///
    /// It returns at once if something has happened since it last returned, so a loop that
    /// looks for work and then idles misses nothing. It may also return for no reason.
    fn idle(&self, deadline: Option<u64>);

    /// Calls [`crate::Attention::nudge`] once the clock reaches `deadline`, instead of at any
    /// time that was asked for before. A board whose screen nobody watches need not.
    fn nudge_at(&self, _deadline: u64) {}
}

/// Halting and rebooting let serial output drain first.
pub trait Power {
    /// Only a board with a parent process has a use for `status`.
    fn halt(&self, status: i32) -> !;

    fn reboot(&self) -> !;

    /// Reboots after so many microseconds, whatever the machine is doing, unless this is called
    /// again first. `None` calls it off. A board that someone else can restart need do nothing.
    fn set_watchdog(&self, _microseconds: Option<u64>) {}

    /// The chip's, in thousandths of a degree Celsius.
    fn temperature(&self) -> Option<u32> {
        None
    }
}

pub trait Random {
    /// `None` if the board has no working source of noise.
    fn next(&mut self) -> Option<u64>;
}

/// The user's own access to memory and device registers. A write can wreck the machine.
pub trait Bus {
    fn read(&mut self, address: u64, width: Width) -> Result<u64, BadAddress>;

    /// Stores the low `width` of `value`.
    fn write(&mut self, address: u64, width: Width, value: u64) -> Result<(), BadAddress>;

    /// A test for each device on the bus.
    fn trials(&self) -> &'static [Trial] {
        &[]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Bits8 = 8,
    Bits32 = 32,
    Bits64 = 64,
}

/// Nothing at the address accepts this access.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadAddress;
