//! Jobs: work that another computer has asked for, and may call off.
//!
//! A job is a number. A task is in it while inside [`Lisp::as_job`], and so are the tasks that it
//! starts meanwhile, and theirs. Even the prompt's task can thus be told to drop what it is doing.

use alloc::vec::Vec;

use super::interruption::{Moment, Request};
use crate::Lisp;
use crate::base::error::{Origin, Outcome, Unwind};
use crate::data::task_objects::TaskObject;

impl Lisp {
    /// The running task's, or zero.
    pub fn job(&self) -> usize {
        self.task.job
    }

    /// `None` if the job was ended first.
    pub fn as_job<T>(
        &mut self,
        job: usize,
        body: impl FnOnce(&mut Lisp) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let outside = core::mem::replace(&mut self.task.job, job);
        let outcome = self.scoped(body).map_err(|unwind| self.settle(unwind));
        self.task.job = outside;
        let was_ended = core::mem::take(&mut self.task.was_told_to_end);
        let strand = self.heap.running_strand();
        self.scheduler.seats[strand].request.take_if(|request| *request >= Request::Kill);
        match outcome {
            Err(Unwind::Error) if was_ended && self.is_being_killed() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Tells all its tasks to end. Telling them again makes them skip their cleanups.
    pub fn end_job(&mut self, job: usize) {
        debug_assert!(job != 0);
        let is_in_job = |object: &TaskObject| {
            let parked = object.strand().map(|strand| self.scheduler.seats[strand].task.as_ref());
            parked.is_some_and(|parked| parked.unwrap_or(&self.task).job == job)
        };
        let tasks: Vec<TaskObject> = self.scheduler.tasks().filter(is_in_job).collect();
        tasks.into_iter().for_each(|task| self.ask_to_end(task, false));
    }

    /// Ends a job as switching off would, with no cleanups. It fails if the running task is in it.
    pub fn stop_job(&mut self, job: usize) -> Outcome<()> {
        self.end_job(job);
        self.end_job(job);
        self.obey_request(Moment::Midway)
    }

    pub(crate) fn is_being_killed(&self) -> bool {
        matches!(self.failure().origin, Origin::Kill | Origin::Escape)
    }

    /// For an errand, whose tasks are no part of the job that it happens to have interrupted.
    pub fn outside_job<T>(&mut self, body: impl FnOnce(&mut Lisp) -> T) -> T {
        let job = core::mem::take(&mut self.task.job);
        let result = body(self);
        self.task.job = job;
        result
    }
}
