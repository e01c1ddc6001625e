//! Runs the stack as a board does: a step at each interrupt and each alarm, and at no other time.

use std::{
    cell::RefCell,
    future::pending,
    pin::pin,
    rc::{Rc, Weak},
    task::{Context, Poll, Waker},
};

use scute_hal::Driver;
use scute_usb::{
    Class, Device, Function, Job, Result, Stack, Timer,
    descriptor::{Configuration, Endpoint, Identity, Interface},
    host::Transfer,
    xhci::{Hardware, Xhci},
};

pub const SECOND: u64 = 1_000_000;
const PATIENCE: u64 = 120 * SECOND;

pub trait World: Hardware + Clone + 'static {
    fn now(&self) -> u64;

    /// Lets time pass until `alarm`, or until the controller interrupts.
    fn wait(&self, alarm: u64);
}

pub struct Rig<W> {
    pub world: W,
    pub stack: Stack,
    pub typed: String,
    pub steps: usize,
    timer: Timer,
    alarm: Option<u64>,
    lent: Rc<RefCell<Weak<Function>>>,
}

/// Takes any interface that is not for input, and lends it to the test.
struct Lender(Rc<RefCell<Weak<Function>>>);

impl Class for Lender {
    fn driver(&self) -> Driver {
        Driver::UsbSound
    }

    fn claim(&self, _: &Identity, _: &Configuration, interface: &Interface) -> Vec<u8> {
        vec![interface.number]
    }

    fn serve(&self, function: Rc<Function>) -> Job<'static, Result<()>> {
        function.set_role("lent");
        self.0.replace(Rc::downgrade(&function));
        Box::pin(async move {
            let _held = function;
            pending().await
        })
    }
}

impl<W: World> Rig<W> {
    pub fn new(world: W) -> Self {
        let clock = world.clone();
        let timer = Timer::new(move || clock.now());
        let lent = Rc::default();
        let mut stack = Stack::new(timer.clone(), |_| true);
        stack.add_controller(Driver::Xhci, Rc::new(Xhci::new(world.clone(), timer.clone())));
        stack.add_class(Lender(Rc::clone(&lent)));
        Self { world, stack, typed: String::new(), steps: 0, timer, alarm: Some(0), lent }
    }

    fn step(&mut self, latest: u64) {
        self.world.wait(self.alarm.map_or(latest, |alarm| alarm.min(latest)));
        self.alarm = self.stack.step();
        self.typed += str::from_utf8(&self.stack.controls().take_typed()).unwrap();
        self.steps += 1;
    }

    #[track_caller]
    pub fn until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) {
        let deadline = self.world.now() + PATIENCE;
        while !is_done(self) {
            assert!(self.world.now() < deadline, "{:?} and {:#?}", self.typed, self.devices());
            self.step(deadline);
        }
    }

    pub fn pass(&mut self, duration: u64) {
        let end = self.world.now() + duration;
        while self.world.now() < end {
            self.step(end);
        }
    }

    /// Does what a class driver might.
    #[track_caller]
    pub fn run<T>(&mut self, work: impl Future<Output = T>) -> T {
        let mut work = pin!(work);
        let mut result = None;
        self.until(|rig| {
            if let Poll::Ready(value) = work.as_mut().poll(&mut Context::from_waker(Waker::noop()))
            {
                result = Some(value);
            }
            rig.alarm = [rig.alarm, rig.timer.take_alarm()].into_iter().flatten().min();
            result.is_some()
        });
        result.unwrap()
    }

    /// The latest that is not for input.
    pub fn lent_device(&self) -> Rc<Device> {
        self.lent.borrow().upgrade().unwrap().device.clone()
    }

    /// A line for each, such as "1.4 keyboard". The controller has no ports in front.
    pub fn devices(&self) -> Vec<String> {
        let mut ports = Vec::new();
        let lines = self.stack.attached().into_iter().map(|device| {
            ports.truncate(device.depth);
            ports.push(device.port.to_string());
            let uses = device.uses.into_iter().map(|usage| usage.unwrap_or_else(|why| why));
            format!("{} {}", ports[1..].join("."), uses.collect::<Vec<_>>().join(", "))
                .trim()
                .into()
        });
        lines.collect()
    }

    #[track_caller]
    pub fn await_devices(&mut self, expected: &[&str]) {
        self.until(|rig| rig.devices()[0] == "controller" && rig.devices()[1..] == *expected);
    }

    #[track_caller]
    pub fn await_typing(&mut self, expected: &str) {
        self.until(|rig| rig.typed.len() >= expected.len());
        assert_eq!(std::mem::take(&mut self.typed), expected);
    }
}

pub async fn transfer(device: &Device, endpoint: &Endpoint, transfer: Transfer) -> Result<Vec<u8>> {
    device.submit(endpoint, transfer)?;
    device.next(endpoint).await
}

/// Sends packets as sound does, with a few always queued, and counts those that were lost.
pub async fn stream(device: &Device, endpoint: &Endpoint, packets: &[Vec<u8>]) -> usize {
    const AHEAD: usize = 16;
    let mut lost = 0;
    for index in 0..packets.len() + AHEAD {
        if index >= AHEAD {
            lost += usize::from(device.next(endpoint).await.is_err());
        }
        if let Some(packet) = packets.get(index) {
            device.submit(endpoint, Transfer::Out(packet.clone())).unwrap();
        }
    }
    lost
}

/// No two are alike.
pub fn pattern(seed: usize, length: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed as u64);
    (0..length).map(|_| random.u8(..)).collect()
}
