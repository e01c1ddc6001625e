//! A serial port of the board's, as a stream of Lisp's.

use alloc::{boxed::Box, format, rc::Rc, string::String};
use core::any::Any;

use scute_hal::serial_port::{BAUD, SerialPort};
use scute_heap::Window;
use scute_lisp::{Lisp, Outcome, Value, host::Channel};

use super::{setting, single::pin_number, with_pins};

const USUAL_BAUD: u32 = 9600;
const LONGEST_WAIT_MILLISECONDS: i64 = 3_600_000;
/// In microseconds, as are the times below: how often a writer looks for room.
const LOOK_AGAIN: u64 = 2_000;
/// A port that sends nothing for this long is broken.
const LONGEST_STALL: u64 = 5_000_000;

pub fn open(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let pin = pin_number(lisp, arguments.get(0))?;
    let baud = setting(lisp, arguments.optional(1), BAUD, USUAL_BAUD)?;
    let patience = match arguments.optional(2).filter(|time| time.is_true()) {
        Some(time) => Some(lisp.within(time, 0..=LONGEST_WAIT_MILLISECONDS)? as u64 * 1000),
        None => None,
    };
    let port = with_pins(lisp, |pins| pins.open_serial(pin, baud))?;
    let name = format!("pins {pin} and {}", pin + 1);
    lisp.open_listed_channel(&name, Rc::new(Line { name: name.clone(), port, patience }))
}

pub fn waiting(lisp: &mut Lisp, stream: Value) -> Outcome {
    let is_serial = Lisp::channel_of(stream).is_some_and(|it| (&*it as &dyn Any).is::<Line>());
    let count = lisp.bytes_waiting(stream)?.filter(|_| is_serial).map(Value::count);
    count.ok_or_else(|| lisp.expected("the stream of a serial port", stream))
}

pub fn clear(lisp: &mut Lisp, stream: Value) -> Outcome {
    waiting(lisp, stream)?;
    Lisp::clear_channel(stream);
    Ok(Value::NIL)
}

struct Line {
    name: String,
    port: Box<dyn SerialPort>,
    /// A reader who has waited this long for a byte is told that the stream has ended.
    patience: Option<u64>,
}

impl Line {
    fn require_open(&self, lisp: &mut Lisp, verb: &str) -> Outcome<()> {
        let why = "it has been closed";
        if self.port.is_open() { Ok(()) } else { Err(lisp.channel_error(verb, &self.name, why)) }
    }

    /// Waits until `left` gives zero.
    fn await_none_left(&self, lisp: &mut Lisp, mut left: impl FnMut() -> usize) -> Outcome<()> {
        let mut count = left();
        let mut moved_at = lisp.host.microseconds();
        while count > 0 {
            let now = lisp.host.microseconds();
            self.require_open(lisp, "write")?;
            if now - moved_at > LONGEST_STALL {
                return Err(lisp.channel_error("write", &self.name, "it has stopped sending"));
            }
            lisp.sleep_until(now + LOOK_AGAIN)?;
            if core::mem::replace(&mut count, left()) != count {
                moved_at = lisp.host.microseconds();
            }
        }
        Ok(())
    }
}

impl Channel for Line {
    fn is_open(&self) -> bool {
        self.port.is_open()
    }

    fn waiting(&self) -> usize {
        self.port.waiting()
    }

    fn read(&self, lisp: &mut Lisp, buffer: &mut [u8]) -> Outcome<usize> {
        let deadline = self.patience.map(|patience| lisp.host.microseconds() + patience);
        loop {
            self.require_open(lisp, "read")?;
            if let lost @ 1.. = self.port.take_lost() {
                let name = &self.name;
                lisp.tell_console(&format!(
                    "{lost} or more bytes were lost or garbled on {name}.\n"
                ));
            }
            let arrivals = core::iter::from_fn(|| self.port.take());
            let count = buffer.iter_mut().zip(arrivals).map(|(place, byte)| *place = byte).count();
            if count > 0 || deadline.is_some_and(|time| lisp.host.microseconds() >= time) {
                return Ok(count);
            }
            lisp.wait_for_pin_until(deadline)?;
        }
    }

    fn write(&self, lisp: &mut Lisp, mut bytes: &[u8]) -> Outcome<()> {
        self.require_open(lisp, "write")?;
        self.await_none_left(lisp, || {
            while let count @ 1.. = self.port.send(bytes) {
                bytes = &bytes[count..];
            }
            bytes.len()
        })
    }

    /// Waits until the last bit has left.
    fn flush(&self, lisp: &mut Lisp) -> Outcome<()> {
        self.await_none_left(lisp, || self.port.unsent())
    }

    fn clear(&self) {
        (0..self.port.waiting()).for_each(|_| _ = self.port.take());
        self.port.take_lost();
    }

    fn close(&self) {
        self.port.close()
    }
}
