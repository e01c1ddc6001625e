//! One session of SSH, made to behave as the serial cable does.

use alloc::{boxed::Box, rc::Rc};
use core::{
    cell::{Cell, RefCell},
    net::Ipv4Addr,
};

use scute_hal::{Attention, Clock, sieve::Sieve};
use scute_link::Wire;
use scute_net::{Network, limits::SECOND};
use scute_ssh::Session;

use super::line::Line;

/// A writer that is further ahead than this waits, as it does for the cable.
const BACKLOG: usize = 16 << 10;
/// No task runs meanwhile, so a caller who takes nothing for this long is dropped.
const PATIENCE: u64 = 10 * SECOND;
/// How long text waits for more to go with it, unless the machine has nothing else to do.
const GATHERING_TIME: u64 = 5_000;

/// What all visits use.
#[derive(Clone)]
pub struct Surroundings {
    pub line: Line,
    pub network: Network,
    /// Its nudges must be SSH's own.
    pub clock: Rc<dyn Clock>,
    pub attention: &'static Attention,
}

pub struct Visit {
    session: RefCell<Session>,
    sieve: RefCell<Sieve>,
    /// Whether something has been written since the session's last turn.
    has_news: Cell<bool>,
    around: Surroundings,
}

impl Visit {
    pub fn new(session: Session, around: Surroundings) -> Rc<Self> {
        let sieve = RefCell::new(Sieve::empty());
        Rc::new(Self { session: RefCell::new(session), sieve, has_news: false.into(), around })
    }

    pub fn peer(&self) -> Ipv4Addr {
        self.session.borrow().peer()
    }

    pub fn is_open(&self) -> bool {
        self.session.borrow().is_open()
    }

    pub fn has_work(&self) -> bool {
        self.has_news.get() || self.session.borrow().has_work()
    }

    pub fn wire(self: &Rc<Self>) -> Box<dyn Wire> {
        Box::new(Messages(Rc::clone(self)))
    }

    /// Sends what has been written, and sorts what has come into keys and messages.
    pub fn take_turn(&self) {
        let Surroundings { line, attention, .. } = &self.around;
        let has_console = line.holder().is_some_and(|holder| core::ptr::eq(&*holder, self));
        let mut session = self.session.borrow_mut();
        self.has_news.set(false);
        session.take_turn();
        for byte in session.take_received() {
            // TCP loses nothing, so a pause does not cut a message short: time stands still.
            let key = self.sieve.borrow_mut().sort(byte, 0, attention);
            key.filter(|_| has_console).into_iter().for_each(|key| line.type_key(key));
        }
    }

    pub fn write(&self, bytes: &[u8]) {
        let clock = &self.around.clock;
        if !self.has_news.replace(true) {
            clock.nudge_at(clock.microseconds() + GATHERING_TIME);
        }
        for part in bytes.chunks(BACKLOG) {
            self.session.borrow_mut().write(part);
            self.await_backlog(BACKLOG);
        }
    }

    /// Hangs up at once. `last_words` are lost if the caller is far behind.
    pub fn end(&self, last_words: &str) {
        let mut session = self.session.borrow_mut();
        session.write(last_words.as_bytes());
        session.take_turn();
        session.close();
    }

    /// Waits until no more than `most` bytes are unsent.
    pub fn await_backlog(&self, most: usize) {
        let backlog = || self.session.borrow().backlog();
        if backlog() <= most {
            return;
        }
        let Surroundings { network, clock, attention, .. } = &self.around;
        let deadline = clock.microseconds() + PATIENCE;
        loop {
            network.poll();
            self.take_turn();
            if backlog() <= most {
                break;
            } else if clock.microseconds() >= deadline {
                break self.session.borrow_mut().close();
            } else if !self.has_work() {
                clock.idle(Some(network.next_poll().map_or(deadline, |due| due.min(deadline))));
            }
        }
        // Others may be waiting for what has come meanwhile.
        attention.nudge();
    }
}

struct Messages(Rc<Visit>);

impl Wire for Messages {
    fn read(&mut self) -> Option<u8> {
        self.0.sieve.borrow_mut().pop()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }
}
