//! The colours of text, and the escape sequence that selects them (SGR in ECMA-48).

use scute_hal::Colour;

const LIGHT_GREY: u8 = 7;
const BLACK: u8 = 0;

/// Black, red, green, yellow, blue, magenta, cyan and grey, then the same but brighter. All are
/// light enough to read on black.
const BASIC_COLOURS: [u32; 16] = [
    0x000000, 0xe8605a, 0x62c462, 0xdcb450, 0x6496f0, 0xc878dc, 0x50bec8, 0xd2d2d2, 0x828282,
    0xff8c82, 0x8cf08c, 0xfae178, 0x8cb9ff, 0xeba0ff, 0x82ebf0, 0xf8f8f8,
];

/// Colours are numbered as in xterm's palette of 256.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    ink: u8,
    paper: u8,
    effects: u16,
}

const BOLD: u16 = 1;
const FAINT: u16 = 2;
const UNDERLINED: u16 = 4;
const REVERSED: u16 = 8;

impl Style {
    pub const PLAIN: Self = Self { ink: LIGHT_GREY, paper: BLACK, effects: 0 };

    pub fn select(&mut self, mut codes: impl Iterator<Item = u16>) {
        while let Some(code) = codes.next() {
            match code {
                0 => *self = Self::PLAIN,
                1 => self.effects |= BOLD,
                2 => self.effects |= FAINT,
                4 => self.effects |= UNDERLINED,
                7 => self.effects |= REVERSED,
                22 => self.effects &= !(BOLD | FAINT),
                24 => self.effects &= !UNDERLINED,
                27 => self.effects &= !REVERSED,
                30..=37 => self.ink = (code - 30) as u8,
                38 => self.ink = extended_colour(&mut codes).unwrap_or(self.ink),
                39 => self.ink = LIGHT_GREY,
                40..=47 => self.paper = (code - 40) as u8,
                48 => self.paper = extended_colour(&mut codes).unwrap_or(self.paper),
                49 => self.paper = BLACK,
                90..=97 => self.ink = (code - 90 + 8) as u8,
                100..=107 => self.paper = (code - 100 + 8) as u8,
                _ => {}
            }
        }
    }

    /// What erasing leaves behind.
    pub fn paper_only(self) -> Self {
        Self { paper: self.paper, ..Self::PLAIN }
    }

    pub fn reversed(self) -> Self {
        Self { effects: self.effects ^ REVERSED, ..self }
    }

    pub fn is_underlined(self) -> bool {
        self.effects & UNDERLINED != 0
    }

    pub fn ink_and_paper(self) -> (Colour, Colour) {
        let is_bright = self.effects & BOLD != 0 && self.ink < 8;
        let mut ink = palette(if is_bright { self.ink + 8 } else { self.ink });
        if self.effects & FAINT != 0 {
            ink = ink.map(|level| level / 3 * 2);
        }
        let [ink, paper] = [ink, palette(self.paper)].map(|[r, g, b]| Colour::new(r, g, b));
        if self.effects & REVERSED != 0 { (paper, ink) } else { (ink, paper) }
    }

    /// Small, and different for styles that are often seen together.
    pub fn hash(self) -> usize {
        usize::from(self.ink) + 3 * usize::from(self.paper) + 5 * usize::from(self.effects)
    }
}

/// Reads `5;number` or `2;red;green;blue`. The latter gets the nearest in the palette's cube.
fn extended_colour(codes: &mut impl Iterator<Item = u16>) -> Option<u8> {
    let mut next = || u8::try_from(codes.next()?).ok();
    let step = |level: u8| level.saturating_sub(35) / 40;
    match next()? {
        5 => next(),
        2 => Some(16 + 36 * step(next()?) + 6 * step(next()?) + step(next()?)),
        _ => None,
    }
}

fn palette(number: u8) -> [u8; 3] {
    match number {
        0..16 => {
            let [_, levels @ ..] = BASIC_COLOURS[usize::from(number)].to_be_bytes();
            levels
        }
        16..232 => [36, 6, 1].map(|place| match (number - 16) / place % 6 {
            0 => 0,
            step => 55 + 40 * step,
        }),
        232.. => [8 + 10 * (number - 232); 3],
    }
}
