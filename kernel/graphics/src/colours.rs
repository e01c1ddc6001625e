//! The colours that have names.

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

/// In any case, and with or without the colon of a Common Lisp keyword.
pub fn named(name: &str) -> Option<Colour> {
    let name = name.trim_start_matches(':');
    let name = if name.eq_ignore_ascii_case("gray") { "grey" } else { name };
    NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, colour)| colour)
}
