//! The driver on a modelled board, where time passes only when a test says so.

use std::{
    cell::{RefCell, RefMut},
    mem,
    pin::Pin,
    rc::Rc,
    task::{Context, Waker},
};

use scute_hal::Layout;
use scute_usb::Hardware;

use crate::{
    controller::Dwc2,
    device::{Device, Port},
};

#[derive(Default)]
pub struct World {
    pub dwc2: Dwc2,
    pub alarm: Option<u64>,
    /// Microseconds by which each alarm is answered late.
    pub latency: u64,
    pub layout: Layout,
    pub keyboards: usize,
    typed: Vec<u8>,
    reads_in_this_step: u32,
}

struct Shared(Rc<RefCell<World>>);

impl Hardware for Shared {
    fn read(&mut self, offset: usize) -> u32 {
        let mut world = self.0.borrow_mut();
        world.reads_in_this_step += 1;
        assert!(world.reads_in_this_step < 20, "the driver waits busily");
        world.dwc2.read(offset)
    }

    fn write(&mut self, offset: usize, value: u32) {
        self.0.borrow_mut().dwc2.write(offset, value);
    }

    fn store_packet(&mut self, packet: &[u8]) -> u32 {
        self.0.borrow_mut().dwc2.buffer = packet.to_vec();
        0xc000_0000
    }

    fn load_packet(&mut self, packet: &mut [u8]) {
        packet.copy_from_slice(&self.0.borrow().dwc2.buffer[..packet.len()]);
    }

    fn microseconds(&mut self) -> u64 {
        self.0.borrow().dwc2.now
    }

    fn set_alarm(&mut self, microseconds: u64) {
        self.0.borrow_mut().alarm = Some(microseconds);
    }

    fn layout(&self) -> Layout {
        self.0.borrow().layout
    }

    fn type_bytes(&mut self, bytes: &[u8]) {
        self.0.borrow_mut().typed.extend(bytes);
    }

    fn set_keyboard_count(&mut self, count: usize) {
        self.0.borrow_mut().keyboards = count;
    }
}

pub struct Board {
    world: Rc<RefCell<World>>,
    driver: Pin<Box<dyn Future<Output = ()>>>,
}

impl Board {
    /// Switches on, and allows time for everything to be found.
    pub fn with(device: Option<Device>) -> Self {
        let world = Rc::new(RefCell::new(World { alarm: Some(0), ..World::default() }));
        let mut board = Self { driver: Box::pin(scute_usb::run(Shared(world.clone()))), world };
        board.port(&[]).plug(device);
        board.wait(5000);
        board
    }

    pub fn world(&self) -> RefMut<'_, World> {
        self.world.borrow_mut()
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
        loop {
            let mut world = self.world();
            let interrupt = world.dwc2.is_interrupting().then_some(world.dwc2.now);
            let next = interrupt.or(world.alarm.map(|alarm| alarm + world.latency));
            let Some(time) = next.filter(|&time| time <= end) else {
                world.dwc2.advance_to(end);
                return String::from_utf8(mem::take(&mut world.typed)).unwrap();
            };
            world.dwc2.advance_to(time);
            (world.alarm, world.reads_in_this_step) = (None, 0);
            drop(world);
            assert!(
                self.driver.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending()
            );
        }
    }

    pub fn hold(&mut self, path: &[usize], modifiers: u8, keys: &[u8]) {
        let mut report = [modifiers, 0, 0, 0, 0, 0, 0, 0];
        report[2..][..keys.len()].copy_from_slice(keys);
        self.device(path).reports.push_back(report);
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
