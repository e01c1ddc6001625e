//! Ctrl-C for tests that may run for ever.

use std::io::{Write, stderr};
use std::process;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

/// Walking a circular list for ever is allowed, so long as Ctrl-C stops it.
pub const PATIENCE: Duration = Duration::from_millis(1);
const HANG: Duration = Duration::from_secs(120);

/// Keeps pulling the tripwire. A test that hangs cannot fail by itself, so this ends it.
pub fn watch(tripwire: &AtomicUsize, names: Receiver<&str>) {
    let (mut name, mut since) = ("", Instant::now());
    loop {
        match names.recv_timeout(PATIENCE) {
            Ok(next) => (name, since) = (next, Instant::now()),
            Err(RecvTimeoutError::Disconnected) => return,
            Err(_) if since.elapsed() < HANG => tripwire.store(usize::MAX, Relaxed),
            Err(_) => {
                // What eprintln prints is captured, and would be lost.
                _ = writeln!(stderr(), "{name} ignores Ctrl-C");
                process::abort();
            }
        }
    }
}
