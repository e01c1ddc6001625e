//! A header, so that programs which use pins can run, with whatever models a test has wired to it.
//! Its only edges are those that a program makes itself.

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
    pins::{Edge, I2c, PinError, PinEvent, Pins, Pull, Spi, Started, Step, Transfer},
    serial_port::SerialPort,
};

use crate::{
    Terminal,
    wiring::{Drive, Wiring},
};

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

pub struct Header {
    wiring: Wiring,
    levels: Levels,
    /// The time that the models see. A waveform moves it on exactly, and takes no real time.
    waveform_microseconds: u64,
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

impl Header {
    pub fn new(wiring: Wiring, clock: Rc<dyn Clock>, terminal: Terminal) -> Self {
        let levels = Levels::default();
        Self { wiring, levels, waveform_microseconds: 0, watcher: None, clock, terminal }
    }

    fn now(&self) -> u64 {
        self.clock.microseconds().saturating_add(self.waveform_microseconds)
    }

    fn set(&mut self, pin: u8, drive: Drive, high: bool, now: u64) {
        _ = if high { self.levels.0.insert(pin) } else { self.levels.0.remove(&pin) };
        self.wiring.drive(pin, drive, now);
        self.look();
    }

    fn level(&mut self, pin: u8, now: u64) -> bool {
        self.levels.0.contains(&pin) && !self.wiring.pulls_low(pin, now)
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

impl Pins for Header {
    fn make_input(&mut self, pin: u8, pull: Pull) -> Result<(), PinError> {
        self.set(pin, Drive::Released, pull == Pull::Up, self.now());
        Ok(())
    }

    fn write(&mut self, pin: u8, high: bool) -> Result<(), PinError> {
        self.perform(pin, &[Step::Drive(high)]).map(drop)
    }

    fn read(&mut self, pin: u8) -> Result<bool, PinError> {
        self.perform(pin, &[Step::Sample])
    }

    /// A pin that is released goes high, as if it had a resistor.
    fn perform(&mut self, pin: u8, steps: &[Step]) -> Result<bool, PinError> {
        let mut now = self.now();
        let mut sample = false;
        for &step in steps {
            match step {
                Step::Drive(true) => self.set(pin, Drive::High, true, now),
                Step::Drive(false) => self.set(pin, Drive::Low, false, now),
                Step::Release => self.set(pin, Drive::Released, true, now),
                Step::Sample => sample = self.level(pin, now),
                Step::Exactly(time) | Step::AtLeast(time) => {
                    now = now.saturating_add(time.into());
                    self.waveform_microseconds += u64::from(time);
                }
            }
        }
        Ok(sample)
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

    fn i2c(&mut self, device: I2c, send: Vec<u8>, count: usize) -> Started {
        let received = self.wiring.i2c_transfer(device.address, &send, count, self.now());
        Ok(Box::new(Finished(received.ok_or(PinError::NoI2cAnswer(device.address))?)))
    }

    fn spi(&mut self, device: Spi, mut bytes: Vec<u8>) -> Started {
        self.wiring.spi_transfer(device, &mut bytes);
        Ok(Box::new(Finished(bytes)))
    }

    fn open_serial(&mut self, pin: u8, _baud: u32) -> Result<Box<dyn SerialPort>, PinError> {
        Err(PinError::Refused(pin, "has no serial port on the desktop"))
    }
}

struct Finished(Vec<u8>);

impl Transfer for Finished {
    fn take_turn(&mut self) -> Result<Option<Vec<u8>>, PinError> {
        Ok(Some(std::mem::take(&mut self.0)))
    }
}
