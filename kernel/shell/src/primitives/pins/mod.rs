//! The pins of the header. docs/pins.md has the wiring.

mod buses;
mod single;
mod watching;

use alloc::string::ToString;
use core::ops::RangeInclusive;

use scute_hal::pins::{PinError, Pins};
use scute_lisp::{
    Lisp, Outcome, Value,
    primitives::{
        Code::{Many, One, Two, Zero},
        Primitive, Topic,
    },
};

pub use watching::Watchers;

use super::machine;

pub const PINS: Topic = Topic {
    title: "Pins",
    primitives: &[
        Primitive::new(
            "(pinmode pin mode)",
            Two(single::set_mode),
            "Makes a pin, named by its BCM number, an input, an input with a pullup or a \
             pulldown, or an output that is low.",
            "(pinmode 27 'pullup) => nil",
        ),
        Primitive::new(
            "(digitalwrite pin level)",
            Two(single::write),
            "Makes a pin an output. nil and 0 are low, and anything else is high.",
            "(digitalwrite 17 t) => nil",
        ),
        Primitive::new(
            "(digitalread pin)",
            One(single::read),
            "Whether a pin is high.",
            "(digitalread 27)",
        ),
        Primitive::new(
            "(onpin pin edge function [debounce])",
            Many(watching::on_pin),
            "Starts a task that calls the function at each rising or falling edge of a pin, or at \
             both. With a debounce, a level counts only once it has lasted so many milliseconds.",
            "(kill (onpin 27 'falling (lambda () (print 'pressed)) 20)) => t",
        )
        .open(),
        Primitive::new(
            "(pwm pin duty [hertz])",
            Many(single::pwm),
            "Pulses pin 12, 13, 18 or 19, by default 1000 times a second, until it gets another \
             job. The duty is the part of the time for which it is high, from 0 to 1.",
            "(pwm 18 0.25) => nil",
        ),
        Primitive::new(
            "(beep pin [hertz] [milliseconds])",
            Many(single::beep),
            "Sounds a buzzer that is wired to a pin, by default at 440 Hz for 200 ms.",
            "(beep 22 880 50) => nil",
        ),
        Primitive::new(
            "(i2cscan)",
            Zero(buses::i2c_scan),
            "The addresses that answer on the I2C bus, which has its data on pin 2 and its clock \
             on pin 3.",
            "(i2cscan)",
        ),
        Primitive::new(
            "(i2cwrite address bytes)",
            Two(buses::i2c_write),
            "Sends a list of bytes to an I2C device. It is an error if there is no answer.",
            "(when (member 72 (i2cscan)) (i2cwrite 72 '(0)))",
        ),
        Primitive::new(
            "(i2cread address count [bytes])",
            Many(buses::i2c_read),
            "Receives a list of bytes from an I2C device, after sending it any that are given, \
             such as the number of a register. It is an error if there is no answer.",
            "(when (member 72 (i2cscan)) (i2cread 72 2 '(0)))",
        ),
        Primitive::new(
            "(i2cspeed [hertz])",
            Many(buses::i2c_speed),
            "Sets the speed of the I2C bus, and gives the one in use.",
            "(i2cspeed 100000) => 100000",
        ),
        Primitive::new(
            "(spi chip bytes [hertz] [mode])",
            Many(buses::spi),
            "Sends a list of bytes to SPI chip 0 or 1, and gives those that came back. The \
             defaults are 1000000 Hz and mode 0.",
            "(length (spi 0 '(1 128 0))) => 3",
        ),
    ],
};

fn with_pins<T>(
    lisp: &mut Lisp,
    job: impl FnOnce(&mut dyn Pins) -> Result<T, PinError>,
) -> Outcome<T> {
    job(&mut *machine(lisp).pins).map_err(|why| lisp.refuse(why.to_string()))
}

/// An optional argument.
fn setting(
    lisp: &mut Lisp,
    value: Option<Value>,
    range: RangeInclusive<u32>,
    default: u32,
) -> Outcome<u32> {
    let range = i64::from(*range.start())..=i64::from(*range.end());
    value.map_or(Ok(default), |value| Ok(lisp.within(value, range)? as u32))
}
