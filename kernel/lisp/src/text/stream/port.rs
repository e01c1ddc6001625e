//! Streams that go both ways through a [`Port`], such as a serial line.
//!
//! The stream is an [`Output`] that also holds an [`Input`]. Unlike a file, a port makes its user
//! wait, and other tasks run meanwhile. Text is fetched a character at a time, so that bytes may
//! follow it. A line may end in CR, LF or both.

use alloc::{boxed::Box, collections::VecDeque, format, rc::Rc, string::String};
use core::cell::{Cell, RefCell};

use scute_heap::Value;

use super::{Input, Output, shared, stream_of};
use crate::Lisp;
use crate::base::error::{Outcome, Unwind};
use crate::base::host::Port;

/// In microseconds, as are all times here: how often a writer looks for room.
const LOOK_AGAIN: u64 = 2_000;
/// A port that sends nothing for this long is broken.
const LONGEST_STALL: u64 = 5_000_000;

/// What the two sides of a stream share.
pub struct Link {
    name: String,
    pub port: Box<dyn Port>,
    /// A reader who has waited this long for a byte is told that the stream has ended.
    patience: Option<u64>,
    /// What has been written, and the port has had no room for yet.
    backlog: RefCell<VecDeque<u8>>,
    /// Whether text has been read up to a CR, so that an LF would belong to it.
    follows_return: Cell<bool>,
}

impl Link {
    pub fn write(&self, bytes: &[u8]) -> Result<(), String> {
        if !self.port.is_open() {
            return Err("it has been closed".into());
        }
        self.backlog.borrow_mut().extend(bytes);
        Ok(())
    }

    /// Hands over what fits, and says how much is left.
    fn offer_backlog(&self) -> usize {
        let backlog = &mut *self.backlog.borrow_mut();
        while let count @ 1.. = self.port.send(backlog.as_slices().0) {
            backlog.drain(..count);
        }
        backlog.len()
    }

    fn peek(&self) -> Option<u8> {
        if self.port.peek()? == b'\n' && self.follows_return.get() {
            self.port.take();
        }
        self.follows_return.set(false);
        self.port.peek()
    }

    fn waiting(&self) -> usize {
        self.peek().map_or(0, |_| self.port.waiting())
    }
}

pub(super) fn link_of(stream: Value) -> Option<Rc<Link>> {
    stream_of::<Output>(stream)?.borrow().link()
}

impl Lisp {
    /// A read gives up after `patience` microseconds of silence, if that is given.
    pub fn open_port(&mut self, name: &str, port: Box<dyn Port>, patience: Option<u64>) -> Outcome {
        let link = Rc::new(Link {
            name: name.into(),
            port,
            patience,
            backlog: RefCell::default(),
            follows_return: Cell::new(false),
        });
        let input = shared(Input::port(name, Rc::clone(&link)));
        self.list_output(Output::port(name, link, input))
    }

    /// How many bytes can be read without waiting. `None` unless it is the stream of a port.
    pub fn port_waiting(stream: Value) -> Option<usize> {
        Some(link_of(stream)?.waiting() + stream_of::<Input>(stream)?.borrow().buffered().len())
    }

    /// Forgets what has come to a port. Any other stream is left alone.
    pub fn clear_port(stream: Value) {
        if let Some((link, input)) = link_of(stream).zip(stream_of::<Input>(stream)) {
            (0..link.waiting()).for_each(|_| _ = link.port.take());
            link.port.take_lost();
            input.borrow_mut().discard();
        }
    }

    fn port_error(&mut self, verb: &str, link: &Link, why: &str) -> Unwind {
        self.file_error(format!("cannot {verb} {}: {why}", link.name))
    }

    /// Waits for the next byte, and leaves it to be taken. `None` if patience runs out.
    fn await_byte(&mut self, link: &Link) -> Outcome<Option<u8>> {
        let deadline = link.patience.map(|patience| self.host.microseconds() + patience);
        loop {
            if !link.port.is_open() {
                return Err(self.port_error("read", link, "it has been closed"));
            }
            if let lost @ 1.. = link.port.take_lost() {
                let notice =
                    format!("{lost} or more bytes were lost or garbled on {}.\n", link.name);
                self.tell_console(&notice);
            }
            let byte = link.peek();
            if byte.is_some() || deadline.is_some_and(|time| self.host.microseconds() >= time) {
                return Ok(byte);
            }
            self.wait_for_pin_until(deadline)?;
        }
    }

    /// One character, or none if patience runs out. What is not UTF-8 is taken for Latin-1.
    pub(super) fn port_text(&mut self, link: &Link) -> Outcome<String> {
        let Some(first) = self.await_byte(link)? else { return Ok(String::new()) };
        link.port.take();
        if first == b'\r' {
            link.follows_return.set(true);
            return Ok("\n".into());
        }
        let mut bytes = alloc::vec![first];
        while str::from_utf8(&bytes).is_err_and(|error| error.error_len().is_none())
            && let Some(0x80..0xc0) = self.await_byte(link)?
        {
            bytes.extend(link.port.take());
        }
        let latin = || bytes.iter().copied().map(char::from).collect();
        Ok(str::from_utf8(&bytes).map_or_else(|_| latin(), String::from))
    }

    /// Fills some of `bytes` and says how much. Zero if patience runs out.
    pub(super) fn port_bytes(
        &mut self,
        link: &Link,
        input: &RefCell<Input>,
        bytes: &mut [u8],
    ) -> Outcome<usize> {
        let peeked = input.borrow_mut().take_buffered_bytes(bytes);
        if peeked > 0 || bytes.is_empty() || self.await_byte(link)?.is_none() {
            return Ok(peeked);
        }
        let arrivals = core::iter::from_fn(|| link.port.take());
        Ok(bytes.iter_mut().zip(arrivals).map(|(place, byte)| *place = byte).count())
    }

    /// Follows each write: waits until the port has taken it all.
    pub(super) fn send_backlog(&mut self, link: &Link) -> Outcome<()> {
        self.await_none_left(link, Link::offer_backlog)
    }

    /// Waits until the last bit has left.
    pub(super) fn drain_port(&mut self, link: &Link) -> Outcome<()> {
        self.await_none_left(link, |link| link.offer_backlog() + link.port.unsent())
    }

    /// If the wait fails, as it does on Ctrl-C, the backlog is forgotten.
    fn await_none_left(&mut self, link: &Link, left: impl Fn(&Link) -> usize) -> Outcome<()> {
        let mut count = left(link);
        let mut moved_at = self.host.microseconds();
        while count > 0 {
            let now = self.host.microseconds();
            let waited = if !link.port.is_open() {
                Err(self.port_error("write", link, "it has been closed"))
            } else if now - moved_at > LONGEST_STALL {
                Err(self.port_error("write", link, "it has stopped sending"))
            } else {
                self.sleep_until(now + LOOK_AGAIN)
            };
            waited.inspect_err(|_| _ = link.backlog.take())?;
            if core::mem::replace(&mut count, left(link)) != count {
                moved_at = self.host.microseconds();
            }
        }
        link.backlog.take();
        Ok(())
    }
}
