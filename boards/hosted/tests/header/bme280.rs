//! A BME280. The driver's formulae are for floats, and are judged by the datasheet's for integers.

use scute_hosted::wiring::{I2cDevice, Wiring};

use crate::{Bench, shared};

const LOAD: &str = r#"(load "drivers/bme280.lsp")"#;
/// These two are from the worked example in the datasheet of the BMP280.
const T: [i64; 3] = [27504, 26435, -1000];
const P: [i64; 9] = [36477, -10685, 3024, 2855, 140, -7, 15500, -14600, 6000];
const H: [i64; 6] = [75, 362, 3, 313, -50, -30];
const MEASURING_MICROSECONDS: u64 = 9_300;

pub struct Bme280 {
    registers: [u8; 256],
    pointer: u8,
    /// Pressure, temperature and humidity.
    raw: [i64; 3],
    /// When the measurement ends, and whether it includes humidity.
    under_way: Option<(u64, bool)>,
}

impl Bme280 {
    pub fn new(identity: u8, raw: [i64; 3]) -> Self {
        let mut registers = [0; 256];
        let words = T.iter().chain(&P).flat_map(|&word| (word as u16).to_le_bytes());
        registers[0x88..].iter_mut().zip(words).for_each(|(place, byte)| *place = byte);
        registers[0xa1] = H[0] as u8;
        let humidity = [H[1], H[1] >> 8, H[2], H[3] >> 4, H[3] & 15 | H[4] << 4, H[4] >> 4, H[5]];
        registers[0xe1..0xe8].copy_from_slice(&humidity.map(|byte| byte as u8));
        registers[0xd0] = identity;
        registers[0xf7..0xff].copy_from_slice(&[0x80, 0, 0, 0x80, 0, 0, 0x80, 0]);
        Self { registers, pointer: 0, raw, under_way: None }
    }

    fn catch_up(&mut self, now: u64) {
        if let Some((_, has_humidity)) = self.under_way.take_if(|(end, _)| now >= *end) {
            let [pressure, temperature, humidity] = self.raw.map(|raw| raw as u32);
            self.registers[0xf7..0xfa].copy_from_slice(&(pressure << 4).to_be_bytes()[1..]);
            self.registers[0xfa..0xfd].copy_from_slice(&(temperature << 4).to_be_bytes()[1..]);
            if has_humidity {
                self.registers[0xfd..0xff].copy_from_slice(&humidity.to_be_bytes()[2..]);
            }
        }
        self.registers[0xf3] = u8::from(self.under_way.is_some()) << 3;
    }
}

impl I2cDevice for Bme280 {
    /// A write is of pairs, each of a register and its value.
    fn write(&mut self, bytes: &[u8], now: u64) {
        self.pointer = bytes[0];
        for &[register, value] in bytes.as_chunks().0 {
            assert!([0xf2, 0xf4, 0xf5].contains(&register), "register {register:x} is read-only");
            self.registers[usize::from(register)] = value;
            if register == 0xf4 && value & 3 != 0 {
                assert!(value >> 5 == 1 && value >> 2 & 7 == 1, "the model takes single samples");
                self.under_way = Some((now + MEASURING_MICROSECONDS, self.registers[0xf2] == 1));
            }
        }
    }

    fn read(&mut self, now: u64) -> u8 {
        self.catch_up(now);
        let byte = self.registers[usize::from(self.pointer)];
        self.pointer = self.pointer.wrapping_add(1);
        byte
    }
}

/// Celsius, hectopascals and percent.
fn by_integers([pressure, temperature, humidity]: [i64; 3]) -> [f64; 3] {
    let rise = (temperature >> 4) - T[0];
    let fine =
        ((((temperature >> 3) - 2 * T[0]) * T[1]) >> 11) + ((((rise * rise) >> 12) * T[2]) >> 14);

    let warmth = fine - 128_000;
    let offset = warmth * warmth * P[5] + ((warmth * P[4]) << 17) + (P[3] << 35);
    let drift = ((warmth * warmth * P[2]) >> 8) + ((warmth * P[1]) << 12);
    let scale = (((1 << 47) + drift) * P[0]) >> 33;
    let rough = ((((1 << 20) - pressure) << 31) - offset) * 3125 / scale;
    let bend = ((P[8] * (rough >> 13) * (rough >> 13)) >> 25) + ((P[7] * rough) >> 19);
    let pascals = ((rough + bend) >> 8) + (P[6] << 4);

    let warmth = fine - 76_800;
    let level = ((humidity << 14) - (H[3] << 20) - H[4] * warmth + 16384) >> 15;
    let drift = (((warmth * H[5]) >> 10) * (((warmth * H[2]) >> 11) + 32768)) >> 10;
    let rough = level * (((drift + (1 << 21)) * H[1] + 8192) >> 14);
    let percent = (rough - (((((rough >> 15) * (rough >> 15)) >> 7) * H[0]) >> 4)) >> 12;
    [fine as f64 / 5120.0, pascals as f64 / 25600.0, (percent as f64 / 1024.0).clamp(0.0, 100.0)]
}

fn bench(address: u8, identity: u8, raw: [i64; 3]) -> Bench {
    Bench::new(Wiring {
        i2c: vec![(address, shared(Bme280::new(identity, raw)))],
        ..Wiring::default()
    })
}

fn reading(bench: &Bench) -> Vec<f64> {
    let value = bench.value(&format!("{LOAD} (bme280_read)"));
    value.trim_matches(['(', ')']).split(' ').filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn readings_agree_with_the_datasheet() {
    for raw in [[415_148, 519_888, 28_000], [300_000, 400_000, 33_000], [500_000, 620_000, 65_535]]
    {
        let (got, wanted) = (reading(&bench(0x76, 0x60, raw)), by_integers(raw));
        assert!((0..3).all(|n| (got[n] - wanted[n]).abs() < 0.02), "{got:?} is not {wanted:?}");
    }
}

#[test]
fn a_bmp280_at_the_other_address_gives_its_worked_example() {
    let [celsius, hectopascals] = reading(&bench(0x77, 0x58, [415_148, 519_888, 0]))[..] else {
        panic!("it has no humidity")
    };
    assert!((celsius - 25.08).abs() < 0.005 && (hectopascals - 1006.5327).abs() < 0.0005);
}

#[test]
fn what_is_missing_or_something_else_is_an_error() {
    let read = format!("{LOAD} (bme280_read)");
    bench(0x76, 0x61, [0; 3]).fails(&read, "is not a BME280");
    bench(0x20, 0x60, [0; 3]).fails(&read, "address 118 (hex 76). Check that it has 3.3 V");
}
