//! The serial console. Both directions go through a queue, and are served by interrupt.
//!
//! The UART holds only 1.4 ms of input, and a garbage collection takes longer. As for output,
//! [`Outbox`] has the rules for when a writer must wait.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use scute_hal::{Serial, outbox::Outbox, serial_port::Received, sieve::Sieve};
use spin::mutex::SpinMutex;

use super::{clock, input};
use crate::{
    ATTENTION, cpu,
    drivers::{
        interrupts::{self, Source},
        timer,
        uart::{self, Uart},
    },
    progress,
};

/// So that a long write does not keep interrupts masked for long.
const MOST_AT_ONCE: usize = 1024;
/// Three times what a full outbox needs.
const PATIENCE_MICROSECONDS: u64 = 10_000_000;

/// Locked only with interrupts masked.
static OUTBOX: SpinMutex<Outbox> = SpinMutex::new(Outbox::empty());
/// Likewise.
static SIEVE: SpinMutex<Sieve> = SpinMutex::new(Sieve::empty());

pub static BYTES_RECEIVED: AtomicUsize = AtomicUsize::new(0);
pub static BYTES_GARBLED: AtomicUsize = AtomicUsize::new(0);
pub static OVERRUNS: AtomicUsize = AtomicUsize::new(0);

/// Needs the MMU to be on.
pub fn start(early_byte: Option<Received>) {
    cpu::without_interrupts(|| {
        early_byte.into_iter().for_each(accept);
        uart::choose_interrupts(false);
        interrupts::enable(Source::Uart);
        on_interrupt();
    });
}

pub fn note_screen() {
    with_outbox(Outbox::note_screen);
}

pub fn bytes_dropped() -> usize {
    with_outbox(|outbox| outbox.bytes_dropped())
}

pub fn on_interrupt() {
    uart::receive(accept);
    with_outbox(|outbox| outbox.send(&mut Uart));
}

fn accept(received: Received) {
    if received.follows_overrun {
        OVERRUNS.fetch_add(1, Relaxed);
        input::note_lost_byte();
    }
    if let Some(byte) = received.byte {
        BYTES_RECEIVED.fetch_add(1, Relaxed);
        OUTBOX.lock().note_input();
        let key = SIEVE.lock().sort(byte, timer::microseconds(), &ATTENTION);
        key.into_iter().for_each(input::push);
    } else {
        BYTES_GARBLED.fetch_add(1, Relaxed);
    }
}

/// Afterwards the UART interrupts for more to send if, and only if, there is more.
fn with_outbox<T>(action: impl FnOnce(&mut Outbox) -> T) -> T {
    cpu::without_interrupts(|| {
        let mut outbox = OUTBOX.lock();
        let was_empty = outbox.is_empty();
        let result = action(&mut outbox);
        if outbox.is_empty() != was_empty {
            uart::choose_interrupts(was_empty);
        }
        result
    })
}

/// Waits until all that was written has left the UART.
pub fn let_output_drain() {
    timer::wait_for(PATIENCE_MICROSECONDS, || with_outbox(|outbox| outbox.is_empty()));
    uart::drain();
}

/// The same, but it takes no lock, so a fault can call it.
///
/// # Safety
///
/// Interrupts must stay masked, and whatever was running must never be returned to.
pub unsafe fn send_the_rest() {
    // SAFETY: any holder of the lock will never run again.
    let outbox = unsafe { &mut *OUTBOX.as_mut_ptr() };
    timer::wait_for(PATIENCE_MICROSECONDS, || {
        outbox.send(&mut Uart);
        outbox.is_empty()
    });
    uart::drain();
}

pub struct Console;

impl Serial for Console {
    fn write(&mut self, mut bytes: &[u8]) {
        // The first words are the banner, which takes over from the steps of start-up.
        if progress::finish() {
            clock::reset_alarm();
        }
        while !bytes.is_empty() {
            let part = &bytes[..bytes.len().min(MOST_AT_ONCE)];
            cpu::without_interrupts(|| {
                let refused = with_outbox(|outbox| outbox.write(part, &mut Uart).len());
                bytes = &bytes[part.len() - refused..];
                if refused > 0 {
                    timer::doze(None);
                }
            });
        }
    }

    fn read(&mut self) -> Option<u8> {
        input::pop()
    }

    fn type_ahead(&mut self, byte: u8) {
        cpu::without_interrupts(|| input::push(byte));
    }

    fn read_message(&mut self) -> Option<u8> {
        cpu::without_interrupts(|| SIEVE.lock().pop())
    }
}
