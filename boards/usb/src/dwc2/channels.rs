//! Lending out the channels, and noting when they halt.

use core::cell::Cell;

use tock_registers::{LocalRegisterCopy, fields::FieldValue};

use super::{CHANNELS, controller::Controller, registers::*};
use crate::{Error, MILLISECOND, Result};

/// Bulk transfers can wait for ever, so they may not have these last channels.
const KEPT_FROM_BULK: usize = 3;
const HALT_PATIENCE: u64 = 100 * MILLISECOND;

pub type Outcome = LocalRegisterCopy<u32, OUTCOME::Register>;

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Free,
    Working,
    Halted(Outcome),
    /// It was told at this time to halt, and is free once it has.
    Abandoned(u64),
}

#[derive(Default)]
pub struct Channels {
    states: [Cell<State>; CHANNELS],
    is_any_abandoned: Cell<bool>,
    is_any_wanted: Cell<bool>,
}

/// A channel on loan. Dropping it halts any work that it still has.
pub struct Loan<'a> {
    controller: &'a Controller,
    pub number: usize,
}

impl Loan<'_> {
    /// Its other registers must be ready.
    pub fn enable(&self, settings: FieldValue<u32, CHANNEL::Register>) {
        self.controller.channels.states[self.number].set(State::Working);
        self.controller.set(CHANNEL.of(self.number), settings + CHANNEL::ENABLE::SET);
    }

    /// Why it halted, if it has.
    pub fn outcome(&self) -> Option<Outcome> {
        match self.controller.channels.states[self.number].get() {
            State::Halted(outcome) => Some(outcome),
            _ => None,
        }
    }
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        let Self { controller, number } = *self;
        let state = &controller.channels.states[number];
        if let State::Working = state.get() {
            // If it has just halted by itself, a second halt might be taken for the next user's.
            if controller.get(CHANNEL.of(number)).is_set(CHANNEL::ENABLE) {
                controller.change(CHANNEL.of(number), CHANNEL::DISABLE::SET);
            }
            state.set(State::Abandoned(controller.timer.now()));
            controller.channels.is_any_abandoned.set(true);
            controller.timer.wake_at(controller.timer.now() + HALT_PATIENCE);
        } else {
            state.set(State::Free);
            if controller.channels.is_any_wanted.take() {
                controller.timer.wake_now();
            }
        }
    }
}

impl Controller {
    pub fn reset_channels(&self) {
        for (number, state) in self.channels.states.iter().enumerate() {
            self.set(OUTCOME.of(number), u32::MAX);
            self.set(OUTCOME_MASK.of(number), OUTCOME::HALTED::SET);
            state.set(State::Free);
        }
    }

    pub fn note_halted_channels(&self) {
        let halted = self.get(HALTED_CHANNELS).get();
        for number in (0..CHANNELS).filter(|number| halted >> number & 1 == 1) {
            let outcome = self.get(OUTCOME.of(number));
            self.set(OUTCOME.of(number), u32::MAX);
            self.channels.states[number].update(|state| match state {
                State::Working => State::Halted(outcome),
                State::Abandoned(_) => State::Free,
                state => state,
            });
        }
    }

    /// Fails if one will not halt.
    pub fn check_abandoned_channels(&self) -> Result<()> {
        if self.channels.is_any_abandoned.take() {
            for state in &self.channels.states {
                if let State::Abandoned(time) = state.get() {
                    if self.timer.now() >= time + HALT_PATIENCE {
                        return Err(Error::Failed);
                    }
                    self.channels.is_any_abandoned.set(true);
                    self.timer.wake_at(time + HALT_PATIENCE);
                }
            }
        }
        Ok(())
    }

    pub fn lend(&self, is_for_long: bool) -> Option<Loan<'_>> {
        let usable = if is_for_long { CHANNELS - KEPT_FROM_BULK } else { CHANNELS };
        let states = &self.channels.states[..usable];
        let number = states.iter().rposition(|state| matches!(state.get(), State::Free));
        self.channels.is_any_wanted.update(|is_wanted| is_wanted || number.is_none());
        number.map(|number| Loan { controller: self, number })
    }
}
