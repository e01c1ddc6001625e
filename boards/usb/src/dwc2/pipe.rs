//! An endpoint's queue of transfers, and the job that works through it.

use alloc::{boxed::Box, collections::VecDeque, rc::Rc, vec::Vec};
use core::{
    cell::RefCell,
    task::{Context, Waker},
};

use super::{
    controller::Controller,
    exchange::{Target, Toggle},
    isochronous::Pace,
};
use crate::{
    Error, Job, MILLISECOND, Result,
    descriptor::Kind,
    host::{LONGEST_QUEUE, LONGEST_TRANSFER, Pipe, Transfer},
};

#[derive(Default)]
struct Queue {
    waiting: VecDeque<Transfer>,
    ended: VecDeque<Result<Vec<u8>>>,
}

/// Dropping it drops its transfers.
pub struct OpenPipe {
    target: Target,
    queue: Rc<RefCell<Queue>>,
    /// How many transfers have been submitted and not collected.
    outstanding: usize,
    job: Job<'static, ()>,
}

impl OpenPipe {
    pub fn new(controller: Rc<Controller>, target: Target) -> Self {
        let queue = Rc::default();
        let job = Box::pin(work_through(Rc::clone(&queue), controller, target));
        Self { target, queue, outstanding: 0, job }
    }

    pub fn name(&self) -> Pipe {
        Pipe { device: self.target.device, endpoint: self.target.endpoint.address }
    }

    pub fn target(&self) -> Target {
        self.target
    }

    pub fn submit(&mut self, transfer: Transfer) -> Result<()> {
        let endpoint = self.target.endpoint;
        let is_control = endpoint.kind == Kind::Control;
        let (length, suits_endpoint) = match &transfer {
            Transfer::Ask(_, length) => (*length, is_control),
            Transfer::Tell(_, data) => (data.len(), is_control),
            Transfer::In(length) => (*length, endpoint.is_inward()),
            Transfer::Out(data) => (data.len(), !is_control && !endpoint.is_inward()),
        };
        if !suits_endpoint || length > LONGEST_TRANSFER || self.outstanding == LONGEST_QUEUE {
            return Err(Error::Failed);
        }
        self.queue.borrow_mut().waiting.push_back(transfer);
        self.outstanding += 1;
        // Others may be under way, in which case the job has already had its turn in this step.
        if self.outstanding == self.queue.borrow().ended.len() + 1 {
            self.work();
        }
        Ok(())
    }

    pub fn collect(&mut self) -> Option<Result<Vec<u8>>> {
        self.queue.borrow_mut().ended.pop_front().inspect(|_| self.outstanding -= 1)
    }

    pub fn work(&mut self) {
        if self.outstanding > 0 {
            // The job never ends.
            let _ = self.job.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        }
    }
}

async fn work_through(queue: Rc<RefCell<Queue>>, controller: Rc<Controller>, target: Target) {
    let timer = &controller.timer;
    let mut toggle = Toggle::Data0;
    let mut pace = Pace::default();
    let mut last_report = Vec::new();
    loop {
        let transfer = timer.until(|| queue.borrow_mut().waiting.pop_front()).await;
        let result = match &transfer {
            _ if target.endpoint.kind == Kind::Isochronous => {
                controller.isochronous(&target, &mut pace, &transfer).await
            }
            Transfer::Ask(request, length) => controller.ask(&target, *request, *length).await,
            Transfer::Tell(request, data) => {
                controller.tell(&target, *request, data).await.and(Ok(Vec::new()))
            }
            Transfer::In(length) => controller.receive(&target, &mut toggle, *length).await,
            Transfer::Out(data) => {
                controller.send(&target, &mut toggle, data).await.and(Ok(Vec::new()))
            }
        };
        let is_interrupt = target.endpoint.kind == Kind::Interrupt;
        let news = result.as_ref().ok().filter(|&report| is_interrupt && *report != last_report);
        let has_news = news.map(|report| last_report.clone_from(report)).is_some();
        queue.borrow_mut().ended.push_back(result);

        if has_news {
            // A device that has just had something new to say may have more waiting.
            timer.sleep(MILLISECOND).await;
        } else if is_interrupt {
            controller.await_next_poll(&target).await;
        }
    }
}
