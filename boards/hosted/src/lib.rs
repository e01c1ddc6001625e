//! A board on the desktop, for quick tests and for trying Scute without an emulator.
//!
//! [`Desktop::run`] is the whole life of one machine. The test keeps clones of the terminal, the
//! screen and the card, and looks at them afterwards.

#![forbid(unsafe_code)]

mod card;
mod clock;
mod input;
mod pins;
mod screen;
mod terminal;
pub mod wiring;

use std::{
    hash::{BuildHasher, RandomState},
    hint::black_box,
    panic,
    rc::Rc,
    thread,
};

use scute_hal::{BadAddress, BlockDevice, Board, Bus, Clock, Memory, Power, Random, Screen, Width};

pub use card::{FileCard, MemoryCard};
pub use screen::MemoryScreen;
pub use terminal::Terminal;

const STACK_BYTES: usize = 128 << 20;
/// Allows for the part of a new thread's stack that is already in use.
const STACK_SLACK: usize = 1 << 20;

pub struct Desktop {
    pub terminal: Terminal,
    pub screen: Option<MemoryScreen>,
    pub card: Option<Box<dyn BlockDevice + Send>>,
    pub ethernet: Box<dyn scute_hal::ethernet::Ethernet + Send>,
    /// Takes the place of the real time, for a test that must not depend on it.
    pub clock: Option<Box<dyn Clock + Send>>,
    /// What is plugged into the header.
    pub wiring: wiring::Wiring,
    /// This much address space is never given back, but only the part in use takes up RAM.
    pub heap_bytes: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Halted(i32),
    Rebooted,
}

impl Desktop {
    /// A machine with no screen and no card.
    pub fn new(terminal: &Terminal) -> Self {
        Self {
            terminal: terminal.clone(),
            screen: None,
            card: None,
            ethernet: Box::new(scute_hal::ethernet::Ports::new()),
            clock: None,
            wiring: Default::default(),
            heap_bytes: 512 << 20,
        }
    }

    /// Hands the board to `kernel`, on a thread with a big stack, and waits for the power to go.
    pub fn run(self, kernel: fn(Board) -> !) -> Ending {
        let machine =
            thread::Builder::new().stack_size(STACK_BYTES + STACK_SLACK).spawn(move || {
                let stack_end = black_box(&raw const self).addr();
                kernel(self.into_board(stack_end))
            });
        let Err(cause) = machine.expect("cannot start the machine's thread").join();
        *cause.downcast().unwrap_or_else(|real_panic| panic::resume_unwind(real_panic))
    }

    fn into_board(self, stack_end: usize) -> Board {
        let heap = Box::leak(Box::new_uninit_slice(self.heap_bytes));
        let clock: Rc<dyn Clock> = match self.clock {
            Some(clock) => Rc::<dyn Clock + Send>::from(clock),
            None => Rc::new(clock::DesktopClock::new(self.terminal.clone())),
        };
        Board {
            name: "the desktop",
            memory: Memory { heap, stack: stack_end - STACK_BYTES..stack_end, paging: None },
            working_space: Default::default,
            attention: self.terminal.attention(),
            sampler: Box::leak(Box::new(scute_hal::Sampler::new(|| ()))),
            clock: Box::new(clock::Shared(Rc::clone(&clock))),
            pins: Box::new(pins::Header::new(self.wiring, clock, self.terminal.clone())),
            serial: Box::new(self.terminal),
            inputs: Box::new(input::Unplugged::default()),
            drivers: Box::new(input::Unplugged::default()),
            screen: self.screen.map(|screen| Box::new(screen) as Box<dyn Screen>),
            speakers: Box::new(scute_hal::sound::Mute),
            card: self.card.map(|card| card as Box<dyn BlockDevice>),
            ethernet: self.ethernet,
            power: Box::new(Process),
            random: Box::new(Process),
            bus: Box::new(Process),
        }
    }
}

/// The devices that have no state.
struct Process;

/// The power goes by unwinding the machine's thread.
impl Power for Process {
    fn halt(&self, status: i32) -> ! {
        panic::resume_unwind(Box::new(Ending::Halted(status)))
    }

    fn reboot(&self) -> ! {
        panic::resume_unwind(Box::new(Ending::Rebooted))
    }
}

impl Random for Process {
    fn next(&mut self) -> Option<u64> {
        Some(RandomState::new().hash_one(()))
    }
}

/// A process has no addresses that are the user's to touch.
impl Bus for Process {
    fn read(&mut self, _: u64, _: Width) -> Result<u64, BadAddress> {
        Err(BadAddress)
    }

    fn write(&mut self, _: u64, _: Width, _: u64) -> Result<(), BadAddress> {
        Err(BadAddress)
    }
}
