//! Waiting, during which other tasks run. Any wait fails on Ctrl-C or `kill`.

use alloc::boxed::Box;

use scute_heap::Value;

use super::interruption::{Moment, Request};
use super::scheduler::NEVER;
use crate::Lisp;
use crate::base::error::Outcome;
use crate::data::task_objects::{Status, Waiters};

impl Lisp {
    /// Returns when the task is woken, which may be for no reason.
    pub(super) fn wait(
        &mut self,
        status: Status,
        among: Option<Waiters>,
        deadline: Option<u64>,
    ) -> Outcome<()> {
        let strand = self.heap.running_strand();
        let object = self.task.object;
        let moment = if status == Status::Listening { Moment::Reading } else { Moment::Safe };
        let request = self.scheduler.seats[strand].request;
        let must_keep = |request| {
            request == Request::Break && moment == Moment::Reading && !self.has_terminal()
        };
        if request.is_none_or(must_keep) {
            let deadline = deadline.filter(|&deadline| deadline != NEVER);
            among.inspect(|waiters| waiters.add(object));
            deadline.inspect(|&deadline| self.set_wake_up(deadline));
            self.scheduler.seats[strand].is_waiting = true;
            object.set_status(if self.task.stops.is_empty() { status } else { Status::Debugging });
            self.run_others();
            object.set_status(Status::Running);
            among.inspect(|waiters| waiters.remove(object));
            deadline.inspect(|&deadline| _ = self.scheduler.sleepers.remove(&(deadline, strand)));
        }
        self.obey_request(moment)
    }

    #[inline(never)]
    fn set_wake_up(&mut self, deadline: u64) {
        self.scheduler.sleepers.insert((deadline, self.heap.running_strand()));
        if deadline < self.scheduler.alarm && self.scheduler.has_other_tasks() {
            self.set_alarm(deadline);
        }
    }

    /// Lets every task that is ready have a turn.
    pub fn yield_turn(&mut self) -> Outcome<()> {
        self.scheduler.ready.push_back(self.heap.running_strand());
        self.run_others();
        self.obey_request(Moment::Safe)
    }

    pub fn sleep_until(&mut self, microseconds: u64) -> Outcome<()> {
        if self.has_passed(microseconds) {
            return self.yield_turn();
        }
        while !self.has_passed(microseconds) {
            self.wait(Status::Sleeping, None, Some(microseconds))?;
        }
        Ok(())
    }

    /// Returns once the clock reaches `deadline`, or some device may have something new.
    pub fn wait_for_device(&mut self, deadline: Option<u64>) -> Outcome<()> {
        self.listen(Status::Listening, deadline)
    }

    /// Likewise, but the console has no part in it, so the debugger may open meanwhile.
    pub fn wait_for_pin(&mut self) -> Outcome<()> {
        self.wait_for_pin_until(None)
    }

    pub fn wait_for_pin_until(&mut self, deadline: Option<u64>) -> Outcome<()> {
        self.listen(Status::Watching, deadline)
    }

    /// Returns once the clock reaches `deadline` or `condition` holds, or else for no reason. The
    /// condition is tested after each [`crate::host::Host::take_interruption`], whichever task is
    /// running, so that many tasks can wait for a busy device and cost little.
    pub fn wait_for_network(
        &mut self,
        deadline: Option<u64>,
        condition: impl Fn() -> bool + 'static,
    ) -> Outcome<()> {
        let strand = self.heap.running_strand();
        self.scheduler.watchers.push((strand, Box::new(condition)));
        let outcome = self.wait(Status::Networking, None, deadline);
        self.scheduler.watchers.retain(|&(other, _)| other != strand);
        outcome
    }

    fn listen(&mut self, status: Status, deadline: Option<u64>) -> Outcome<()> {
        let strand = self.heap.running_strand();
        if !core::mem::replace(&mut self.scheduler.seats[strand].is_listening, true) {
            self.scheduler.listeners.push(strand);
        }
        self.wait(status, None, deadline)
    }

    pub(super) fn has_passed(&self, microseconds: u64) -> bool {
        self.host.microseconds() >= microseconds
    }

    /// The time on the clock so many milliseconds from now.
    pub fn deadline_after(&mut self, milliseconds: Value) -> Outcome<u64> {
        let microseconds = (self.number(milliseconds)? * 1000.0) as u64;
        Ok(self.host.microseconds().saturating_add(microseconds))
    }
}
