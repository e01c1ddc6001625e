//! A screen in memory. Clones share its pixels.

use std::{
    ops::Range,
    sync::{Arc, Mutex},
};

use scute_hal::{Colour, Screen};

#[derive(Clone)]
pub struct MemoryScreen {
    width: usize,
    height: usize,
    pixels: Arc<Mutex<Vec<Colour>>>,
}

impl MemoryScreen {
    pub fn new(width: usize, height: usize) -> Self {
        let pixels = vec![Colour::BLACK; width * height];
        Self { width, height, pixels: Arc::new(Mutex::new(pixels)) }
    }
}

impl Screen for MemoryScreen {
    fn width(&self) -> usize {
        self.width
    }

    fn height(&self) -> usize {
        self.height
    }

    fn pixel(&self, x: usize, y: usize) -> Colour {
        self.pixels.lock().unwrap()[y * self.width..][..self.width][x]
    }

    fn paint(&mut self, columns: Range<usize>, y: usize, colour: Colour) {
        self.pixels.lock().unwrap()[y * self.width..][..self.width][columns].fill(colour);
    }
}
