//! A serial port of the board's, as a stream of Lisp's.

use alloc::{boxed::Box, format};

use scute_hal::serial_port::{BAUD, SerialPort};
use scute_heap::Window;
use scute_lisp::{Lisp, Outcome, Value, host::Port};

use super::{setting, single::pin_number, with_pins};

const USUAL_BAUD: u32 = 9600;
const LONGEST_WAIT_MILLISECONDS: i64 = 3_600_000;

pub fn open(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let pin = pin_number(lisp, arguments.get(0))?;
    let baud = setting(lisp, arguments.optional(1), BAUD, USUAL_BAUD)?;
    let patience = match arguments.optional(2).filter(|time| time.is_true()) {
        Some(time) => Some(lisp.within(time, 0..=LONGEST_WAIT_MILLISECONDS)? as u64 * 1000),
        None => None,
    };
    let port = with_pins(lisp, |pins| pins.open_serial(pin, baud))?;
    lisp.open_port(&format!("pins {pin} and {}", pin + 1), Box::new(Line(port)), patience)
}

pub fn waiting(lisp: &mut Lisp, stream: Value) -> Outcome {
    let count = Lisp::port_waiting(stream).map(Value::count);
    count.ok_or_else(|| lisp.expected("the stream of a serial port", stream))
}

pub fn clear(lisp: &mut Lisp, stream: Value) -> Outcome {
    waiting(lisp, stream)?;
    Lisp::clear_port(stream);
    Ok(Value::NIL)
}

/// Neither the board nor Lisp knows of the other's trait.
struct Line(Box<dyn SerialPort>);

impl Port for Line {
    fn is_open(&self) -> bool {
        self.0.is_open()
    }

    fn waiting(&self) -> usize {
        self.0.waiting()
    }

    fn peek(&self) -> Option<u8> {
        self.0.peek()
    }

    fn take(&self) -> Option<u8> {
        self.0.take()
    }

    fn take_lost(&self) -> usize {
        self.0.take_lost()
    }

    fn send(&self, bytes: &[u8]) -> usize {
        self.0.send(bytes)
    }

    fn unsent(&self) -> usize {
        self.0.unsent()
    }

    fn close(&self) {
        self.0.close()
    }
}
