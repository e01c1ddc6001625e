//! Making notes out of arithmetic.

mod envelope;
mod instrument;
mod voice;
mod wave;

pub use envelope::Envelope;
pub use instrument::{Drum, Instrument};
pub use voice::{Note, Voice};

use scute_hal::sound::RATE;

pub const MILLISECOND: u32 = RATE / 1000;
