//! An SSD1306, on the usual module, whose glass is wired from the bottom right.

use std::sync::{Arc, Mutex};

use scute_hosted::wiring::{I2cDevice, Wiring};

use crate::{Bench, bme280::Bme280, shared};

const LOAD: &str = r#"(load "drivers/ssd1306.lsp")"#;

struct Ssd1306 {
    rows: usize,
    memory: [[u8; 128]; 8],
    /// The last value of each setting, by its command.
    settings: [u8; 256],
    column: usize,
    page: usize,
    columns: [usize; 2],
    pages: [usize; 2],
}

impl Ssd1306 {
    /// As after a reset, which leaves rubbish in the memory.
    fn new(rows: usize) -> Self {
        let mut settings = [0; 256];
        for (command, value) in [(0x20, 2), (0x81, 0x7f), (0x8d, 0x10), (0xa8, 63), (0xda, 0x12)] {
            settings[command] = value;
        }
        let memory = [[0x5a; 128]; 8];
        Self { rows, memory, settings, column: 0, page: 0, columns: [0, 127], pages: [0, 7] }
    }

    fn obey(&mut self, mut commands: &[u8]) {
        while let &[command, ref rest @ ..] = commands {
            commands = match (command, rest) {
                (
                    0x20 | 0x81 | 0x8d | 0xa8 | 0xd3 | 0xd5 | 0xd9 | 0xda | 0xdb,
                    [value, rest @ ..],
                ) => {
                    self.settings[usize::from(command)] = *value;
                    rest
                }
                (0x21, &[first, last, ref rest @ ..]) => {
                    (self.column, self.columns) = (first.into(), [first.into(), last.into()]);
                    rest
                }
                (0x22, &[first, last, ref rest @ ..]) => {
                    (self.page, self.pages) = (first.into(), [first.into(), last.into()]);
                    rest
                }
                // Switches, which come in pairs.
                (0xa0 | 0xa1 | 0xa4..=0xa7 | 0xae | 0xaf | 0x2e, _) => {
                    self.settings[usize::from(command & !1)] = command & 1;
                    rest
                }
                (0xc0 | 0xc8, _) => {
                    self.settings[0xc0] = command >> 3 & 1;
                    rest
                }
                (0x40..=0x7f, _) => {
                    self.settings[0x40] = command & 63;
                    rest
                }
                _ => panic!("command {command:x} is unknown, or lacks its arguments"),
            };
        }
    }

    fn store(&mut self, byte: u8) {
        assert_eq!(self.settings[0x20], 0, "the model has only horizontal addressing");
        self.memory[self.page][self.column] = byte;
        self.column += 1;
        if self.column > self.columns[1] {
            self.column = self.columns[0];
            self.page = if self.page == self.pages[1] { self.pages[0] } else { self.page + 1 };
        }
    }

    fn is_lit(&self, x: usize, y: usize) -> bool {
        let is_on = |command: usize| self.settings[command] == 1;
        assert_eq!(usize::from(self.settings[0xa8]), self.rows - 1);
        assert_eq!(self.settings[0xda], if self.rows == 64 { 0x12 } else { 0x02 });
        let column = if is_on(0xa0) { x } else { 127 - x };
        let row = if is_on(0xc0) { y } else { self.rows - 1 - y };
        let row = (row + usize::from(self.settings[0x40] + self.settings[0xd3])) % 64;
        let bit = self.memory[row / 8][column] >> (row % 8) & 1 == 1;
        is_on(0xae) && self.settings[0x8d] == 0x14 && (is_on(0xa4) || bit != is_on(0xa6))
    }

    fn lit(&self) -> Vec<(usize, usize)> {
        let points = (0..self.rows).flat_map(|y| (0..128).map(move |x| (x, y)));
        points.filter(|&(x, y)| self.is_lit(x, y)).collect()
    }

    fn corner(&self, width: usize, height: usize) -> Vec<String> {
        let row = |y| (0..width).map(|x| if self.is_lit(x, y) { '#' } else { '.' }).collect();
        (0..height).map(row).collect()
    }
}

impl I2cDevice for Ssd1306 {
    fn write(&mut self, bytes: &[u8], _: u64) {
        match bytes {
            [0x00, commands @ ..] => self.obey(commands),
            [0x40, pixels @ ..] => pixels.iter().for_each(|&byte| self.store(byte)),
            _ => panic!("a message starts with a control byte"),
        }
    }

    fn read(&mut self, _: u64) -> u8 {
        0
    }
}

fn after(rows: usize, address: u8, forms: &str) -> Arc<Mutex<Ssd1306>> {
    let display = shared(Ssd1306::new(rows));
    let bench = Bench::new(Wiring { i2c: vec![(address, display.clone())], ..Wiring::default() });
    bench.value(&format!("{LOAD} {forms}"));
    display
}

fn lit_by(forms: &str) -> Vec<(usize, usize)> {
    after(64, 0x3c, &format!("(ssd1306_start) {forms}")).lock().unwrap().lit()
}

#[test]
fn shapes_are_upright_and_cut_off_at_the_edges() {
    assert_eq!(lit_by("(ssd1306_pixel 1 1)"), []);
    let shapes = "(ssd1306_pixel 5 0) (ssd1306_pixel -1 9) (ssd1306_line 3 9 0 6)
        (ssd1306_box 126 62 9 9) (ssd1306_ink nil) (ssd1306_pixel 126 62) (ssd1306_show)";
    let line = [(0, 6), (1, 7), (2, 8), (3, 9)];
    assert_eq!(lit_by(shapes), [&[(5, 0)], &line[..], &[(127, 62), (126, 63), (127, 63)]].concat());
    assert_eq!(lit_by("(ssd1306_box 0 0 9 9) (ssd1306_clear) (ssd1306_show)"), []);
    assert_eq!(lit_by("(ssd1306_invert t)").len(), 128 * 64);
    assert_eq!(lit_by("(ssd1306_invert t) (ssd1306_power nil)"), []);
}

#[test]
fn text_can_be_read_on_a_display_of_32_rows() {
    let forms = r#"(ssd1306_start 32 0x3d) (ssd1306_text 0 0 "Hi") (ssd1306_text 12 0 7)
        (ssd1306_text 18 0 "é") (ssd1306_text 24 -4 "-" 2) (ssd1306_contrast 9) (ssd1306_show)"#;
    let display = after(32, 0x3d, forms);
    let display = display.lock().unwrap();
    let wanted = [
        "#...#...#...#####..###...........",
        "#...#...........#.#...#..........",
        "#...#..##......#......#...######.",
        "#####...#......#....##....######.",
        "#...#...#.....#.....#............",
        "#...#...#.....#..................",
        "#...#..###....#.....#............",
    ];
    assert_eq!(display.corner(33, 7), wanted);
    assert_eq!(display.settings[0x81], 9);
}

#[test]
fn every_letter_is_different_and_mistakes_say_what_to_do() {
    let bench = Bench::new(Wiring::default());
    let count = "(let ((seen nil)) (dotimes (n 95 (length seen))
        (let ((dots (font_dots (tostring (code!-char (+ n 32))))))
          (unless (member dots seen) (setq seen (cons dots seen))))))";
    assert_eq!(bench.value(&format!("{LOAD} {count}")), "95");
    bench.fails(&format!("{LOAD} (ssd1306_show)"), "call ssd1306_start first");
    bench.fails(&format!("{LOAD} (ssd1306_start)"), "SDA on pin 2 and SCL on pin 3");
    bench.fails(&format!("{LOAD} (ssd1306_start 64 0x78)"), "doubled, so try 60");
}

#[test]
fn the_manuals_weather_station_shows_the_date_and_the_temperature() {
    let page = include_str!("../../../../docs/drivers.md");
    let program = page.split("```").nth(1).unwrap().trim_start_matches("lisp");
    let display = shared(Ssd1306::new(64));
    let sensor = shared(Bme280::new(0x60, [415_148, 519_888, 28_000]));
    let wiring = Wiring { i2c: vec![(0x3c, display.clone()), (0x76, sensor)], ..Wiring::default() };
    Bench::new(wiring).value(&format!("(setdate 2027 3 14) {program} (sleep 1500)"));
    let wanted = r#"(ssd1306_text 0 0 "2027-03-14 00:00:01") (ssd1306_text 0 24 "25°C" 4)"#;
    assert_eq!(display.lock().unwrap().lit(), lit_by(&format!("{wanted} (ssd1306_show)")));
}
