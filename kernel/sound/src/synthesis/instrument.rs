//! The instruments and drums that have names.

use super::{Envelope, wave::Wave};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instrument {
    pub wave: Wave,
    pub envelope: Envelope,
}

/// Just enough of a slope at each end not to click.
const PLAIN: Envelope = Envelope::new(2, 0, 1.0, 10);

const fn instrument(wave: Wave, envelope: Envelope) -> Instrument {
    Instrument { wave, envelope }
}

impl Instrument {
    pub const SQUARE: Self = instrument(Wave::Square, PLAIN);

    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "square" => Self::SQUARE,
            "pulse" => instrument(Wave::Pulse, PLAIN),
            "triangle" => instrument(Wave::Triangle, PLAIN),
            "saw" => instrument(Wave::Saw, PLAIN),
            "sine" => instrument(Wave::Sine, PLAIN),
            "noise" => instrument(Wave::Noise, PLAIN),
            "piano" => instrument(Wave::Tine, Envelope::new(2, 2500, 0.0, 200)),
            "bell" => instrument(Wave::Bell, Envelope::new(1, 2000, 0.0, 1200)),
            "organ" => instrument(Wave::Organ, Envelope::new(12, 0, 1.0, 60)),
            "pluck" => instrument(Wave::Pulse, Envelope::new(1, 400, 0.0, 80)),
            _ => return None,
        })
    }
}

/// An instrument with a pitch of its own, which falls.
#[derive(Clone, Copy)]
pub struct Drum {
    pub instrument: Instrument,
    pub hertz: [f32; 2],
}

impl Drum {
    pub fn named(name: &str) -> Option<Self> {
        let (wave, milliseconds, hertz) = match name {
            "kick" => (Wave::Sine, 160, [170.0, 35.0]),
            "snare" => (Wave::Noise, 150, [900.0, 450.0]),
            "hat" => (Wave::Noise, 40, [3000.0, 3000.0]),
            _ => return None,
        };
        Some(Self { instrument: instrument(wave, Envelope::new(1, milliseconds, 0.0, 10)), hertz })
    }
}
