//! The command ring, on which there is one command at a time (section 4.6).

use core::cell::{Cell, RefCell};

use super::{
    memory::Pool,
    registers::{COMMAND_RING, DOORBELL, Registers, doorbell},
    ring::Ring,
    trb::{Control, Outcome, Trb},
};
use crate::{Error, MILLISECOND, Result, Timer};

/// Only one command waits for a device, which must take its address within 50 ms.
const PATIENCE: u64 = 1000 * MILLISECOND;
/// Section 4.6.1.2.
const ABORT_PATIENCE: u64 = 5000 * MILLISECOND;

pub struct Commands {
    registers: Registers,
    timer: Timer,
    ring: RefCell<Ring>,
    answer: Cell<Option<Trb>>,
    is_broken: Cell<bool>,
}

impl Commands {
    /// The controller must be halted.
    pub fn new(registers: Registers, timer: Timer, pool: &Pool) -> Result<Self> {
        let ring = Ring::new(pool)?;
        registers.set_address(COMMAND_RING, ring.end(), 0);
        Ok(Self {
            registers,
            timer,
            ring: ring.into(),
            answer: None.into(),
            is_broken: false.into(),
        })
    }

    /// Returns the event that answers it.
    pub async fn run(&self, control: Control, parameter: u64) -> Result<Trb> {
        self.health()?;
        self.answer.set(None);
        let address = self.ring.borrow_mut().push(&[Trb::new(control, parameter, 0)])[0];
        self.registers.set(doorbell(0), DOORBELL::ENDPOINT.val(0));

        let answer = || self.timer.until(|| self.answer.get().filter(|it| it.parameter == address));
        let event = match self.timer.within(PATIENCE, answer()).await {
            Ok(event) => event,
            Err(_) => {
                let event = self.timer.within(ABORT_PATIENCE, self.abort(answer())).await;
                event.flatten().inspect_err(|_| self.give_up())?
            }
        };
        match event.outcome() {
            Outcome::Success => Ok(event),
            Outcome::NoRoom => Err(Error::Unusable("the controller has no room for it")),
            Outcome::NoBandwidth => Err(Error::Unusable("other devices leave it too little time")),
            _ => Err(Error::Failed),
        }
    }

    /// Without this, a device that never takes its address would hold up all others for ever.
    async fn abort(&self, answer: impl Future<Output = Trb>) -> Result<Trb> {
        // The ring may stop between the two halves, and then the address counts, so it is a true one.
        let end = self.ring.borrow().end();
        self.registers.set_address(COMMAND_RING, end, COMMAND_RING::ABORT::SET.value);
        let event = answer.await;
        let has_stopped = || !self.registers.get(COMMAND_RING).is_set(COMMAND_RING::RUNNING);
        self.timer.watch(ABORT_PATIENCE, has_stopped).await?;
        Ok(event)
    }

    pub fn on_event(&self, event: Trb) {
        // That event names the next entry, and would pass for the answer to the next command.
        if event.outcome() != Outcome::Stopped {
            self.answer.set(Some(event));
        }
    }

    /// For when there is no knowing what memory the controller may yet use.
    pub fn give_up(&self) {
        self.is_broken.set(true);
    }

    pub fn health(&self) -> Result<()> {
        if self.is_broken.get() { Err(Error::Failed) } else { Ok(()) }
    }
}
