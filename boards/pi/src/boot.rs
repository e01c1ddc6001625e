//! From `boot.s` to a running board, in order.

use alloc::boxed::Box;
use core::arch::{asm, global_asm};

use scute_hal::{BlockDevice, Board, Memory, Screen};

use crate::{
    ATTENTION, SAMPLER, cpu,
    drivers::{
        firmware,
        framebuffer::Framebuffer,
        header::Header,
        interrupts, led,
        power::Watchdog,
        rng::Rng,
        sd::Card,
        timer::Timer,
        uart::{self, Uart},
        usb::{self, Usb},
    },
    memory::{allocator, map::Map, mmu, probe::Probe},
    model::Model,
};

global_asm!(include_str!("boot.s"), start = sym start);

unsafe extern "Rust" {
    /// Defined by [`crate::entry`].
    safe fn scute_main(board: Board) -> !;
}

/// Runs on the small boot stack. Until the MMU is on, nothing may take a lock: a real Pi's
/// atomic instructions work only on cached memory.
extern "C" fn start() -> ! {
    let early_byte = uart::init();
    interrupts::reset();
    led::set(true);

    let map = Map::from_firmware();
    // SAFETY: this is the only call, and the MMU is still off.
    unsafe { mmu::enable(&map) };
    // SAFETY: the map gives this RAM to the Rust heap alone.
    unsafe { allocator::init(map.rust_heap.clone(), map.rust_reserve.clone()) };

    uart::start_receiving(early_byte);
    cpu::unmask_interrupts();

    // SAFETY: the new stack is mapped and unused. The old one is never used again, so `map`
    // stays valid on it.
    unsafe {
        asm!("mov sp, {}", "b {}", in(reg) map.stack.end, sym start_devices, in("x0") &map,
            options(noreturn))
    }
}

extern "C" fn start_devices(map: &Map) -> ! {
    firmware::raise_cpu_clock();
    usb::prepare();
    let heap = &map.lisp_heap;
    // SAFETY: the map gives this RAM to the Lisp heap alone, and this function runs once.
    let heap = unsafe { core::slice::from_raw_parts_mut(heap.start as *mut _, heap.len()) };

    scute_main(Board {
        name: Model::current().name(),
        memory: Memory { heap, stack: map.stack.clone() },
        working_space: allocator::working_space,
        attention: &ATTENTION,
        sampler: &SAMPLER,
        serial: Box::new(Uart),
        keyboards: Box::new(Usb),
        random: Box::new(Rng::start()),
        screen: Framebuffer::open(map).map(|screen| Box::new(screen) as Box<dyn Screen>),
        card: Card::find().map(|card| Box::new(card) as Box<dyn BlockDevice>),
        clock: Box::new(Timer),
        power: Box::new(Watchdog),
        pins: Box::new(Header),
        bus: Box::new(Probe),
    })
}
