//! Output that waits for a slow serial line.
//!
//! The line carries 11,520 bytes a second, whether or not anything is plugged into it. So:
//!
//! - While the line is in use, nothing is dropped: a writer that is too far ahead must wait.
//!   It is in use if there is no screen, if a byte has ever arrived, or if a cable can be sensed.
//! - Otherwise the writer never waits. If it gets too far ahead the oldest text is dropped, and
//!   a notice takes its place. Someone who listens unseen still gets the banner, every burst
//!   that fits, and the latest words.

use crate::ring::Ring;

/// Nearly three seconds of the line's time.
const CAPACITY: usize = 32 << 10;
/// A page of the editor fits, and the answer to Ctrl-C is not stuck behind much.
const BACKLOG_IN_USE: usize = 4 << 10;
/// Nothing is dropped until this much has been sent, which covers the banner.
const FIRST_WORDS: usize = 1 << 10;
/// How far a gap is widened in search of the start of a line.
const LONGEST_LINE: usize = 200;
/// Sensing a cable takes a moment, so the answer is kept for this long.
const SENSE_INTERVAL_MICROSECONDS: u64 = 1_000_000;

pub const GAP_NOTICE: &[u8] =
    b"\r\n[Some output was not sent. Press a key here, and no more will be left out.]\r\n";

/// The sending side of a UART.
pub trait Line {
    /// Says whether there was room for the byte.
    fn try_send(&mut self, byte: u8) -> bool;

    fn has_cable(&mut self) -> bool;

    fn microseconds(&self) -> u64;
}

pub struct Outbox {
    ring: Ring<u8, CAPACITY>,
    /// How much of the notice must go before the ring's next byte.
    notice_left: usize,
    has_screen: bool,
    has_heard: bool,
    has_cable: bool,
    next_sensing: u64,
    bytes_sent: usize,
    bytes_dropped: usize,
}

impl Outbox {
    pub const fn empty() -> Self {
        Self {
            ring: Ring::new(0),
            notice_left: 0,
            has_screen: false,
            has_heard: false,
            has_cable: false,
            next_sensing: 0,
            bytes_sent: 0,
            bytes_dropped: 0,
        }
    }

    pub fn note_screen(&mut self) {
        self.has_screen = true;
    }

    /// A byte has arrived on the line.
    pub fn note_input(&mut self) {
        self.has_heard = true;
    }

    pub fn is_empty(&self) -> bool {
        self.ring.is_empty() && self.notice_left == 0
    }

    pub fn bytes_dropped(&self) -> usize {
        self.bytes_dropped
    }

    /// Gives back the bytes that must be offered again once the line has sent some more.
    pub fn write<'a>(&mut self, mut bytes: &'a [u8], line: &mut impl Line) -> &'a [u8] {
        self.send(line);
        if self.is_empty() {
            let count = bytes.iter().take_while(|&&byte| line.try_send(byte)).count();
            self.bytes_sent += count;
            bytes = &bytes[count..];
        }
        let must_wait = self.ring.len() + bytes.len() > BACKLOG_IN_USE && self.is_in_use(line);
        let room =
            if must_wait { BACKLOG_IN_USE.saturating_sub(self.ring.len()) } else { bytes.len() };
        let (taken, rest) = bytes.split_at(room);
        for &byte in taken {
            if self.ring.is_full() {
                self.drop_older_half();
            }
            self.ring.push(byte);
        }
        rest
    }

    /// Sends all that the line has room for.
    pub fn send(&mut self, line: &mut impl Line) {
        while self.notice_left > 0 {
            if !line.try_send(GAP_NOTICE[GAP_NOTICE.len() - self.notice_left]) {
                return;
            }
            self.notice_left -= 1;
        }
        while self.ring.peek().is_some_and(|byte| line.try_send(byte)) {
            self.ring.discard(1);
            self.bytes_sent += 1;
        }
    }

    fn is_in_use(&mut self, line: &mut impl Line) -> bool {
        if !self.has_screen || self.has_heard || self.bytes_sent < FIRST_WORDS {
            return true;
        }
        let now = line.microseconds();
        if now >= self.next_sensing {
            self.has_cable = line.has_cable();
            self.next_sensing = now + SENSE_INTERVAL_MICROSECONDS;
        }
        self.has_cable
    }

    /// What is left starts with a whole line, or failing that with a whole character.
    fn drop_older_half(&mut self) {
        let continues_character = |byte: u8| byte & 0xc0 == 0x80;
        self.ring.discard(CAPACITY / 2);
        for _ in 0..LONGEST_LINE {
            if self.ring.pop() == Some(b'\n') {
                break;
            }
        }
        while self.ring.peek().is_some_and(continues_character) {
            self.ring.discard(1);
        }
        self.bytes_dropped += CAPACITY - self.ring.len();
        // A notice that is already on its way stands for this gap too.
        if self.notice_left == 0 {
            self.notice_left = GAP_NOTICE.len();
        }
    }
}
