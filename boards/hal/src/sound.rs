//! Sound, on its way from the kernel's mixer to one of the board's outputs.
//!
//! The board *pulls* it, from interrupt handlers, so it flows whatever Lisp is doing.

use alloc::sync::Arc;

/// Frames a second. Every output runs at this rate.
pub const RATE: u32 = 48_000;

/// The left sample, then the right.
pub type Frame = [i16; 2];

pub trait Source: Send + Sync {
    /// Gives the next frames. It neither waits nor allocates, and may be called only while the
    /// board's interrupts are held off.
    fn fill(&self, frames: &mut [Frame]);

    /// If not, the output may rest until [`Speakers::wake`].
    fn is_playing(&self) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Usb,
    Hdmi,
    Headphones,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// The first that works of USB, HDMI and the headphones.
    Best,
    Only(Output),
    Nothing,
}

/// A board's outputs. One at most is in use, and none is touched before it is needed.
pub trait Speakers {
    fn connect(&mut self, source: Arc<dyn Source>);

    /// Runs `change`, which must be brief, while nothing can pull from the source.
    fn hold(&self, change: &mut dyn FnMut());

    /// Says why, if that output cannot be used. The choice is then as it was.
    fn choose(&mut self, choice: Choice) -> Result<(), &'static str>;

    /// The one that is pulling, or would if woken. It is started if need be.
    fn output(&mut self) -> Option<Output>;

    /// Whether an output may be about to turn up, as USB devices do just after boot.
    fn is_searching(&mut self) -> bool {
        false
    }

    /// Comes after the source has been given something to play.
    fn wake(&mut self);
}

/// For a board that has no output.
pub struct Mute;

impl Speakers for Mute {
    fn connect(&mut self, _: Arc<dyn Source>) {}

    fn hold(&self, change: &mut dyn FnMut()) {
        change();
    }

    fn choose(&mut self, choice: Choice) -> Result<(), &'static str> {
        match choice {
            Choice::Only(_) => Err("this machine has none"),
            Choice::Best | Choice::Nothing => Ok(()),
        }
    }

    fn output(&mut self) -> Option<Output> {
        None
    }

    fn wake(&mut self) {}
}
