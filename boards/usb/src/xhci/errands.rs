//! Jobs that are done one at a time, and to the end, whether or not anybody still waits for them.

use alloc::{boxed::Box, collections::VecDeque, rc::Rc};
use core::{
    cell::{Cell, RefCell},
    task::{Context, Waker},
};

use crate::{Error, Job, Result, Timer};

pub struct Errands {
    timer: Timer,
    /// The first is under way.
    queue: RefCell<VecDeque<Job<'static, ()>>>,
}

impl Errands {
    pub fn new(timer: Timer) -> Self {
        Self { timer, queue: RefCell::default() }
    }

    pub fn add(&self, errand: impl Future<Output = ()> + 'static) {
        self.queue.borrow_mut().push_back(Box::pin(errand));
        self.timer.wake_now();
    }

    /// Adds an errand, and waits for its result.
    pub async fn ask<T: 'static>(
        &self,
        errand: impl Future<Output = Result<T>> + 'static,
    ) -> Result<T> {
        let result = Rc::new(Cell::new(None));
        let place = result.clone();
        self.add(async move { place.set(Some(errand.await)) });
        let is_over = || Rc::strong_count(&result) == 1;
        self.timer.until(|| is_over().then(|| result.take().unwrap_or(Err(Error::Failed)))).await
    }

    /// No errand adds another, so the queue can stay borrowed.
    pub fn step(&self) {
        let mut queue = self.queue.borrow_mut();
        while let Some(errand) = queue.front_mut()
            && errand.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_ready()
        {
            queue.pop_front();
        }
    }

    /// Those who wait for a result get an error.
    pub fn abandon(&self) {
        self.queue.take();
    }
}
