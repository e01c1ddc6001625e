//! The stack on a modelled board, where time passes only when a test says so.

use std::{
    cell::{RefCell, RefMut},
    rc::Rc,
};

use scute_hal::{Driver, input::Inputs};
use scute_usb::{
    Stack, Timer,
    dwc2::{self, Hardware},
    input::Controls,
};

use crate::{
    controller::Dwc2,
    device::{Device, Port},
};

#[derive(Default)]
pub struct World {
    pub dwc2: Dwc2,
    pub alarm: Option<u64>,
    /// Microseconds by which each alarm and interrupt is answered late.
    pub latency: u64,
    pub switched_off: Vec<Driver>,
    pub steps: u64,
    interrupted_at: Option<u64>,
    reads_in_this_step: u32,
}

struct Shared(Rc<RefCell<World>>);

impl Hardware for Shared {
    fn read(&self, offset: usize) -> u32 {
        let mut world = self.0.borrow_mut();
        world.reads_in_this_step += 1;
        assert!(world.reads_in_this_step < 50, "the driver waits busily");
        world.dwc2.read(offset)
    }

    fn write(&self, offset: usize, value: u32) {
        self.0.borrow_mut().dwc2.write(offset, value);
    }

    fn store(&self, channel: usize, bytes: &[u8]) -> u32 {
        assert!(bytes.len() <= dwc2::BUFFER_SIZE);
        self.0.borrow_mut().dwc2.channels[channel].buffer = bytes.to_vec();
        0xc000_0000
    }

    fn load(&self, channel: usize, bytes: &mut [u8]) {
        bytes.copy_from_slice(&self.0.borrow().dwc2.channels[channel].buffer[..bytes.len()]);
    }
}

pub struct Board {
    pub stack: Stack,
    world: Rc<RefCell<World>>,
}

impl Board {
    /// Nothing happens until it is waited for.
    pub fn new(device: Option<Device>) -> Self {
        let world = Rc::new(RefCell::new(World { alarm: Some(0), ..World::default() }));
        let [clock, switches, registers] = [(); 3].map(|()| Rc::clone(&world));
        let timer = Timer::new(move || clock.borrow().dwc2.now);
        let is_on = move |driver| !switches.borrow().switched_off.contains(&driver);
        let mut stack = Stack::new(timer.clone(), is_on);
        stack.add_controller(Driver::Dwc2, Rc::new(dwc2::Dwc2::new(Shared(registers), timer)));
        stack.controls().confine_pointer([1000, 1000], [0..1000, 0..1000]);
        world.borrow_mut().dwc2.port.plug(device);
        Self { stack, world }
    }

    /// Switches on, and allows time for everything to be found.
    pub fn with(device: Option<Device>) -> Self {
        let mut board = Self::new(device);
        board.wait(5000);
        board
    }

    pub fn world(&self) -> RefMut<'_, World> {
        self.world.borrow_mut()
    }

    pub fn controls(&self) -> RefMut<'_, Controls> {
        self.stack.controls()
    }

    pub fn keyboards(&self) -> usize {
        self.controls().keyboards()
    }

    /// A line for each device, with a dot for each level of depth.
    pub fn list(&self) -> Vec<String> {
        let line = |device: scute_hal::Attached| {
            let uses =
                device.uses.into_iter().map(|it| it.unwrap_or_else(|why| format!("({why})")));
            let uses = uses.collect::<Vec<_>>().join("; ");
            format!("{}{} {}: {uses}", ".".repeat(device.depth), device.port, device.name)
        };
        self.stack.attached().into_iter().map(line).collect()
    }

    /// `path` has the port number at each hub on the way.
    pub fn port(&self, path: &[usize]) -> RefMut<'_, Port> {
        RefMut::map(self.world(), |world| {
            path.iter().fold(&mut world.dwc2.port, |port, number| {
                &mut port.device.as_mut().unwrap().ports[number - 1]
            })
        })
    }

    pub fn device(&self, path: &[usize]) -> RefMut<'_, Device> {
        RefMut::map(self.port(path), |port| port.device.as_mut().unwrap())
    }

    /// Returns what was typed meanwhile.
    pub fn wait(&mut self, milliseconds: u64) -> String {
        let end = self.world().dwc2.now + 1000 * milliseconds;
        let mut steps_at_once = 0;
        loop {
            let mut world = self.world.borrow_mut();
            let now = world.dwc2.now;
            if world.dwc2.is_interrupting() {
                world.interrupted_at.get_or_insert(now);
            }
            let call = world.interrupted_at.into_iter().chain(world.alarm).min();
            let step = call.map(|time| time + world.latency);
            let next = [step, world.dwc2.next_event(), Some(end)].into_iter().flatten().min();
            world.dwc2.advance_to(next.unwrap());
            if world.dwc2.now != now {
                steps_at_once = 0;
            }
            if step == next {
                steps_at_once += 1;
                assert!(steps_at_once < 50, "the stack never rests");
                world.interrupted_at = None;
                world.reads_in_this_step = 0;
                world.steps += 1;
                let now = world.dwc2.now;
                drop(world);
                self.world.borrow_mut().alarm = self.stack.step().map(|alarm| alarm.max(now));
            } else if next == Some(end) {
                return String::from_utf8(self.stack.controls().take_typed()).unwrap();
            }
        }
    }

    /// For a [`Device::keyboard`].
    pub fn hold(&mut self, path: &[usize], modifiers: u8, keys: &[u8]) {
        let mut report = [modifiers, 0, 0, 0, 0, 0, 0, 0];
        report[2..][..keys.len()].copy_from_slice(keys);
        self.device(path).send(2, &report, 8);
    }

    /// Presses and releases each key in turn, and returns what they type.
    pub fn tap(&mut self, path: &[usize], modifiers: u8, keys: &[u8]) -> String {
        for &key in keys {
            self.hold(path, modifiers, &[key]);
            self.hold(path, 0, &[]);
        }
        self.wait(50 + 20 * keys.len() as u64)
    }
}
