//! A strip of WS2812Bs, which measures the pulses on SPI's data line.

use scute_hal::pins::Spi;
use scute_hosted::wiring::{SpiDevice, Wiring};

use crate::{Bench, shared};

const LOAD: &str = r#"(load "drivers/ws2812.lsp")"#;

/// Red, green and blue.
struct Strip(Vec<[u8; 3]>);

/// The times, in nanoseconds, are those that suit both the first datasheet and that of version 5.
/// An LED goes by how long the line is high.
fn decode(bytes: &[u8], hertz: f64) -> Vec<u8> {
    let levels: Vec<u8> =
        bytes.iter().flat_map(|byte| (0..8).map(move |n| byte << n >> 7)).collect();
    let runs = levels.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as f64 * 1e9 / hertz));
    let runs: Vec<(u8, f64)> = runs.skip_while(|&(level, _)| level == 0).collect();
    let mut bits = Vec::new();
    for (index, pulse) in runs.chunks(2).enumerate() {
        let &[(_, high), (_, low)] = pulse else { panic!("the line is left high") };
        let (bit, usual_low) = match high {
            250.0..=380.0 => (0, 700.0..=1000.0),
            650.0..=950.0 => (1, 300.0..=600.0),
            _ => panic!("a pulse of {high} ns is neither a 0 nor a 1"),
        };
        let is_last = 2 * index + 2 == runs.len();
        assert!(
            if is_last { low > 280_000.0 } else { usual_low.contains(&low) },
            "low for {low} ns"
        );
        bits.push(bit);
    }
    bits.chunks(8).map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit)).collect()
}

impl SpiDevice for Strip {
    fn exchange(&mut self, settings: Spi, bytes: &mut [u8]) {
        let hertz = f64::from(settings.hertz);
        assert!(bytes.len() as f64 * 8.0 / hertz < 0.05, "the transfer would be paused");
        let colours = decode(bytes, hertz);
        // A board divides its core clock by an even number.
        for core in [250e6, 400e6, 500e6, 550e6] {
            assert_eq!(decode(bytes, core / (2.0 * (core / hertz / 2.0).ceil())), colours);
        }
        for (led, &[green, red, blue]) in self.0.iter_mut().zip(colours.as_chunks().0) {
            *led = [red, green, blue];
        }
    }
}

fn shown(count: usize, forms: &str) -> Vec<[u8; 3]> {
    let strip = shared(Strip(vec![[9; 3]; count]));
    let bench = Bench::new(Wiring { spi: [Some(strip.clone()), None], ..Wiring::default() });
    bench.value(&format!("{LOAD} (ws2812_start {count}) {forms}"));
    strip.lock().unwrap().0.clone()
}

#[test]
fn colours_reach_their_leds_when_they_are_shown() {
    let set = "(ws2812_fill 1 2 3) (ws2812_set 1 255 128 0) (ws2812_set 2 0 85 170)";
    assert_eq!(shown(3, set), [[0; 3]; 3]);
    assert_eq!(shown(3, &format!("{set} (ws2812_show)")), [[1, 2, 3], [255, 128, 0], [0, 85, 170]]);
    assert_eq!(shown(3, &format!("{set} (ws2812_brightness 0.2) (ws2812_show)"))[2], [0, 17, 34]);
    assert_eq!(shown(1500, "(ws2812_set 1499 4 5 6) (ws2812_show)")[1499], [4, 5, 6]);
}

#[test]
fn mistakes_are_errors_that_change_nothing() {
    let bench = Bench::new(Wiring::default());
    bench.fails(&format!("{LOAD} (ws2812_fill 0 0 0)"), "call ws2812_start first");
    bench.fails(&format!("{LOAD} (ws2812_start 8) (ws2812_set 8 0 0 0)"), "from 0 to 7, not 8");
    let forms = "(ws2812_start 1) (ws2812_set 0 1 2 3) (errorset '(ws2812_set 0 9 9 256) nil nil)";
    assert_eq!(bench.value(&format!("{LOAD} {forms} (ws2812_get 0)")), "(1 2 3)");
}
