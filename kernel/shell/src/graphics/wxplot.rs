//! The far end of `(open "./wxplot" 'pipe)`.
//!
//! On a desktop, wxplot is a program that opens a window and draws what it is told, one command
//! a line. Here the window is the screen. Like the program, this has a pen of its own and
//! ignores lines that are not commands.

use alloc::{boxed::Box, format, rc::Rc, string::String, vec::Vec};
use core::{cell::RefCell, mem};

use scute_hal::Colour;
use scute_lisp::host::Sink;

use super::{Position, bitmap::Bitmap};
use crate::screen::Display;

const LIGHT_GREY: Colour = Colour::new(192, 192, 192);
const LONGEST_LINE: usize = 1000;

pub struct Wxplot {
    display: Rc<RefCell<Display>>,
    position: Position,
    colour: Colour,
    line: Vec<u8>,
    has_quit: bool,
}

impl Wxplot {
    pub const NAMES: [&str; 2] = ["./wxplot", "wxplot"];

    pub fn open(display: Rc<RefCell<Display>>) -> Result<Self, String> {
        display.borrow_mut().draw(|picture| picture.bitmap.fill(LIGHT_GREY))?;
        let position = Position::default();
        Ok(Self { display, position, colour: Colour::BLACK, line: Vec::new(), has_quit: false })
    }

    fn end_line(&mut self) -> Result<(), String> {
        let line = mem::take(&mut self.line);
        let line = String::from_utf8_lossy(&line);
        let display = Rc::clone(&self.display);
        let obeyed =
            display.borrow_mut().draw(|picture| self.obey(line.trim(), &mut picture.bitmap))?;
        obeyed.ok_or_else(|| format!("the numbers do not suit the command: {line}"))
    }

    fn obey(&mut self, line: &str, bitmap: &mut Bitmap) -> Option<()> {
        let (command, numbers) =
            line.split_at(line.find(|c: char| !c.is_alphabetic()).unwrap_or(line.len()));
        if self.has_quit {
            return Some(());
        }
        match command {
            "x" => bitmap.fill(colour(numbers)?),
            "c" => self.colour = colour(numbers)?,
            "V" => self.position = position(numbers)?,
            "D" => {
                let from = mem::replace(&mut self.position, position(numbers)?);
                bitmap.line(from, self.position, 1.0, self.colour);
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
fn colour(text: &str) -> Option<Colour> {
    let mut levels = text.split_whitespace().map(|word| word.parse().ok().map(|n: i64| n as u8));
    Some(Colour::new(levels.next()??, levels.next()??, levels.next()??))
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
