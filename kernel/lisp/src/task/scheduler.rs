//! Whose turn it is.
//!
//! A task that the clock or a device wakes is *urgent*, and takes over at the next safe point. The
//! others that are *ready* go round, for a slice of time each. With only one task there are no
//! slices, and with none to run the board idles.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::{boxed::Box, vec::Vec};

use scute_heap::{Heap, Root, StrandId};

use super::Task;
use super::interruption::Request;
use crate::Lisp;
use crate::data::task_objects::TaskObject;

/// In microseconds, as are all times here.
const SLICE: u64 = 5_000;
/// Urgent tasks may keep the others from running for this long.
const PATIENCE: u64 = 50_000;
pub(super) const NEVER: u64 = u64::MAX;

/// There is one for each strand.
pub(super) struct Seat {
    /// The task's object, or nil if the strand has ended.
    pub object: Root,
    /// Unless it is running or has ended.
    pub task: Option<Box<Task>>,
    pub is_waiting: bool,
    pub is_listening: bool,
    pub request: Option<Request>,
}

#[derive(Default)]
pub(crate) struct Scheduler {
    pub(super) seats: Vec<Seat>,
    /// The tasks that have not ended.
    pub(super) living: usize,
    pub(super) started: usize,
    urgent: VecDeque<StrandId>,
    pub(super) ready: VecDeque<StrandId>,
    pub(super) sleepers: BTreeSet<(u64, StrandId)>,
    /// Those that wait for a device, and so wake whenever anything may have happened.
    pub(super) listeners: Vec<StrandId>,
    /// Those that wait for a device too, but stay asleep until their condition holds.
    pub(super) watchers: Vec<(StrandId, Box<dyn Fn() -> bool>)>,
    /// Those that want the console, which is the first one's, or else the prompt's.
    pub(super) claims: VecDeque<StrandId>,
    slice_ends: u64,
    is_slice_over: bool,
    /// Whether the running task came as an urgent one, in the middle of another's slice.
    has_cut_in: bool,
    /// Since when urgent tasks have been going before some that are ready.
    neglected_since: Option<u64>,
    /// When the host will next pull the tripwire for us.
    pub(super) alarm: u64,
    /// How many times Ctrl-C has come in quick succession, and when last.
    pub control_c: Option<(usize, u64)>,
    /// For tests: a slice ends at every so many safe points. Zero for none.
    pub(super) stress_period: usize,
    stress_count: usize,
}

impl Scheduler {
    pub fn has_other_tasks(&self) -> bool {
        self.living > 1
    }

    /// The objects of the tasks that have not ended, the prompt's first.
    pub(super) fn tasks(&self) -> impl Iterator<Item = TaskObject> {
        self.seats.iter().filter_map(|seat| TaskObject::of(seat.object.get()))
    }

    #[inline]
    pub(super) fn wake(&mut self, strand: StrandId) {
        if core::mem::take(&mut self.seats[strand].is_waiting) {
            self.ready.push_back(strand);
        }
    }

    /// It also goes ahead if it is already ready.
    pub(super) fn hurry(&mut self, strand: StrandId) {
        if let Some(position) = self.ready.iter().position(|&other| other == strand) {
            self.ready.remove(position);
            self.urgent.push_back(strand);
        }
        self.wake_urgently(strand);
    }

    fn wake_urgently(&mut self, strand: StrandId) {
        if core::mem::take(&mut self.seats[strand].is_waiting) {
            self.urgent.push_back(strand);
        }
    }

    pub(super) fn wake_listeners(&mut self) {
        while let Some(strand) = self.listeners.pop() {
            self.seats[strand].is_listening = false;
            self.wake_urgently(strand);
        }
    }

    fn wake_watchers(&mut self) {
        for index in 0..self.watchers.len() {
            let (strand, condition) = &self.watchers[index];
            if self.seats[*strand].is_waiting && condition() {
                self.wake_urgently(*strand);
            }
        }
    }

    pub(super) fn is_switch_due(&self) -> bool {
        !self.urgent.is_empty() || self.is_slice_over && !self.ready.is_empty()
    }

    pub(super) fn count_safe_point(&mut self) {
        self.stress_count += 1;
        self.is_slice_over |= self.stress_count.is_multiple_of(self.stress_period);
    }

    fn first_deadline(&self) -> Option<u64> {
        self.sleepers.first().map(|&(deadline, _)| deadline)
    }

    fn heed_clock(&mut self, now: u64) {
        while self.first_deadline().is_some_and(|deadline| deadline <= now) {
            self.sleepers
                .pop_first()
                .into_iter()
                .for_each(|(_, strand)| self.wake_urgently(strand));
        }
        if now >= self.slice_ends {
            self.slice_ends = now + SLICE;
            // One that has cut in must not lose its turn because the other's is over.
            if !core::mem::take(&mut self.has_cut_in) {
                self.is_slice_over = true;
            } else if !self.ready.is_empty() {
                self.ready.rotate_left(1);
            }
        }
        if let Some(&first) = self.ready.front()
            && now - *self.neglected_since.get_or_insert(now) > PATIENCE
        {
            self.neglected_since = None;
            self.hurry(first);
        }
    }

    #[inline]
    fn take_next(&mut self) -> Option<StrandId> {
        self.is_slice_over = false;
        self.has_cut_in = !self.urgent.is_empty();
        self.urgent.pop_front().or_else(|| {
            self.neglected_since = None;
            self.ready.pop_front()
        })
    }
}

impl Lisp {
    /// Follows any pull of the tripwire, and any idling: wakes whoever has something to do.
    pub(super) fn look_around(&mut self) {
        self.reset_tripwire();
        if let Some(interruption) = self.host.take_interruption() {
            self.route(interruption);
        }
        if self.host.errand().is_some() {
            self.request(Heap::FIRST_STRAND, Request::Errand);
        }
        let scheduler = &mut self.scheduler;
        if scheduler.has_other_tasks() || !scheduler.sleepers.is_empty() {
            scheduler.heed_clock(self.host.microseconds());
        }
        scheduler.wake_listeners();
        scheduler.wake_watchers();
        if scheduler.has_other_tasks() {
            let alarm = scheduler.first_deadline().unwrap_or(NEVER).min(scheduler.slice_ends);
            self.set_alarm(alarm);
        }
    }

    pub(super) fn set_alarm(&mut self, time: u64) {
        if core::mem::replace(&mut self.scheduler.alarm, time) != time {
            self.host.nudge_at(time);
        }
    }

    /// Gives way to another task. One whose slice is not over carries on next.
    pub(super) fn give_way(&mut self) {
        let running = self.heap.running_strand();
        if self.scheduler.is_slice_over {
            self.scheduler.ready.push_back(running);
        } else {
            self.scheduler.ready.push_front(running);
        }
        self.run_others();
    }

    /// Returns once the running task has its next turn. Something must be due to give it one.
    #[inline]
    pub(super) fn run_others(&mut self) {
        let next = self.choose_next();
        if next != self.heap.running_strand() {
            let running = self.hand_over(next);
            self.scheduler.seats[self.heap.running_strand()].task = Some(running);
            Heap::switch(self, next);
        }
    }

    #[inline]
    pub(super) fn choose_next(&mut self) -> StrandId {
        self.scheduler.take_next().unwrap_or_else(|| self.idle())
    }

    #[inline(never)]
    fn idle(&mut self) -> StrandId {
        loop {
            if !self.is_tripwire_pulled() {
                self.set_alarm(NEVER);
                self.host.idle(self.scheduler.first_deadline());
            }
            self.look_around();
            if let Some(next) = self.scheduler.take_next() {
                return next;
            }
        }
    }

    /// Makes another task the present one, and returns the one that was. Its strand must run next.
    #[inline]
    pub(super) fn hand_over(&mut self, next: StrandId) -> Box<Task> {
        let next = self.scheduler.seats[next].task.take().expect("a task that is woken is parked");
        let previous = core::mem::replace(&mut self.task, next);
        self.move_tripwire();
        previous
    }
}
