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
    assert_eq!(
        pi.value("(fullscreen) (clearscreen 'red) (loadpicture \"My rings.png\")"),
        "(800 600)"
    );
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

fn errors_in(output: String) -> Vec<String> {
    output.lines().filter(|line| line.starts_with("+++")).map(String::from).collect()
}

#[test]
fn a_photograph_of_six_megapixels_is_drawn_from_many_chunks() {
    let (mut file, pixels) = (Vec::new(), [RED, BLUE].map(|it| it.repeat(3000 * 1000)).concat());
    let mut encoder = png::Encoder::new(&mut file, 3000, 2000);
    encoder.set_color(ColorType::Rgb);
    let mut writer = encoder.write_header().unwrap();
    std::io::Write::write_all(&mut writer.stream_writer_with_size(1000).unwrap(), &pixels).unwrap();
    writer.finish().unwrap();
    assert!(file.windows(4).filter(|name| name == b"IDAT").count() > 2);
    let card = Card::new();
    card.write("photo.png", file);
    let mut pi = Setup::new().card(&card).boot();
    assert_eq!(pi.value(r#"(loadpicture "photo.png")"#), "(3000 2000)");
    assert_eq!(pi.value("(list (getpixel 0 9) (getpixel 0 -9))"), "((255 0 0) (0 0 255))");
}

/// The decoder's appetite depends on the kind of image, and on how well it was compressed.
#[test]
fn an_image_of_any_size_is_drawn_or_refused() {
    let (card, mut random, mut names) = (Card::new(), fastrand::Rng::with_seed(1), Vec::new());
    for rows in [200, 400, 600, 800, 1000, 1200, 1300, 1400, 2000] {
        let blank = vec![0; 960 * rows as usize];
        let noise: Vec<u8> = blank.iter().map(|_| random.u8(..)).collect();
        for (kind, width, format, data) in [
            ("grey", 960, (ColorType::Grayscale, BitDepth::Eight), &blank),
            ("deep", 480, (ColorType::Grayscale, BitDepth::Sixteen), &blank),
            ("noise", 320, (ColorType::Rgb, BitDepth::Eight), &noise),
        ] {
            names.push(format!("{kind}{rows}.png"));
            card.write(&names[names.len() - 1], png([width, rows], format, data));
        }
    }
    let pi = &mut Setup::new().with_little_ram().card(&card).boot();
    let load_all = |pi: &mut Pi| {
        let outputs = names.iter().map(|name| pi.run(&format!("(loadpicture \"{name}\")")));
        let refusals: Vec<_> = outputs.flat_map(errors_in).collect();
        assert!(refusals.iter().all(|error| error.contains("too big")), "{refusals:?}");
        assert!((1..names.len() - 3).contains(&refusals.len()), "{refusals:?}");
    };
    let fill = "(while t (setq hoard (cons (stringstream block) hoard)))";
    pi.value(r#"(setq block "x" hoard nil) (dotimes (i 16) (setq block (concat block block)))"#);
    pi.error(fill);
    assert!(pi.error("(draw 1)").contains("memory"));
    pi.value("(setq hoard nil) (draw 1)");
    load_all(pi);
    pi.error(fill);
    load_all(pi);
    pi.value("(savepicture \"mine.png\")");
}
