//! Pictures and the screen's text, judged by the pixels of the real kernel's screen.

mod book;
mod games;
mod lettering;
mod pen;
mod png_files;
mod shapes;
mod text;
mod turtles;

use scute_tests::{Colour, Drawing, Pi, Point};
use std::{collections::BTreeSet, ops::RangeInclusive};

const BLACK: Colour = [0, 0, 0];
const WHITE: Colour = [255, 255, 255];
const RED: Colour = [255, 0, 0];
const BLUE: Colour = [0, 0, 255];

/// Starts from a clear screen.
#[track_caller]
fn drawn(pi: &mut Pi, source: &str) -> Drawing {
    pi.value(&format!("(clearscreen) {source}"));
    pi.drawing()
}

#[track_caller]
fn inked(pi: &mut Pi, source: &str) -> BTreeSet<Point> {
    drawn(pi, source).ink.into_keys().collect()
}

fn block(xs: RangeInclusive<i32>, ys: RangeInclusive<i32>) -> BTreeSet<Point> {
    xs.flat_map(|x| ys.clone().map(move |y| (x, y))).collect()
}

fn frame(x: i32, y: i32) -> BTreeSet<Point> {
    &block(-x..=x, -y..=y) - &block(1 - x..=x - 1, 1 - y..=y - 1)
}
