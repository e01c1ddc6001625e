//! A board's screen as a target for embedded-graphics.

use alloc::{boxed::Box, vec::Vec};
use core::convert::Infallible;

use embedded_graphics::{pixelcolor::Rgb888, prelude::*, primitives::Line};
use scute_hal::{Colour, Screen};

use super::{Position, clip::clip};

pub struct Canvas {
    screen: Box<dyn Screen>,
    width: usize,
    height: usize,
}

impl Canvas {
    pub fn new(screen: Box<dyn Screen>) -> Self {
        Self { width: screen.width(), height: screen.height(), screen }
    }

    pub fn fill(&mut self, colour: Rgb888) {
        for y in 0..self.height {
            self.screen.paint(0..self.width, y, to_colour(colour));
        }
    }

    /// The pixels of a line, both ends included. Some may be off the screen.
    pub fn line(&self, from: Position, to: Position) -> impl Iterator<Item = Point> + use<> {
        let extent = (self.width.max(self.height) / 2 + 1) as f64;
        let line =
            clip(from, to, extent).map(|(from, to)| Line::new(self.point(from), self.point(to)));
        line.into_iter().flat_map(|line| line.points())
    }

    pub fn paint(&mut self, points: impl Iterator<Item = Point>, colour: Rgb888) {
        let Ok(()) = self.draw_iter(points.map(|point| Pixel(point, colour)));
    }

    /// What the screen shows at those of `points` that are on it.
    pub fn copy(&self, points: &[Point]) -> Vec<Pixel<Rgb888>> {
        let pixel = |&point| {
            let (x, y) = self.on_screen(point)?;
            let Colour { red, green, blue } = self.screen.pixel(x, y);
            Some(Pixel(point, Rgb888::new(red, green, blue)))
        };
        points.iter().filter_map(pixel).collect()
    }

    fn point(&self, Position { x, y }: Position) -> Point {
        let nearest = |coordinate| libm::round(coordinate) as i32;
        Point::new(self.width as i32 / 2 + nearest(x), self.height as i32 / 2 - nearest(y))
    }

    fn on_screen(&self, point: Point) -> Option<(usize, usize)> {
        let (x, y) = (usize::try_from(point.x).ok()?, usize::try_from(point.y).ok()?);
        (x < self.width && y < self.height).then_some((x, y))
    }
}

fn to_colour(colour: Rgb888) -> Colour {
    Colour::new(colour.r(), colour.g(), colour.b())
}

impl OriginDimensions for Canvas {
    fn size(&self) -> Size {
        Size::new(self.width as u32, self.height as u32)
    }
}

impl DrawTarget for Canvas {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, colour) in pixels {
            if let Some((x, y)) = self.on_screen(point) {
                self.screen.paint(x..x + 1, y, to_colour(colour));
            }
        }
        Ok(())
    }
}
