//! Reads the text on QEMU's screen back from its pixels.

use crate::{Pi, Screen};
use embedded_graphics::{
    mock_display::MockDisplay,
    mono_font::{MonoTextStyle, iso_8859_15::FONT_10X20},
    pixelcolor::BinaryColor,
    prelude::*,
    text::{Baseline, Text},
};
use std::{
    collections::HashMap,
    sync::LazyLock,
    thread,
    time::{Duration, Instant},
};

const WIDTH: usize = 10;
const HEIGHT: usize = 20;
/// Stands for a cell that holds no character, such as a part of the picture.
const UNREADABLE: char = '\u{fffd}';

/// Which pixels of a cell differ from its top left one, so that colours do not matter.
type Shape = [[bool; WIDTH]; HEIGHT];

fn shape<T: PartialEq>(pixel: impl Fn(usize, usize) -> T) -> Shape {
    std::array::from_fn(|y| std::array::from_fn(|x| pixel(x, y) != pixel(0, 0)))
}

static CHARACTERS: LazyLock<HashMap<Shape, char>> = LazyLock::new(|| {
    let draw = |character: char| {
        let mut cell = MockDisplay::new();
        let style = MonoTextStyle::new(&FONT_10X20, BinaryColor::On);
        let text = character.to_string();
        Text::with_baseline(&text, Point::zero(), style, Baseline::Top).draw(&mut cell).unwrap();
        (shape(|x, y| cell.get_pixel(Point::new(x as i32, y as i32))), character)
    };
    "äöüÄÖÜß£€§°".chars().chain(' '..='~').map(draw).collect()
});

/// A line for each row of the screen, without blanks at its end.
pub fn text_on(screen: &Screen) -> String {
    let character = |column: usize, row: usize| {
        let cell = shape(|x, y| screen.pixel(column * WIDTH + x, row * HEIGHT + y));
        CHARACTERS.get(&cell).copied().unwrap_or(UNREADABLE)
    };
    let line = |row| (0..screen.width / WIDTH).map(|x| character(x, row)).collect::<String>();
    (0..screen.height / HEIGHT).map(|row| format!("{}\n", line(row).trim_end())).collect()
}

impl Pi {
    /// Waits for the screen to show `text`, and returns all that it shows. See [`text_on`].
    #[track_caller]
    pub fn wait_for_screen_text(&mut self, text: &str) -> String {
        text_on(&self.wait_for_screen(|screen| text_on(screen).contains(text)))
    }

    #[track_caller]
    pub fn wait_for_screen(&mut self, is_ready: impl Fn(&Screen) -> bool) -> Screen {
        self.watch_screen(is_ready, |_| thread::sleep(Duration::from_millis(20)))
    }

    /// Presses a key now and then meanwhile. One that comes before the kernel is waiting for it
    /// counts as type-ahead, and so does not bring hidden text back.
    #[track_caller]
    pub fn press_until(&mut self, key: &str, is_ready: impl Fn(&Screen) -> bool) -> Screen {
        self.watch_screen(is_ready, |pi| {
            thread::sleep(Duration::from_millis(100));
            pi.send(key);
        })
    }

    #[track_caller]
    fn watch_screen(
        &mut self,
        is_ready: impl Fn(&Screen) -> bool,
        pause: impl Fn(&mut Pi),
    ) -> Screen {
        let deadline = Instant::now() + self.output.time_limit;
        loop {
            let screen = self.screen();
            if is_ready(&screen) {
                return screen;
            }
            assert!(Instant::now() < deadline, "the screen still shows:\n{}", text_on(&screen));
            pause(self);
        }
    }
}
