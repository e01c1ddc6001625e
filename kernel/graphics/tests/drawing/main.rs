//! The picture with no Lisp, and with only a model of a screen.

mod screens;
mod shapes;
mod sprites;

use scute_graphics::{Lettering, Paint, Picture, Plotter, Position, Turtle, png};
use scute_hal::Colour;

const CENTRE: Position = Position { x: 0.0, y: 0.0 };
const RED: Colour = Colour::new(255, 0, 0);

fn at(x: i32, y: i32) -> Position {
    Position { x: x.into(), y: y.into() }
}

fn drawn(job: impl FnOnce(&mut Picture)) -> Picture {
    let mut picture = Picture::new(200, 100).unwrap();
    job(&mut picture);
    picture
}

fn lettered(text: &str, size: f64) -> Vec<Colour> {
    drawn(|picture| picture.text(text, Lettering { size, ..Lettering::default() }))
        .bitmap
        .pixels()
        .into()
}

fn ink(pixels: &[Colour]) -> usize {
    pixels.iter().filter(|&&colour| colour != Picture::BACKGROUND).count()
}

#[test]
fn a_whole_turn_in_any_number_of_steps_leaves_a_heading_that_prints_below_360() {
    for steps in 1..2000 {
        for whole in [360.0, -360.0, 720.0] {
            let mut turtle = Turtle::default();
            (0..steps).for_each(|_| turtle.turn(whole / f64::from(steps)));
            assert!((0.0..1e-9).contains(&turtle.heading()), "{steps}: {}", turtle.heading());
        }
    }
}

#[test]
fn the_ink_of_text_grows_with_the_square_of_its_size() {
    let unit = ink(&lettered("Scute", 1.0));
    assert_eq!(ink(&lettered("Scute", 3.0)), 9 * unit);
    for size in [1.2, 1.5, 2.75] {
        let ratio = ink(&lettered("Scute", size)) as f64 / (unit as f64 * size * size);
        assert!((0.9..1.1).contains(&ratio), "{size}: {ratio}");
    }
}

#[test]
fn an_accent_joins_its_letter_or_is_left_off_if_the_font_lacks_it() {
    for (text, same) in [("e\u{301}n\u{303}", "éñ"), ("x\u{302}ő", "xo"), ("漢", "?")] {
        assert!(lettered(text, 1.0) == lettered(same, 1.0), "{text}");
    }
    assert!(lettered("é", 1.0) != lettered("e", 1.0));
}

#[test]
fn a_picture_comes_back_from_its_file() {
    let original = drawn(|picture| picture.circle(30.0, Paint::Filled)).bitmap;
    let mut file = Vec::new();
    png::encode(&original, |bytes| std::io::Write::write_all(&mut file, bytes)).unwrap();
    let copy = drawn(|copy| assert_eq!(png::draw(file, &mut copy.bitmap, CENTRE), Ok([200, 100])));
    assert!(ink(original.pixels()) > 2800 && copy.bitmap.pixels() == original.pixels());
}

#[test]
fn the_plotter_obeys_commands_until_it_quits_and_refuses_bad_numbers() {
    let picture = drawn(|picture| {
        let mut plotter = Plotter::start(picture);
        assert!(plotter.obey("D 1", picture).unwrap_err().contains("D 1"));
        for line in ["x 0 0 0", "c 255 0 0", "hello", "V -5 10", "D 5 10", "Q", "D 0 0"] {
            plotter.obey(line, picture).unwrap();
        }
    });
    assert_eq!(ink(picture.bitmap.pixels()), 11);
    assert_eq!(picture.bitmap.pixel(100, 40), Some(Colour::new(255, 0, 0)));
}
