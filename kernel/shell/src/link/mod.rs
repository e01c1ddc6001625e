//! Joins the live link to Lisp. There is one link on the serial line, and there may be others.
//!
//! A link is tended whenever the tripwire has been pulled, as it is by each message, so files
//! move whatever Lisp is doing. Runs and SLIME's connections are errands for the prompt's task.

mod channels;
mod runs;

use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::cell::RefCell;

use scute_link::{Errand, Server, Wire};
use scute_lisp::{Lisp, Outcome};

use crate::{files::Files, primitives::machine};

pub use channels::CHANNELS;
use runs::Job;
pub use runs::{run_for_link, stop_run};

/// The Pi's end of a link, on its wire.
pub struct Link {
    server: RefCell<Server>,
    wire: RefCell<Box<dyn Wire>>,
    latest_job: RefCell<Option<Rc<Job>>>,
}

impl Link {
    fn send_news(&self) {
        self.server.borrow_mut().send_news(&mut **self.wire.borrow_mut());
    }
}

pub struct Links {
    files: Files,
    all: Vec<Rc<Link>>,
    /// A run that starts as soon as the prompt has given up reading.
    next_at_prompt: Option<(Rc<Link>, Rc<Job>)>,
    jobs_started: usize,
}

impl Links {
    pub fn new(files: Files, cable: Box<dyn Wire>) -> Self {
        let mut links = Self { files, all: Vec::new(), next_at_prompt: None, jobs_started: 0 };
        links.attach(cable);
        links
    }

    /// Serves a link on `wire`, which must also carry the console's text and keys if it asks for runs.
    pub fn attach(&mut self, wire: Box<dyn Wire>) -> Rc<Link> {
        let link = Rc::new(Link {
            server: RefCell::new(Server::new(self.files.card().cloned())),
            wire: RefCell::new(wire),
            latest_job: RefCell::default(),
        });
        self.all.push(Rc::clone(&link));
        link
    }

    /// For a wire that has gone.
    pub fn detach(&mut self, link: &Rc<Link>) {
        link.server.borrow_mut().hang_up();
        self.all.retain(|other| !Rc::ptr_eq(other, link));
    }

    /// Answers what has come. The tasks that wait for devices must be woken afterwards.
    pub fn tend(&self) {
        for link in &self.all {
            link.server.borrow_mut().tend(&mut **link.wire.borrow_mut());
        }
    }

    fn send_news(&self) {
        self.all.iter().for_each(|link| link.send_news());
    }

    /// Tells the other computers that the machine is about to forget them.
    pub fn hang_up(&self) {
        self.all.iter().for_each(|link| link.server.borrow_mut().hang_up());
        self.send_news();
    }

    pub fn errand(&self) -> Option<scute_lisp::host::Errand> {
        self.all.iter().any(|link| link.server.borrow().has_errand()).then_some(run_errands)
    }

    fn take_errand(&self) -> Option<(Rc<Link>, Errand)> {
        let errand_of = |link: &Rc<Link>| link.server.borrow_mut().take_errand();
        self.all.iter().find_map(|link| errand_of(link).map(|errand| (Rc::clone(link), errand)))
    }
}

fn run_errands(lisp: &mut Lisp) -> Outcome<()> {
    while let Some((link, errand)) = machine(lisp).links.take_errand() {
        match errand {
            Errand::ExpectChanges => lisp.expect_changes(),
            Errand::Run(run) => runs::start(lisp, &link, run)?,
            Errand::Cancel => runs::cancel(lisp, &link),
            Errand::ServeSlime { channel, settings } => channels::serve(lisp, channel, settings),
        }
    }
    Ok(())
}
