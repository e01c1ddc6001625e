//! Keeping a controller running, and watching its own ports.

use alloc::{format, rc::Rc};
use core::{
    future::{pending, poll_fn},
    pin::pin,
    task::Poll,
};

use scute_hal::Driver;

use super::{
    Bus, Entry,
    port::{Occupants, Port},
};
use crate::{Error, MILLISECOND};

const ATTEMPTS: u32 = 3;
const PAUSE: u64 = 250 * MILLISECOND;
/// A controller that keeps having to be restarted within this time gets this long to rest.
const WHILE: u64 = 5000 * MILLISECOND;
const MOST_QUICK_RESTARTS: u32 = 8;

enum Failure {
    AtStart(Error),
    Later,
}

/// Never ends.
pub async fn supervise(bus: Rc<Bus>, driver: Driver, entry: Rc<Entry>) {
    if !bus.classes.is_on(driver) {
        entry.give_up("it is switched off".into());
        return pending().await;
    }
    let mut failed_starts = 0;
    let mut quick_restarts = 0;
    loop {
        let start = bus.timer.now();
        let failure = run(&bus, &entry).await;
        bus.host.stop();
        failed_starts = if matches!(failure, Failure::AtStart(_)) { failed_starts + 1 } else { 0 };
        if let Failure::AtStart(error) = failure
            && (failed_starts == ATTEMPTS || matches!(error, Error::Unusable(_)))
        {
            entry.give_up(format!("{error}"));
            return pending().await;
        }
        entry.begin();
        quick_restarts = if bus.timer.now() < start + WHILE { quick_restarts + 1 } else { 0 };
        bus.timer.sleep(if quick_restarts > MOST_QUICK_RESTARTS { WHILE } else { PAUSE }).await;
    }
}

async fn run(bus: &Rc<Bus>, entry: &Rc<Entry>) -> Failure {
    let mut starting = pin!(bus.host.start());
    let mut has_begun = false;
    let started = poll_fn(|context| {
        if core::mem::replace(&mut has_begun, true) {
            bus.host.service()?;
        }
        starting.as_mut().poll(context)
    });
    let ports = match started.await {
        Ok(ports) => ports,
        Err(error) => return Failure::AtStart(error),
    };
    entry.serve_as("controller");

    let occupants = Occupants::new(Rc::clone(bus), Rc::clone(entry));
    poll_fn(|context| {
        if bus.host.service().is_err() {
            return Poll::Ready(Failure::Later);
        }
        for number in 1..=ports {
            let status = bus.host.port_status(number);
            occupants.update(Port::Root(number), status.is_connected, status.has_changed);
        }
        occupants.poll(context);
        Poll::Pending
    })
    .await
}
