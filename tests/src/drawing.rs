//! The picture on QEMU's split screen, in the pen's coordinates.

use crate::{Colour, Pi, Screen};
use std::collections::{BTreeMap, BTreeSet};

/// The rest of the screen is the divider and the text.
const PICTURE_HEIGHT: usize = 418;

pub type Point = (i32, i32);

/// The pixels that differ from the background, which is taken from the top left corner.
#[derive(PartialEq)]
pub struct Drawing {
    pub background: Colour,
    pub ink: BTreeMap<Point, Colour>,
}

impl Pi {
    pub fn drawing(&mut self) -> Drawing {
        Drawing::on(&self.screen())
    }
}

impl Drawing {
    pub fn on(screen: &Screen) -> Self {
        let background = screen.pixel(0, 0);
        let (width, height) = (screen.width as i32, PICTURE_HEIGHT as i32);
        let points =
            (0..height).flat_map(|y| (0..width).map(move |x| (x - width / 2, height / 2 - y)));
        let pixels = points.zip(screen.pixels.iter().copied());
        Self { background, ink: pixels.filter(|&(_, colour)| colour != background).collect() }
    }

    pub fn at(&self, x: i32, y: i32) -> Colour {
        self.ink.get(&(x, y)).copied().unwrap_or(self.background)
    }

    pub fn points_of(&self, colour: Colour) -> BTreeSet<Point> {
        self.ink.iter().filter(|&(_, &ink)| ink == colour).map(|(&point, _)| point).collect()
    }

    /// Whether there is ink within a pixel or so of a point.
    pub fn touches(&self, x: f64, y: f64) -> bool {
        let (x, y) = (x.round() as i32, y.round() as i32);
        (-1..=1).any(|dx| (-1..=1).any(|dy| self.ink.contains_key(&(x + dx, y + dy))))
    }

    pub fn colour_count(&self) -> usize {
        self.ink.values().collect::<BTreeSet<_>>().len()
    }

    /// Whether all the ink is within the 480 by 400 pixels that every screen shows.
    pub fn fits(&self) -> bool {
        self.ink.keys().all(|(x, y)| x.abs() <= 240 && y.abs() <= 200)
    }

    /// The share of the ink that lands on ink when turned about the origin.
    pub fn symmetry(&self, degrees: f64) -> f64 {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let points = self.ink.keys().map(|&(x, y)| (f64::from(x), f64::from(y)));
        let landed = points.filter(|(x, y)| self.touches(x * cos - y * sin, x * sin + y * cos));
        landed.count() as f64 / self.ink.len() as f64
    }
}
