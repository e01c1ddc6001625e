//! PNG files on the card, exchanged with an independent PNG library.

use super::*;
use png::{BitDepth, ColorType};
use scute_tests::{Card, Screen, Setup};

fn png(size: [u32; 2], format: (ColorType, BitDepth), data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size[0], size[1]);
    encoder.set_color(format.0);
    encoder.set_depth(format.1);
    if format.0 == ColorType::Indexed {
        encoder.set_palette([RED, BLUE].concat());
    }
    encoder.add_ztxt_chunk("Comment".into(), "long ".repeat(1000)).unwrap();
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    file
}

#[test]
fn a_saved_picture_is_the_whole_screen_and_loads_again() {
    let card = Card::new();
    let mut pi = Setup::new().card(&card).boot();
    let scene = "(dotimes (i 99) (pencolor i 200 (* 2 i)) (circle (* 5 i)))";
    pi.value(&format!("{scene} (fullscreen) (savepicture \"My rings.png\")"));
    let screen = pi.screen();
    assert_eq!(pi.value("(clearscreen 'red) (loadpicture \"My rings.png\")"), "(800 600)");
    assert!(pi.screen() == screen);
    drop(pi);
    card.check();
    let file = card.read("My rings.png");
    assert!(Screen::from_png(&file).unwrap() == screen);
    assert!(file.len() < 300_000, "{} bytes", file.len());
}

#[test]
fn every_kind_of_png_loads_round_the_pen() {
    let kinds: [(_, &[u8], _); 5] = [
        ((ColorType::Rgb, BitDepth::Eight), &[255, 0, 0, 0, 0, 255], [RED, BLUE]),
        ((ColorType::Indexed, BitDepth::One), &[0x40], [RED, BLUE]),
        ((ColorType::Grayscale, BitDepth::Sixteen), &[255, 255, 7, 0], [WHITE, [7; 3]]),
        ((ColorType::GrayscaleAlpha, BitDepth::Eight), &[9, 0, 9, 255], [[0, 100, 0], [9; 3]]),
        ((ColorType::Rgba, BitDepth::Eight), &[255, 0, 0, 51, 0, 0, 255, 255], [[51, 80, 0], BLUE]),
    ];
    let card = Card::new();
    for (number, (format, data, _)) in kinds.iter().enumerate() {
        card.write(&format!("{number}.png"), png([2, 1], *format, data));
    }
    let pi = &mut Setup::new().card(&card).boot();
    for (number, (format, _, colours)) in kinds.iter().enumerate() {
        let load = format!("(clearscreen 0 100 0) (move 10 20) (loadpicture \"{number}.png\")");
        let drawing = drawn(pi, &load);
        assert_eq!([drawing.at(9, 20), drawing.at(10, 20)], *colours, "{format:?}");
    }
    pi.value("(move -400 0) (loadpicture \"0.png\") (move 1.0e99 0) (loadpicture \"0.png\")");
    assert_eq!(pi.value("(getpixel -400 0)"), "(0 0 255)");
}

#[test]
fn a_bad_file_is_an_error_that_leaves_the_picture() {
    let good = png([20, 20], (ColorType::Rgb, BitDepth::Eight), &[77; 1200]);
    let mut flipped = good.clone();
    flipped[good.len() - 20] ^= 1;
    let card = Card::new();
    card.write("text.png", "not a picture");
    card.write("cut.png", &good[..good.len() - 30]);
    card.write("flipped.png", flipped);
    card.write(
        "huge.png",
        png([8000, 8000], (ColorType::Indexed, BitDepth::One), &vec![0; 8_000_000]),
    );
    let pi = &mut Setup::new().card(&card).boot();
    let before = drawn(pi, "(draw 50)");
    for (name, words) in [
        ("text", "not a PNG"),
        ("cut", "damaged"),
        ("flipped", "damaged"),
        ("huge", "too big"),
        ("absent", "no such"),
    ] {
        let error = pi.error(&format!("(loadpicture \"{name}.png\")"));
        assert!(error.contains(words) && error.contains(name), "{error}");
    }
    assert!(pi.drawing() == before);
    assert!(Pi::boot().error("(savepicture \"a.png\")").contains("no card"));
}
