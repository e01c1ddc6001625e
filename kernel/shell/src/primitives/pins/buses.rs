//! I2C and SPI. Their data is a list of bytes.

use alloc::{format, vec, vec::Vec};

use scute_hal::pins::{I2C_HERTZ, I2c, LONGEST_TRANSFER, PinError, SPI_HERTZ, Spi};
use scute_heap::Window;
use scute_lisp::{Items, Lisp, Outcome, Value};

use super::{machine, setting, with_pins};

/// The I2C specification reserves the rest.
const DEVICE_ADDRESSES: core::ops::Range<u8> = 0x08..0x78;

fn bytes_of(lisp: &mut Lisp, list: Value) -> Outcome<Vec<u8>> {
    let items =
        Items::of(list).filter(|items| items.len() <= LONGEST_TRANSFER).ok_or_else(|| {
            lisp.expected(&format!("a list of at most {LONGEST_TRANSFER} bytes"), list)
        })?;
    items.map(|item| Ok(lisp.within(item, 0..=255)? as u8)).collect()
}

fn list_of(lisp: &mut Lisp, bytes: &[u8]) -> Outcome {
    lisp.list(bytes.iter().map(|&byte| Value::count(byte.into())))
}

fn i2c_device(lisp: &mut Lisp, address: Value) -> Outcome<I2c> {
    Ok(I2c { address: lisp.within(address, 0..=127)? as u8, hertz: machine(lisp).i2c_hertz })
}

pub fn i2c_speed(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let present = machine(lisp).i2c_hertz;
    let hertz = setting(lisp, arguments.optional(0), I2C_HERTZ, present)?;
    machine(lisp).i2c_hertz = hertz;
    lisp.integer(hertz.into())
}

pub fn i2c_write(lisp: &mut Lisp, address: Value, bytes: Value) -> Outcome {
    let (device, bytes) = (i2c_device(lisp, address)?, bytes_of(lisp, bytes)?);
    with_pins(lisp, |pins| pins.i2c(device, &bytes, &mut [])).and(Ok(Value::NIL))
}

pub fn i2c_read(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let device = i2c_device(lisp, arguments.get(0))?;
    let mut reply = vec![0; lisp.within(arguments.get(1), 1..=LONGEST_TRANSFER as i64)? as usize];
    let request = bytes_of(lisp, arguments.optional(2).unwrap_or(Value::NIL))?;
    with_pins(lisp, |pins| pins.i2c(device, &request, &mut reply))?;
    list_of(lisp, &reply)
}

/// It reads a byte from each address, because even an empty write can change some devices.
pub fn i2c_scan(lisp: &mut Lisp) -> Outcome {
    let (hertz, mut found) = (machine(lisp).i2c_hertz, Vec::new());
    for address in DEVICE_ADDRESSES {
        with_pins(lisp, |pins| match pins.i2c(I2c { address, hertz }, &[], &mut [0]) {
            Err(PinError::NoI2cAnswer(_)) => Ok(()),
            outcome => outcome.map(|()| found.push(address)),
        })?;
    }
    list_of(lisp, &found)
}

pub fn spi(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let device = Spi {
        chip: lisp.within(arguments.get(0), 0..=1)? as u8,
        hertz: setting(lisp, arguments.optional(2), SPI_HERTZ, 1_000_000)?,
        mode: setting(lisp, arguments.optional(3), 0..=3, 0)? as u8,
    };
    let mut bytes = bytes_of(lisp, arguments.get(1))?;
    with_pins(lisp, |pins| pins.spi(device, &mut bytes))?;
    list_of(lisp, &bytes)
}
