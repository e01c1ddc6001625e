//! Our side of the wire, which the keys and the messages share.

use scute_hal::sieve::MARK;
use std::{
    io::{self, ErrorKind, Write},
    sync::{
        Arc, Mutex, MutexGuard,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
};

/// A message waits behind no more of a paste than this.
const MOST_KEYS_AT_ONCE: usize = 512;

type Port = Option<Box<dyn Write + Send>>;

pub(super) struct Sender {
    /// Held while waiting for the port, so that one busy writer cannot keep taking it back.
    turnstile: Mutex<()>,
    port: Mutex<Port>,
    pub refuses_keys: AtomicBool,
}

impl Sender {
    pub fn new(port: Box<dyn Write + Send>) -> Self {
        Self { turnstile: Mutex::new(()), port: Mutex::new(Some(port)), refuses_keys: false.into() }
    }

    pub fn send(&self, bytes: &[u8]) -> io::Result<()> {
        write(&mut self.take_turn(), bytes)
    }

    /// A serial port that is not closed stays locked against others. It gives up if a write is stuck.
    pub fn close(&self) {
        drop(self.port.try_lock().map(|mut port| port.take()));
    }

    fn take_turn(&self) -> MutexGuard<'_, Port> {
        let _next = self.turnstile.lock().expect("no holder panics");
        self.port.lock().expect("no holder panics")
    }
}

fn write(port: &mut Port, bytes: &[u8]) -> io::Result<()> {
    let port = port.as_mut().ok_or(ErrorKind::BrokenPipe)?;
    port.write_all(bytes)
}

/// Types at the Pi's console. Marks are left out, so no text can pass for a message.
#[derive(Clone)]
pub struct Keyboard(pub(super) Arc<Sender>);

impl Write for Keyboard {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = &bytes[..bytes.len().min(MOST_KEYS_AT_ONCE)];
        let keys: Vec<u8> = taken.iter().copied().filter(|&byte| byte != MARK).collect();
        let mut port = self.0.take_turn();
        if self.0.refuses_keys.load(SeqCst) {
            return Err(ErrorKind::BrokenPipe.into());
        }
        write(&mut port, &keys).and(Ok(taken.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
