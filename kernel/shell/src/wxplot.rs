//! The pipe that `(open "./wxplot" 'pipe)` gives, from a Lisp stream to the picture.

use alloc::{boxed::Box, rc::Rc, string::String, vec::Vec};
use core::{cell::RefCell, mem};

use scute_console::screen::Display;
use scute_graphics::Plotter;
use scute_lisp::host::Sink;

const LONGEST_LINE: usize = 1000;

pub struct Wxplot {
    display: Rc<RefCell<Display>>,
    plotter: Plotter,
    line: Vec<u8>,
}

impl Wxplot {
    pub const NAMES: [&str; 2] = ["./wxplot", "wxplot"];

    pub fn open(display: Rc<RefCell<Display>>) -> Result<Self, String> {
        let plotter = display.borrow_mut().draw(Plotter::start)?;
        Ok(Self { display, plotter, line: Vec::new() })
    }

    fn end_line(&mut self) -> Result<(), String> {
        let line = mem::take(&mut self.line);
        let line = String::from_utf8_lossy(&line);
        self.display.borrow_mut().draw(|picture| self.plotter.obey(&line, picture))?
    }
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
