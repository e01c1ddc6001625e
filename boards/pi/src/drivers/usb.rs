//! Runs `scute_usb` on the Pi 3's DWC2 controller, a step at each of its interrupts and alarms.
//!
//! The Pi 4's sockets are on another kind of controller, for which there is no driver.

use alloc::boxed::Box;
use core::{
    pin::Pin,
    sync::atomic::{AtomicBool, AtomicU8, AtomicUsize, Ordering::Relaxed},
    task::{Context, Waker},
};

use aarch64_cpu::asm::barrier;
use scute_hal::{Keyboards, Layout};
use scute_usb::{Hardware, PACKET_SIZE};
use spin::mutex::SpinMutex;
use tock_registers::{
    interfaces::{Readable, Writeable},
    registers::ReadWrite,
};

use super::{
    firmware::{self, PowerDomain},
    interrupts::{self, Source},
    timer,
};
use crate::{
    chip::{Chip, Device},
    cpu,
    memory::uncached::{self, UNCACHED},
};

/// If start-up code never reaches the prompt, the keyboard is needed to stop it.
const LATEST_START_MICROSECONDS: u64 = 2_000_000;

/// After `prepare`, locked only with interrupts masked.
static TASK: SpinMutex<Option<Pin<Box<dyn Future<Output = ()> + Send>>>> = SpinMutex::new(None);
static IS_WAITING_TO_START: AtomicBool = AtomicBool::new(false);
static KEYBOARD_COUNT: AtomicUsize = AtomicUsize::new(0);
/// An index into `Layout::ALL`.
static LAYOUT: AtomicU8 = AtomicU8::new(0);

/// Powers the controller. The search for keyboards waits for `start`, or for a time limit.
pub fn prepare(type_byte: fn(u8)) {
    if Chip::current() == Chip::Bcm2837 && firmware::power_on(PowerDomain::Usb) {
        *TASK.lock() = Some(Box::pin(scute_usb::run(Controller { type_byte })));
        IS_WAITING_TO_START.store(true, Relaxed);
        timer::set_usb_alarm(timer::microseconds() + LATEST_START_MICROSECONDS);
        interrupts::enable(Source::UsbTimer);
    }
}

/// Does nothing after the first time.
pub fn start() {
    cpu::without_interrupts(|| {
        if IS_WAITING_TO_START.load(Relaxed) {
            timer::set_usb_alarm(0);
        }
    });
}

pub fn on_interrupt() {
    timer::cancel_usb_alarm();
    if let Some(task) = TASK.lock().as_mut() {
        // It asks for its next step through `set_alarm`, and never ends.
        let _ = task.as_mut().poll(&mut Context::from_waker(Waker::noop()));
    }
    // That first step has silenced whatever the firmware left the controller asking for.
    if IS_WAITING_TO_START.swap(false, Relaxed) {
        interrupts::enable(Source::Usb);
    }
}

/// The controller's identity and the state of its port, if it has power.
pub fn identity_and_port() -> Option<(u32, u32)> {
    const IDENTITY: usize = 0x040;
    const PORT: usize = 0x440;
    let has_power = cpu::without_interrupts(|| TASK.lock().is_some());
    has_power.then(|| (register(IDENTITY).get(), register(PORT).get()))
}

/// The side that the shell sees.
pub struct Usb;

/// The side that `scute_usb` sees.
struct Controller {
    type_byte: fn(u8),
}

fn register(offset: usize) -> &'static ReadWrite<u32> {
    // SAFETY: the controller's first page is all 32-bit registers.
    let registers: &[ReadWrite<u32>; 1024] = unsafe { Device::Usb.registers() };
    &registers[offset / 4]
}

impl Hardware for Controller {
    fn read(&mut self, offset: usize) -> u32 {
        register(offset).get()
    }

    fn write(&mut self, offset: usize, value: u32) {
        register(offset).set(value);
    }

    fn store_packet(&mut self, packet: &[u8]) -> u32 {
        let buffer: &[AtomicU8; PACKET_SIZE] = &UNCACHED.usb_packet;
        buffer.iter().zip(packet).for_each(|(place, &byte)| place.store(byte, Relaxed));
        barrier::dsb(barrier::SY);
        uncached::bus_address(buffer)
    }

    fn load_packet(&mut self, packet: &mut [u8]) {
        barrier::dsb(barrier::SY);
        for (byte, place) in packet.iter_mut().zip(&UNCACHED.usb_packet) {
            *byte = place.load(Relaxed);
        }
    }

    fn microseconds(&mut self) -> u64 {
        timer::microseconds()
    }

    fn set_alarm(&mut self, microseconds: u64) {
        timer::set_usb_alarm(microseconds);
    }

    fn layout(&self) -> Layout {
        Usb.layout()
    }

    fn type_bytes(&mut self, bytes: &[u8]) {
        bytes.iter().copied().for_each(self.type_byte);
    }

    fn set_keyboard_count(&mut self, count: usize) {
        KEYBOARD_COUNT.store(count, Relaxed);
    }
}

impl Keyboards for Usb {
    fn count(&self) -> usize {
        KEYBOARD_COUNT.load(Relaxed)
    }

    fn layout(&self) -> Layout {
        Layout::ALL[usize::from(LAYOUT.load(Relaxed))]
    }

    fn set_layout(&mut self, layout: Layout) {
        LAYOUT.store(layout as u8, Relaxed);
    }
}
