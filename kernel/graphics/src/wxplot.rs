//! The far end of `(open "./wxplot" 'pipe)`.
//!
//! On a desktop, wxplot is a program that opens a window and draws what it is told, one command
//! a line. Here the window is the screen. Like the program, this has a pen of its own and
//! ignores lines that are not commands.

use alloc::{format, string::String};
use core::mem;

use scute_hal::Colour;

use super::{Picture, Position};

const LIGHT_GREY: Colour = Colour::new(192, 192, 192);

pub struct Plotter {
    position: Position,
    colour: Colour,
    has_quit: bool,
}

impl Plotter {
    /// Clears the picture to the colour of wxplot's window.
    pub fn start(picture: &mut Picture) -> Self {
        picture.bitmap.fill(LIGHT_GREY);
        Self { position: Position::default(), colour: Colour::BLACK, has_quit: false }
    }

    pub fn obey(&mut self, line: &str, picture: &mut Picture) -> Result<(), String> {
        let obeyed = self.try_to_obey(line.trim(), picture);
        obeyed.ok_or_else(|| format!("the numbers do not suit the command: {line}"))
    }

    fn try_to_obey(&mut self, line: &str, picture: &mut Picture) -> Option<()> {
        let (command, numbers) =
            line.split_at(line.find(|c: char| !c.is_alphabetic()).unwrap_or(line.len()));
        if self.has_quit {
            return Some(());
        }
        match command {
            "x" => picture.bitmap.fill(colour(numbers)?),
            "c" => self.colour = colour(numbers)?,
            "V" => self.position = position(numbers)?,
            "D" => {
                let from = mem::replace(&mut self.position, position(numbers)?);
                picture.stroke(from, self.position, 1.0, self.colour);
            }
            "Q" => self.has_quit = true,
            _ => {}
        }
        Some(())
    }
}

fn position(text: &str) -> Option<Position> {
    let mut numbers = text.split_whitespace().map(|word| fast_float2::parse(word).ok());
    Position::new(numbers.next()??, numbers.next()??)
}

/// Each level is taken modulo 256, as the desktop program takes it.
fn colour(text: &str) -> Option<Colour> {
    let mut levels = text.split_whitespace().map(|word| word.parse().ok().map(|n: i64| n as u8));
    Some(Colour::new(levels.next()??, levels.next()??, levels.next()??))
}
