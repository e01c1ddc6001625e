//! Colours by name, by hexadecimal digits and by hue, and one colour laid over another.

use scute_hal::Colour;

pub const NAMED: [(&str, Colour); 20] = [
    ("black", Colour::BLACK),
    ("white", Colour::WHITE),
    ("grey", Colour::new(128, 128, 128)),
    ("silver", Colour::new(192, 192, 192)),
    ("red", Colour::new(255, 0, 0)),
    ("green", Colour::new(0, 255, 0)),
    ("blue", Colour::new(0, 0, 255)),
    ("yellow", Colour::new(255, 255, 0)),
    ("cyan", Colour::new(0, 255, 255)),
    ("magenta", Colour::new(255, 0, 255)),
    ("orange", Colour::new(255, 165, 0)),
    ("gold", Colour::new(255, 215, 0)),
    ("pink", Colour::new(255, 192, 203)),
    ("purple", Colour::new(128, 0, 128)),
    ("violet", Colour::new(238, 130, 238)),
    ("brown", Colour::new(139, 69, 19)),
    ("navy", Colour::new(0, 0, 128)),
    ("skyblue", Colour::new(135, 206, 235)),
    ("teal", Colour::new(0, 128, 128)),
    ("darkgreen", Colour::new(0, 100, 0)),
];

/// What the digits 0 to f stand for in a sprite. They are PICO-8's, which are free for any use.
const PALETTE: [u32; 16] = [
    0x000000, 0x1d2b53, 0x7e2553, 0x008751, 0xab5236, 0x5f574f, 0xc2c3c7, 0xfff1e8, 0xff004d,
    0xffa300, 0xffec27, 0x00e436, 0x29adff, 0x83769c, 0xff77a8, 0xffccaa,
];

/// A name in any case, with or without the colon of a Common Lisp keyword, or `#rrggbb` or `#rgb`.
pub fn named(name: &str) -> Option<Colour> {
    match name.trim_start_matches(':') {
        name if name.starts_with('#') => from_digits(&name[1..]),
        name if name.eq_ignore_ascii_case("gray") => named("grey"),
        name if name.eq_ignore_ascii_case("transparent") => Some(Colour::TRANSPARENT),
        name => NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|it| it.1),
    }
}

fn from_digits(digits: &str) -> Option<Colour> {
    // A lone digit stands for two of itself.
    let weight = match digits.len() {
        3 => 0x11,
        6 => 1,
        _ => return None,
    };
    let shift = 24 / digits.len();
    let append = |levels: u32, digit: char| Some((levels << shift) + digit.to_digit(16)? * weight);
    digits.chars().try_fold(0, append).map(opaque)
}

pub fn in_palette(digit: char) -> Option<Colour> {
    digit.to_digit(16).map(|index| opaque(PALETTE[index as usize]))
}

fn opaque(levels: u32) -> Colour {
    Colour::from_packed(levels).with_alpha(u8::MAX)
}

/// Red is at 0 degrees, green at 120 and blue at 240. The other two run from 0 to 1.
pub fn from_hue(degrees: f64, saturation: f64, brightness: f64) -> Colour {
    let level = |peak: f64| {
        let turn = ((degrees % 360.0) - peak + 720.0) % 360.0;
        let distance = turn.min(360.0 - turn);
        let lack = (distance / 60.0 - 1.0).clamp(0.0, 1.0);
        libm::round(255.0 * brightness * (1.0 - saturation * lack)) as u8
    };
    Colour::new(level(0.0), level(120.0), level(240.0))
}

/// What is seen of `top` laid over `under`. Either may be partly transparent.
#[inline]
pub fn over(top: Colour, under: Colour) -> Colour {
    match top.alpha() {
        0 => under,
        u8::MAX => top,
        alpha => mix(top.with_alpha(u8::MAX), under, alpha),
    }
}

/// `share` 255ths of `one`, and the rest of `other`. Each counts for as much as it is opaque.
pub fn mix(one: Colour, other: Colour, share: u8) -> Colour {
    let weight = u32::from(one.alpha()) * u32::from(share);
    let other_weight = u32::from(other.alpha()) * u32::from(u8::MAX - share);
    let total = weight + other_weight;
    if total == 0 {
        return Colour::TRANSPARENT;
    }
    let level = |channel: usize| {
        let sum = u32::from(one.levels()[channel]) * weight
            + u32::from(other.levels()[channel]) * other_weight;
        ((sum + total / 2) / total) as u8
    };
    Colour::new(level(0), level(1), level(2)).with_alpha(((total + 127) / 255) as u8)
}
