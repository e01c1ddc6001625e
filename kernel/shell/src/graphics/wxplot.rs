//! The far end of `(open "./wxplot" 'pipe)`.
//!
//! On a desktop, wxplot is a program that opens a window and draws what it is told, one command
//! a line. Here the window is the screen. Like the program, this has a pen of its own and
//! ignores lines that are not commands.

use alloc::{boxed::Box, format, rc::Rc, string::String, vec::Vec};
use core::{cell::RefCell, mem};

use embedded_graphics::{pixelcolor::Rgb888, prelude::RgbColor};
use scute_lisp::host::Sink;

use super::{Picture, Position};

const LIGHT_GREY: Rgb888 = Rgb888::new(192, 192, 192);
const LONGEST_LINE: usize = 1000;

pub struct Wxplot {
    picture: Rc<RefCell<Picture>>,
    position: Position,
    colour: Rgb888,
    line: Vec<u8>,
    has_quit: bool,
}

impl Wxplot {
    pub const NAMES: [&str; 2] = ["./wxplot", "wxplot"];

    pub fn open(picture: Rc<RefCell<Picture>>) -> Self {
        picture.borrow_mut().clear(LIGHT_GREY);
        let position = Position::default();
        Self { picture, position, colour: Rgb888::BLACK, line: Vec::new(), has_quit: false }
    }

    fn end_line(&mut self) -> Result<(), String> {
        let line = mem::take(&mut self.line);
        let line = String::from_utf8_lossy(&line);
        self.obey(line.trim()).ok_or_else(|| format!("the numbers do not suit the command: {line}"))
    }

    fn obey(&mut self, line: &str) -> Option<()> {
        let (command, numbers) =
            line.split_at(line.find(|c: char| !c.is_alphabetic()).unwrap_or(line.len()));
        if self.has_quit {
            return Some(());
        }
        match command {
            "x" => self.picture.borrow_mut().clear(colour(numbers)?),
            "c" => self.colour = colour(numbers)?,
            "V" => self.position = position(numbers)?,
            "D" => {
                let from = mem::replace(&mut self.position, position(numbers)?);
                self.picture.borrow_mut().line(from, self.position, self.colour);
            }
            "Q" => self.has_quit = true,
            _ => {}
        }
        Some(())
    }
}

fn position(text: &str) -> Option<Position> {
    let mut numbers = text.split_whitespace().map(|word| word.parse().ok());
    Position::new(numbers.next()??, numbers.next()??)
}

/// Each level is taken modulo 256, as the desktop program takes it.
fn colour(text: &str) -> Option<Rgb888> {
    let mut levels = text.split_whitespace().map(|word| word.parse().ok().map(|n: i64| n as u8));
    Some(Rgb888::new(levels.next()??, levels.next()??, levels.next()??))
}

impl Sink for Wxplot {
    fn write(&mut self, bytes: &[u8]) -> Result<(), String> {
        for &byte in bytes {
            if byte == b'\n' {
                self.end_line()?;
            } else if self.line.len() < LONGEST_LINE {
                self.line.push(byte);
            }
        }
        Ok(())
    }

    fn close(mut self: Box<Self>) -> Result<(), String> {
        self.end_line()
    }
}
