//! A picture on a model of a screen with two pages.

use std::ops::Range;

use scute_graphics::{Paint, Picture, Projector, Viewport};
use scute_hal::{Colour, Screen};

use super::{RED, at};

const SIZE: [usize; 2] = [160, 120];

/// One page, which counts the pixels that are written to it.
#[derive(Clone)]
struct Page {
    pixels: Vec<Colour>,
    written: usize,
}

impl Screen for Page {
    fn width(&self) -> usize {
        SIZE[0]
    }

    fn height(&self) -> usize {
        SIZE[1]
    }

    fn pixel(&self, x: usize, y: usize) -> Colour {
        self.pixels[y * SIZE[0] + x]
    }

    fn paint(&mut self, columns: Range<usize>, y: usize, colour: Colour) {
        self.written += columns.len();
        self.pixels[y * SIZE[0]..][..SIZE[0]][columns].fill(colour);
    }
}

fn blank_page() -> Page {
    Page { pixels: vec![Colour::BLACK; SIZE[0] * SIZE[1]], written: 0 }
}

#[test]
fn a_mode_fills_the_screen_with_even_pixels_where_it_nearly_can() {
    for (screen, rows, columns_used, rows_used) in [
        ([1920, 1080], 1080, 0..1920, 0..1080),
        ([3840, 2160], 2160, 0..3840, 0..2160),
        ([1366, 768], 768, 43..1323, 24..744),
        ([800, 600], 600, 0..800, 75..525),
        ([1920, 1080], 754, 320..1600, 17..737),
    ] {
        let Viewport { across, down } = Viewport::new([320, 180], screen, rows);
        assert_eq!((across.in_view(), down.in_view()), (columns_used, rows_used));
        for x in across.in_view() {
            let pixel = across.pixel_at(x);
            assert!(across.on_screen(&(pixel..pixel + 1)).contains(&x));
        }
    }
}

#[test]
fn every_frame_is_whole_on_whichever_page_it_goes_to() {
    let mut random = fastrand::Rng::with_seed(2);
    for (size, rows) in
        [(SIZE, 120), (SIZE, 71), ([40, 30], 120), ([64, 36], 100), ([333, 200], 120)]
    {
        let mut picture = Picture::new(size[0], size[1]).unwrap();
        let viewport = Viewport::new(size, SIZE, rows);
        let mut projector = Projector::new(&picture, viewport);
        let mut pages = [blank_page(), blank_page()];
        for _ in 0..150 {
            picture.turtle.colour = Colour::new(random.u8(..), 99, 0);
            picture.turtle.is_visible = Some(random.bool());
            match random.u8(..8) {
                0 => picture.clear(Colour::BLACK),
                1..4 => picture.draw_to(at(random.i32(-40..40), random.i32(-40..40))),
                4 => picture.circle(random.f64() * 9.0, Paint::Filled),
                _ => picture.turtle.turn(50.0),
            }
            let pointer = random.bool().then(|| SIZE.map(|side| random.usize(..side)));
            if random.u8(..5) == 0 {
                projector.show_ink(&mut picture.bitmap, &mut pages[0]);
                projector.show(&mut picture, pointer, &mut pages[0]);
                projector.forget_hidden_page();
            } else {
                projector.show_on_hidden_page(&mut picture, pointer, &mut pages[1]);
                pages.swap(0, 1);
            }
            let mut expected = blank_page();
            Projector::new(&picture, viewport).show(&mut picture, pointer, &mut expected);
            assert!(pages[0].pixels == expected.pixels, "{size:?} in {rows} rows");
        }
    }
}

#[test]
fn a_pixel_is_a_square_and_is_not_written_again_if_it_is_drawn_the_same() {
    let mut picture = Picture::new(40, 30).unwrap();
    let mut projector = Projector::new(&picture, Viewport::new([40, 30], SIZE, SIZE[1]));
    let mut page = blank_page();
    for dots in [&[at(0, 0)][..], &[at(0, 0), at(-20, 15)]] {
        page.written = 0;
        picture.clear(RED);
        dots.iter().for_each(|&dot| picture.dot(dot));
        projector.show(&mut picture, None, &mut page);
    }
    assert_eq!(page.written, 16);
    for (x, y) in (0..SIZE[0]).flat_map(|x| (0..SIZE[1]).map(move |y| (x, y))) {
        let is_dot = [(20, 15), (0, 0)].contains(&(x / 4, y / 4));
        assert_eq!(page.pixel(x, y), if is_dot { Colour::WHITE } else { RED });
    }
}
