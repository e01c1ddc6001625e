//! Requests and replies on a serial line that may lose or garble them.

use crate::serial;
use anyhow::{Context, Result, bail, ensure};
use scute_card::transfer::{Frame, GREETING, LONGEST_LINE, READY, Word};
use serialport::{ClearBuffer, SerialPort};
use std::{
    io::{BufReader, ErrorKind, Read, Write},
    time::{Duration, Instant},
};

/// A full frame takes a fifth of a second each way, and a slow card may add a pause.
const PATIENCE: Duration = Duration::from_millis(1500);
const SILENCES_ALLOWED: usize = 6;
const TRIES_ALLOWED: usize = 30;

/// Dropping it gives the Pi back to its user.
pub struct Line {
    port: BufReader<Box<dyn SerialPort>>,
    number: u32,
}

/// What a line from the Pi means to the one who waits.
enum Heard<T> {
    Answer(T),
    Garbled,
    Irrelevant,
}

impl Line {
    pub fn connect(name: &str) -> Result<Self> {
        let port = serial::open(name, PATIENCE)?;
        port.clear(ClearBuffer::Input)?;
        // Replies meant for an earlier run must not pass for ours.
        let number = crate::card::now().and_utc().timestamp_subsec_micros();
        let mut line = Self { port: BufReader::new(port), number };
        let ready = |text: &str| match text.contains(READY) {
            true => Heard::Answer(()),
            false => Heard::Irrelevant,
        };
        line.exchange(GREETING, ready).with_context(|| {
            format!("cannot reach Scute on {name}; is it switched on, and at its prompt?")
        })?;
        Ok(line)
    }

    pub fn ask(&mut self, word: Word, data: &[u8]) -> Result<Vec<u8>> {
        let request = self.request(word, data);
        ensure!(request.len() <= LONGEST_LINE, "the path is too long");
        let number = self.number;
        let reply = self.exchange(&request, |text| match Frame::decode(text) {
            // A Pi that has left the transfer echoes our own frames.
            Some(frame) if frame.number == number && frame.word != word => Heard::Answer(frame),
            Some(_) => Heard::Irrelevant,
            None if text.trim().is_empty() || text.contains(READY) => Heard::Irrelevant,
            None => Heard::Garbled,
        })?;
        ensure!(reply.word == Word::Ok, "{}", String::from_utf8_lossy(&reply.data));
        Ok(reply.data)
    }

    fn request(&mut self, word: Word, data: &[u8]) -> String {
        self.number = self.number.wrapping_add(1);
        Frame { number: self.number, word, data: data.into() }.encode()
    }

    /// Sends `request` until `judge` finds its answer.
    fn exchange<T>(&mut self, request: &str, judge: impl Fn(&str) -> Heard<T>) -> Result<T> {
        let mut silences = 0;
        for _ in 0..TRIES_ALLOWED {
            self.send(request)?;
            let deadline = Instant::now() + PATIENCE;
            loop {
                match self.receive(deadline)?.as_deref().map(&judge) {
                    Some(Heard::Answer(answer)) => return Ok(answer),
                    Some(Heard::Irrelevant) => continue,
                    Some(Heard::Garbled) => {}
                    None => silences += 1,
                }
                break;
            }
            ensure!(silences < SILENCES_ALLOWED, "the Pi does not answer");
        }
        bail!("the serial line is too noisy")
    }

    fn send(&mut self, line: &str) -> Result<()> {
        let sent = self.port.get_mut().write_all(format!("{line}\n").as_bytes());
        sent.context("cannot write to the serial port")
    }

    /// `None` if no whole line has come by the deadline.
    fn receive(&mut self, deadline: Instant) -> Result<Option<String>> {
        let mut line = Vec::new();
        while Instant::now() < deadline {
            let mut byte = [0];
            match self.port.read_exact(&mut byte) {
                Ok(()) if byte == *b"\n" => return Ok(Some(String::from_utf8_lossy(&line).into())),
                Ok(()) => line.extend(byte),
                Err(error) if error.kind() == ErrorKind::TimedOut => {}
                Err(error) => return Err(error).context("cannot read from the serial port"),
            }
        }
        Ok(None)
    }
}

impl Drop for Line {
    /// Says goodbye even to a Pi that never answered: if it is busy, it reads the greeting later.
    fn drop(&mut self) {
        let goodbye = self.request(Word::Bye, &[]);
        // If this is lost, the Pi soon tires of waiting. Its reply shows that the line has drained.
        let _ = self.send(&goodbye).and_then(|()| self.receive(Instant::now() + PATIENCE));
    }
}
