//! Lines that a device shares with the board: open-drain pins, and an I2C bus that is stuck.

use scute_hosted::wiring::{Drive, WireDevice, Wiring};

use crate::{Bench, shared};

/// Holds a pin low until it has seen so many pulses on another.
struct Holder {
    pin: u8,
    clock_pin: u8,
    pulses_left: usize,
    is_clock_low: bool,
}

impl WireDevice for Holder {
    fn notice(&mut self, pin: u8, drive: Drive, _: u64) {
        assert!(pin != self.pin || drive != Drive::High, "a shared line was driven high");
        if pin == self.clock_pin {
            let was_low = std::mem::replace(&mut self.is_clock_low, drive == Drive::Low);
            self.pulses_left -= usize::from(was_low && !self.is_clock_low && self.pulses_left > 0);
        }
    }

    fn pulls_low(&mut self, pin: u8, _: u64) -> bool {
        pin == self.pin && self.pulses_left > 0
    }
}

fn bench(pin: u8, clock_pin: u8, pulses_left: usize) -> Bench {
    let holder = Holder { pin, clock_pin, pulses_left, is_clock_low: false };
    Bench::new(Wiring { wires: vec![shared(holder)], ..Wiring::default() })
}

#[test]
fn an_open_drain_pin_is_high_only_when_both_ends_let_go() {
    let forms = "(pinmode 17 'opendrain) (pulseout 17 t 5) (beep 17 1000 2)
        (de level_after (level) (digitalwrite 17 level) (digitalread 17))
        (list (level_after t) (pulseout 18 nil 5) (level_after t) (level_after nil))";
    assert_eq!(bench(17, 18, 1).value(forms), "(nil nil t nil)");
    bench(18, 0, 0).fails("(pinmode 18 'opendrain) (pwm 18 0.5)", "is open-drain");
}

#[test]
fn an_i2c_device_that_was_cut_off_is_clocked_to_the_end_of_its_byte() {
    assert_eq!(bench(2, 3, 9).value("(list (i2cscan) (digitalread 2))"), "(nil t)");
    bench(2, 3, 1000).fails("(i2cscan)", "holds pin 2, the I2C bus's data line, low. Check");
    bench(3, 0, 1).fails("(i2cread 72 1)", "holds pin 3, the I2C bus's clock, low. Check");
}
