//! The console: text out to every terminal, and keys in.
//!
//! 1. Nothing here echoes. Input shows when an editor reads it, not when it arrives, so a paste
//!    looks like a conversation.
//! 2. Every wait goes through the [`Waiter`], and nothing is borrowed meanwhile. So whatever runs
//!    during a wait may use the console, the display and the card.
//! 3. Keys go to one reader at a time, who has the *turn*.
//! 4. Text that is written while an editor has the turn never spoils what it shows. See `output`.

mod footprint;
mod held;
mod input;
mod output;
mod repeats;
mod service;
mod turn;
mod waiter;
mod watch;

use alloc::{boxed::Box, rc::Rc};
use core::cell::RefCell;

use scute_hal::{Attention, Clock, Serial, input::KeyName};

use crate::terminal::{Terminal, keys::Key};
use input::Input;
use output::Piece;
pub(crate) use {
    footprint::{Footprint, erasure},
    input::Event,
    output::{Output, Reader},
    turn::Turn,
};
pub use {
    service::{Call, Service},
    waiter::{Idler, Interruption, Waiter},
};

/// A handle: all its clones are the same console.
#[derive(Clone)]
pub struct Console(Rc<Shared>);

struct Shared {
    input: RefCell<Input>,
    output: RefCell<Output>,
    waiter: RefCell<Rc<dyn Waiter>>,
    service: Rc<dyn Service>,
    greeting: &'static str,
    clock: Rc<dyn Clock>,
    attention: &'static Attention,
}

impl Console {
    /// `screen` is the text on the monitor, if there is one. The waiter is an [`Idler`].
    pub fn new(
        serial: Box<dyn Serial>,
        screen: Option<Box<dyn Terminal>>,
        clock: Rc<dyn Clock>,
        attention: &'static Attention,
        service: Rc<dyn Service>,
    ) -> Self {
        Self(Rc::new(Shared {
            input: RefCell::default(),
            output: RefCell::new(Output::new(serial, screen)),
            waiter: RefCell::new(Rc::new(Idler::new(Rc::clone(&clock), attention))),
            greeting: service.greeting(),
            service,
            clock,
            attention,
        }))
    }

    pub fn set_waiter(&self, waiter: Rc<dyn Waiter>) {
        self.0.waiter.replace(waiter);
    }

    /// Lines end in `\n`. It never waits.
    pub fn write(&self, text: &str) {
        self.offer(Piece::Text, text);
    }

    /// Only to the terminals that obey it. It keeps its place among the text.
    pub fn write_escape(&self, sequence: &str) {
        self.offer(Piece::Escape, sequence);
    }

    /// For a program. `None` if no key has been pressed, or if the keys are another reader's.
    pub fn poll_key(&self) -> Result<Option<Key>, Interruption> {
        Turn::take_if_free(self, Reader::Program).map_or(Ok(None), |turn| turn.poll_key())
    }

    /// For a program. `None` if the clock reaches `deadline` first, or input ends.
    pub fn wait_for_key(&self, deadline: Option<u64>) -> Result<Option<KeyName>, Interruption> {
        let turn = Turn::take(self, Reader::Program)?;
        loop {
            let is_late = deadline.is_some_and(|deadline| self.now() >= deadline);
            match turn.poll_key()?.map(Key::name) {
                Some(Some(name)) => return Ok(Some(name)),
                Some(None) => {}
                None if is_late || turn.has_ended() => return Ok(None),
                None => self.wait(deadline)?,
            }
        }
    }

    /// A guess, as `watch` explains. No key is down while the keys are another reader's.
    pub fn seems_down(&self, key: KeyName) -> bool {
        Turn::take_if_free(self, Reader::Program).is_some_and(|turn| turn.seems_down(key))
    }

    /// Whatever is on the serial line now may not be the terminal that was there.
    pub fn forget_terminal(&self) {
        self.0.output.borrow_mut().serial.forget();
    }

    /// What is on the serial line now has said that it is a terminal. It is plain until it answers.
    pub fn greet_terminal(&self) {
        self.0.output.borrow_mut().serial.greet();
    }

    /// Says, once, why attention was raised.
    pub fn take_interruption(&self) -> Option<Interruption> {
        Interruption::take(self.0.attention).inspect(|&interruption| self.heed(interruption))
    }

    pub fn sleep_until(&self, microseconds: u64) -> Result<(), Interruption> {
        while self.now() < microseconds {
            self.wait(Some(microseconds))?;
        }
        Ok(())
    }

    fn offer(&self, piece: Piece, text: &str) {
        let mut output = self.0.output.borrow_mut();
        if !output.is_guarded() {
            return output.put_piece(piece, text);
        }
        let concerns_the_editor = output.put_or_hold(piece, text, self.now());
        drop(output);
        if concerns_the_editor {
            self.waiter().wake();
        }
    }

    /// The one place where the console waits. It may return early, for no reason.
    fn wait(&self, deadline: Option<u64>) -> Result<(), Interruption> {
        let next_drawing = self.0.output.borrow_mut().catch_up();
        let next_chore = self.0.service.tend(self.now());
        let deadline = [deadline, next_drawing, next_chore].into_iter().flatten().min();
        self.waiter().wait(deadline).inspect_err(|&interruption| self.heed(interruption))
    }

    fn heed(&self, interruption: Interruption) {
        if interruption.has_discarded_input() {
            self.0.input.borrow_mut().discard();
        }
    }

    fn waiter(&self) -> Rc<dyn Waiter> {
        Rc::clone(&self.0.waiter.borrow())
    }

    fn now(&self) -> u64 {
        self.0.clock.microseconds()
    }
}
