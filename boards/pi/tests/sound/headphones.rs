//! A PWM controller and its clock, as "BCM2835 ARM Peripherals" describes them, and what is heard at
//! the jack.

use scute_hal::sound::Frame;

use crate::chip::{Chip, Wiring};

const CM_PWMCTL: usize = 0x10_10a0;
const CM_PWMDIV: usize = 0x10_10a4;
const CTL: usize = 0x00;
const STA: usize = 0x04;
const DMAC: usize = 0x08;
const RNG1: usize = 0x10;
const RNG2: usize = 0x20;

/// The controller's place, its DREQ, and the hertz of PLLD.
fn facts(chip: &Chip) -> (usize, u32, f64) {
    if chip.wiring == Wiring::Pi3Jack { (0x20_c000, 5, 500e6) } else { (0x20_c800, 1, 750e6) }
}

/// The clock is running, from the crystal, as the header's pulses leave it.
pub fn set_up_as_firmware(chip: &mut Chip) {
    chip.registers.extend([(CM_PWMCTL, 0x11), (CM_PWMDIV, 2 << 12), (0x7ff0, 0x80ca)]);
}

fn is_clock_running(chip: &Chip) -> bool {
    chip.get(CM_PWMCTL) & 0x30 == 0x10
}

pub fn read(chip: &Chip, offset: usize) -> u32 {
    match offset {
        CM_PWMCTL => chip.get(offset) & 0x3f | u32::from(is_clock_running(chip)) << 7,
        _ if offset == facts(chip).0 + STA => u32::from(chip.fifo.is_empty()) << 1,
        _ => chip.get(offset),
    }
}

pub fn check_write(chip: &mut Chip, offset: usize, value: u32) {
    if offset == CM_PWMCTL || offset == CM_PWMDIV {
        assert_eq!(value >> 24, 0x5a, "the password is wrong");
        let is_kill = offset == CM_PWMCTL && value & 0x20 != 0;
        assert!(is_kill || !is_clock_running(chip), "the clock is changed while it is busy");
        if offset == CM_PWMCTL && value & 0x10 != 0 {
            assert_eq!(value & 15, chip.get(offset) & 15, "the source changes as it is enabled");
        }
        return;
    }
    let register = offset - facts(chip).0;
    assert!([CTL, DMAC, RNG1, RNG2].contains(&register));
    assert_ne!(chip.last_write_to_device.replace(chip.now), Some(chip.now), "a write is too hasty");
    if register == CTL && value & 0x40 != 0 {
        chip.fifo.clear();
        chip.frames_taken = 0;
    }
}

/// The FIFO's bus address, its DREQ, and whether that is enabled.
pub fn request(chip: &Chip) -> (u32, u32, bool) {
    let (pwm, line, _) = facts(chip);
    (0x7e00_0018 + pwm as u32, line, chip.get(pwm + DMAC) >> 31 == 1)
}

pub fn rate(chip: &Chip) -> Option<f64> {
    let (pwm, _, plld) = facts(chip);
    // Both channels are enabled, take from the FIFO, and are neither inverted nor serial.
    (is_clock_running(chip) && chip.get(pwm + CTL) & 0x3333 == 0x2121).then(|| {
        assert_eq!((chip.get(CM_PWMCTL) & 15, chip.get(pwm + RNG1)), (6, chip.get(pwm + RNG2)));
        plld / f64::from(chip.get(CM_PWMDIV) >> 12 & 0xfff) / f64::from(chip.get(pwm + RNG1))
    })
}

/// The first channel is wired to the right.
pub fn hear(chip: &Chip, [first, second]: [u32; 2]) -> Frame {
    let range = chip.get(facts(chip).0 + RNG1);
    [second, first].map(|high_time| {
        assert!(high_time < range);
        (f64::from(high_time) / f64::from(range) * 65536.0 - 32768.0) as i16
    })
}
