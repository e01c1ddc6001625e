//! Requests and replies on a wire that may lose or garble them.

use super::sender::Sender;
use anyhow::{Context, Result, bail, ensure};
use scute_card::transfer::{GREETING, LONGEST_LINE, READY};
use scute_hal::sieve::MARK;
use scute_link::{Message, Word};
use std::{
    sync::{
        Arc,
        mpsc::{Receiver, RecvTimeoutError},
    },
    time::{Duration, Instant, SystemTime},
};

/// A full frame takes a fifth of a second each way, and a slow card may add a pause.
pub(super) const PATIENCE: Duration = Duration::from_millis(1500);
/// Each silence makes the next wait longer, up to this, lest repeats choke a wire that is only slow.
const MOST_PATIENCE: Duration = Duration::from_secs(6);
/// For a Pi that may not be there at all.
pub(super) const TIME_TO_GREET: Duration = Duration::from_secs(10);
const GARBLINGS_ALLOWED: usize = 30;

pub(super) enum Line {
    Marked(String),
    /// A line of the console's text, which is where a kernel without the link replies.
    Plain(String),
}

/// What a line from the Pi means to the one who waits.
enum Verdict<T> {
    Answer(T),
    Garbled,
    Irrelevant,
}

pub(super) struct Requests {
    sender: Arc<Sender>,
    lines: Receiver<Line>,
    /// Of the last request. It is never zero.
    pub number: u32,
    /// Whether the Pi has only `scute-transfer/1`, whose lines have no marks.
    pub is_old_kernel: bool,
}

impl Requests {
    pub fn new(sender: Arc<Sender>, lines: Receiver<Line>) -> Self {
        // Replies meant for an earlier run must not pass for ours.
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        Self { sender, lines, number: now.subsec_nanos(), is_old_kernel: false }
    }

    /// One line serves for both kinds of kernel. An old one passes over its mark and finds the
    /// greeting of a transfer. A new one takes it for a damaged message, and says so.
    pub fn greet(&mut self) -> Result<()> {
        self.is_old_kernel = self.exchange(GREETING, TIME_TO_GREET, |line| match line {
            Line::Marked(_) => Verdict::Answer(false),
            Line::Plain(text) if text.contains(READY) => Verdict::Answer(true),
            Line::Plain(_) => Verdict::Irrelevant,
        })?;
        Ok(())
    }

    /// Gives up when the silences have added up to `limit`.
    pub fn ask(&mut self, word: Word, data: &[u8], limit: Duration) -> Result<Vec<u8>> {
        self.number += 1;
        let request = Message { number: self.number, word, data: data.into() }.encode();
        ensure!(request.len() <= LONGEST_LINE, "the request is too long for the serial line");
        let reply = self.exchange(&request, limit, |line| match line {
            Line::Plain(_) if !self.is_old_kernel => Verdict::Irrelevant,
            Line::Marked(text) | Line::Plain(text) => match Message::decode(text) {
                // A Pi that has left the transfer echoes our own frames.
                Some(reply) if reply.number == self.number && reply.word != word => {
                    Verdict::Answer(reply)
                }
                Some(_) => Verdict::Irrelevant,
                None if text.trim().is_empty() || text.contains(READY) => Verdict::Irrelevant,
                None => Verdict::Garbled,
            },
        })?;
        ensure!(reply.word == Word::OK, "{}", String::from_utf8_lossy(&reply.data));
        Ok(reply.data)
    }

    /// Sends `request` until `judge` finds its answer.
    fn exchange<T>(
        &self,
        request: &str,
        mut limit: Duration,
        judge: impl Fn(&Line) -> Verdict<T>,
    ) -> Result<T> {
        let mark = if self.is_old_kernel { &[][..] } else { &[MARK] };
        let line = [mark, request.as_bytes(), b"\n"].concat();
        let mut garblings = 0;
        let mut patience = PATIENCE;
        while !limit.is_zero() {
            self.sender.send(&line).context("cannot write to the Pi")?;
            let deadline = Instant::now() + patience.min(limit);
            loop {
                let left = deadline.saturating_duration_since(Instant::now());
                match self.lines.recv_timeout(left).as_ref().map(&judge) {
                    Ok(Verdict::Answer(answer)) => return Ok(answer),
                    Ok(Verdict::Irrelevant) if !left.is_zero() => continue,
                    Ok(Verdict::Garbled) => garblings += 1,
                    Err(RecvTimeoutError::Disconnected) => bail!("the Pi has been disconnected"),
                    Ok(Verdict::Irrelevant) | Err(RecvTimeoutError::Timeout) => {
                        limit = limit.saturating_sub(patience);
                        patience = MOST_PATIENCE.min(patience * 3 / 2);
                    }
                }
                break;
            }
            ensure!(garblings < GARBLINGS_ALLOWED, "the serial line is too noisy");
        }
        bail!("the Pi does not answer")
    }
}
