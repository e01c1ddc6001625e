//! Serial ports besides the console, and the queues between a port's user and its interrupt.

use core::ops::RangeInclusive;

use crate::ring::Ring;

pub const BAUD: RangeInclusive<u32> = 300..=3_000_000;
pub const RECEIVE_QUEUE: usize = 16 << 10;
pub const SEND_QUEUE: usize = 1 << 10;

/// Eight bits, no parity and one stop bit, with no flow control. No method waits but `close`.
/// A port that is closed has nothing to give, and takes nothing.
pub trait SerialPort {
    fn is_open(&self) -> bool;

    /// How many bytes have come and not been taken. The first of them calls
    /// [`crate::Attention::nudge`] and ends a [`crate::Clock::idle`].
    fn waiting(&self) -> usize;

    fn take(&self) -> Option<u8>;

    /// How many bytes, at the least, have been lost since the last call.
    fn take_lost(&self) -> usize;

    /// Queues as many of `bytes` as there is room for, and says how many.
    fn send(&self, bytes: &[u8]) -> usize;

    /// Zero once the last bit has left.
    fn unsent(&self) -> usize;

    /// Gives what is unsent a moment to leave.
    fn close(&self);
}

/// What comes out of a UART's FIFO.
#[derive(Clone, Copy)]
pub struct Received {
    /// `None` if it is garbled, as bytes are when a cable is plugged in or the speed is wrong.
    pub byte: Option<u8>,
    pub follows_overrun: bool,
}

pub trait Uart {
    fn receive(&self) -> Option<Received>;

    /// Says whether there was room.
    fn try_send(&self, byte: u8) -> bool;

    /// Whether any bit has yet to leave.
    fn is_sending(&self) -> bool;

    /// Input always interrupts. If `has_more_to_send`, so does a full FIFO that has nearly emptied.
    fn choose_interrupts(&self, has_more_to_send: bool);

    /// It then neither sends nor interrupts.
    fn stop(&self);
}

/// When too much has come, the oldest is lost: of a GPS that nobody reads, the news matters most.
pub struct Queues {
    received: Ring<u8, RECEIVE_QUEUE>,
    unsent: Ring<u8, SEND_QUEUE>,
    lost: usize,
}

impl Queues {
    pub const fn empty() -> Self {
        Self { received: Ring::new(0), unsent: Ring::new(0), lost: 0 }
    }

    /// For the UART's interrupt. Says whether a reader may have been waiting for what came.
    pub fn serve(&mut self, uart: &dyn Uart) -> bool {
        /// Twice any FIFO, so that a UART that never runs dry cannot keep the core here.
        const MOST_AT_ONCE: usize = 64;
        let was_empty = self.received.is_empty();
        for received in core::iter::from_fn(|| uart.receive()).take(MOST_AT_ONCE) {
            self.accept(received);
        }
        self.feed(uart);
        was_empty && !self.received.is_empty()
    }

    fn accept(&mut self, Received { byte, follows_overrun }: Received) {
        self.lost += usize::from(follows_overrun);
        let Some(byte) = byte else { return self.lost += 1 };
        if self.received.is_full() {
            self.received.discard(1);
            self.lost += 1;
        }
        self.received.push(byte);
    }

    fn feed(&mut self, uart: &dyn Uart) {
        while self.unsent.peek().is_some_and(|byte| uart.try_send(byte)) {
            self.unsent.discard(1);
        }
        uart.choose_interrupts(!self.unsent.is_empty());
    }

    pub fn send(&mut self, uart: &dyn Uart, bytes: &[u8]) -> usize {
        let count = bytes.len().min(SEND_QUEUE - self.unsent.len());
        bytes[..count].iter().for_each(|&byte| self.unsent.push(byte));
        self.feed(uart);
        count
    }

    pub fn unsent(&self, uart: &dyn Uart) -> usize {
        self.unsent.len() + usize::from(uart.is_sending())
    }

    pub fn waiting(&self) -> usize {
        self.received.len()
    }

    pub fn take(&mut self) -> Option<u8> {
        self.received.pop()
    }

    pub fn take_lost(&mut self) -> usize {
        core::mem::take(&mut self.lost)
    }
}
