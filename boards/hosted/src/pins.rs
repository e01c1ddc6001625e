//! A header with nothing plugged into it, so that programs which use pins can run. Its only edges
//! are those that a program makes itself.

use std::{
    collections::HashSet,
    rc::Rc,
    sync::mpsc::{self, RecvTimeoutError, Sender},
    thread,
    time::Duration,
};

use scute_hal::{
    Clock,
    edges::{self, Detector, Edges},
    pins::{Edge, I2c, PinError, PinEvent, Pins, Pull, Spi},
};

use crate::Terminal;

/// The pins that are high. It flags none, so each change is found by looking at the levels.
#[derive(Default)]
struct Levels(HashSet<u8>);

impl Detector for Levels {
    fn enable(&mut self, _: u32) {}

    fn flags(&mut self) -> u32 {
        0
    }

    fn clear_flags(&mut self, _: u32) {}

    fn levels(&mut self) -> u32 {
        self.0.iter().filter_map(|&pin| 1u32.checked_shl(pin.into())).sum()
    }
}

pub struct BareHeader {
    levels: Levels,
    /// Made by the first `watch`.
    watcher: Option<Watcher>,
    clock: Rc<dyn Clock>,
    terminal: Terminal,
}

struct Watcher {
    edges: Box<Edges>,
    /// Takes the time from now at which Lisp must be woken, because a pin will have settled.
    alarm: Sender<Duration>,
}

impl Watcher {
    fn new(terminal: Terminal) -> Self {
        let (alarm, settings) = mpsc::channel();
        thread::spawn(move || {
            let mut wait = Duration::MAX;
            loop {
                wait = match settings.recv_timeout(wait) {
                    Ok(wait) => wait,
                    Err(RecvTimeoutError::Disconnected) => return,
                    Err(RecvTimeoutError::Timeout) => {
                        terminal.wake_machine();
                        Duration::MAX
                    }
                };
            }
        });
        Self { edges: Box::new(Edges::empty()), alarm }
    }
}

impl BareHeader {
    pub fn new(clock: Rc<dyn Clock>, terminal: Terminal) -> Self {
        Self { levels: Levels::default(), watcher: None, clock, terminal }
    }

    fn look(&mut self) {
        let Some(Watcher { edges, alarm }) = &mut self.watcher else { return };
        let now = self.clock.microseconds();
        edges.look(&mut self.levels, now);
        if edges.take_news() {
            self.terminal.wake_machine();
        }
        if let Some(time) = edges.next_look() {
            alarm
                .send(Duration::from_micros(time - now))
                .expect("the alarm lasts as long as we do");
        }
    }
}

impl Pins for BareHeader {
    fn make_input(&mut self, pin: u8, pull: Pull) -> Result<(), PinError> {
        self.write(pin, pull == Pull::Up)
    }

    fn write(&mut self, pin: u8, high: bool) -> Result<(), PinError> {
        _ = if high { self.levels.0.insert(pin) } else { self.levels.0.remove(&pin) };
        self.look();
        Ok(())
    }

    fn read(&mut self, pin: u8) -> Result<bool, PinError> {
        Ok(self.levels.0.contains(&pin))
    }

    fn watch(&mut self, pin: u8, edge: Edge, debounce_microseconds: u64) -> Result<(), PinError> {
        if pin >= edges::PINS {
            return Err(PinError::Refused(pin, "is not on the header"));
        }
        let watcher = self.watcher.get_or_insert_with(|| Watcher::new(self.terminal.clone()));
        watcher.edges.watch(&mut self.levels, pin, edge, debounce_microseconds);
        Ok(())
    }

    fn unwatch(&mut self, pin: u8) {
        if let Some(watcher) = &mut self.watcher {
            watcher.edges.unwatch(&mut self.levels, pin);
        }
    }

    fn take_edge(&mut self) -> Option<PinEvent> {
        self.look();
        self.watcher.as_mut()?.edges.take()
    }

    fn take_lost_edges(&mut self) -> usize {
        self.watcher.as_mut().map_or(0, |watcher| watcher.edges.take_lost())
    }

    fn pwm(&mut self, pin: u8, duty: f64, _hertz: u32) -> Result<(), PinError> {
        self.write(pin, duty >= 0.5)
    }

    fn i2c(&mut self, device: I2c, _: &[u8], _: &mut [u8]) -> Result<(), PinError> {
        Err(PinError::NoI2cAnswer(device.address))
    }

    fn spi(&mut self, _: Spi, bytes: &mut [u8]) -> Result<(), PinError> {
        bytes.fill(0);
        Ok(())
    }
}
