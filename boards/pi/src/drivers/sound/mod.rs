//! The headphone jack and HDMI sound, on the real chip. The files beside this one reach it only
//! through [`Hardware`].

mod hardware;
mod hdmi;
mod jack;
mod outlet;
mod stream;

use core::{
    arch::asm,
    sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
};

use aarch64_cpu::asm::barrier;

use super::{
    firmware,
    gpio::{self, Function},
    interrupts::{self, Source},
    timer,
};
use crate::{chip::Chip, memory::uncached};
use hardware::Hardware;
use hdmi::{Clocks, Socket};
use jack::Jack;
pub use outlet::Outlet;
use stream::{MEMORY_WORDS, Stream};

const CACHE_LINE_WORDS: usize = 16;

/// The DMA controller only reads it, so it can be cached, and cleaned after each change.
#[repr(align(64))]
struct Memory([AtomicU32; MEMORY_WORDS]);

static MEMORY: Memory = Memory([const { AtomicU32::new(0) }; _]);
static HAS_BEEN_OPENED: AtomicBool = AtomicBool::new(false);

pub struct Peripherals;

impl Hardware for Peripherals {
    fn read(&mut self, offset: usize) -> u32 {
        // SAFETY: the drivers name only registers, and the peripherals are always mapped.
        unsafe { ((Chip::current().peripherals() + offset) as *const u32).read_volatile() }
    }

    fn write(&mut self, offset: usize, value: u32) {
        // SAFETY: as for `read`. The DMA controller is only ever told to read `MEMORY`.
        unsafe { ((Chip::current().peripherals() + offset) as *mut u32).write_volatile(value) }
    }

    fn store(&mut self, index: usize, words: &[u32]) {
        let places = &MEMORY.0[index..index + words.len()];
        places.iter().zip(words).for_each(|(place, &word)| place.store(word, Relaxed));
        for place in places.iter().step_by(CACHE_LINE_WORDS).chain(places.last()) {
            // SAFETY: cleaning a line changes nothing that the core can see.
            unsafe { asm!("dc cvac, {}", in(reg) place.as_ptr(), options(nostack)) }
        }
        barrier::dsb(barrier::SY);
    }

    fn memory_address(&self) -> u32 {
        uncached::bus_address(&MEMORY)
    }

    fn microseconds(&self) -> u64 {
        timer::microseconds()
    }

    fn pause(&mut self, microseconds: u64) {
        timer::sleep(microseconds);
    }
}

pub fn open_jack() -> Result<Outlet, &'static str> {
    let jack = if Chip::current() == Chip::Bcm2711 { Jack::PI_4 } else { Jack::PI_3 };
    let outlet = Outlet::jack(&mut Peripherals, jack).inspect(listen)?;
    jack::PINS.into_iter().for_each(|pin| gpio::set_function(pin, Function::Alt0));
    Ok(outlet)
}

pub fn open_hdmi() -> Result<Outlet, &'static str> {
    let found = match Chip::current() {
        Chip::Bcm2837 => Clocks::of_pi_3(&mut Peripherals).map(|clocks| (Socket::PI_3, clocks)),
        Chip::Bcm2711 => firmware::hdmi_monitor()
            .map(|(socket, pixel_hertz)| (Socket::PI_4[socket], Clocks::of_pi_4(pixel_hertz))),
    };
    let (socket, clocks) = found.ok_or("there is no monitor on HDMI")?;
    Outlet::hdmi(&mut Peripherals, socket, clocks).inspect(listen)
}

fn listen(_: &Outlet) {
    const _: () = assert!(stream::CHANNEL == 5, "its interrupt's number depends on it");
    HAS_BEEN_OPENED.store(true, Relaxed);
    interrupts::enable(Source::SoundDma);
}

pub fn close(outlet: Outlet) {
    outlet.close(&mut Peripherals);
    // On a Pi 3, they would otherwise sound the header's pulses.
    for pin in jack::PINS.into_iter().filter(|&pin| gpio::has_function(pin, Function::Alt0)) {
        gpio::set_function(pin, Function::Input);
    }
}

/// Comes before the core stops for good, or the last moment of sound would go round for ever.
pub fn hush() {
    if HAS_BEEN_OPENED.load(Relaxed) {
        Stream::stop(&mut Peripherals);
    }
}
