//! Trials of what a user plugs in or looks at: the cable, the screen, USB, the LED and the card.

use alloc::{format, vec::Vec};
use core::sync::atomic::Ordering::Relaxed;

use scute_hal::{
    Attached, Driver, Finding, SECTOR_SIZE,
    Verdict::{Absent, Failed, Unproven, Works},
    input::Inputs,
    outbox::Line,
};
use spin::mutex::SpinMutex;

use super::holds;
use crate::{
    board::{serial, switches, usb},
    chip, cpu,
    drivers::{
        firmware::{self, Clock},
        framebuffer::{Framebuffer, Geometry},
        led, pl011,
        sd::{Card, Description},
        timer,
        uart::Uart,
    },
};

/// The shell owns these two devices, so what start-up learnt of them is kept here.
static SCREEN: SpinMutex<Option<Geometry>> = SpinMutex::new(None);
static CARD: SpinMutex<Option<Description>> = SpinMutex::new(None);

pub fn note_screen(screen: &Framebuffer) {
    *SCREEN.lock() = Some(screen.geometry());
}

pub fn note_card(card: &Card) {
    *CARD.lock() = Some(card.description());
}

pub fn serial() -> Finding {
    let hertz = firmware::clock_rate(Clock::Uart).unwrap_or(0);
    let has_cable = cpu::without_interrupts(|| Uart.has_cable());
    let [received, garbled, overruns] =
        [&serial::BYTES_RECEIVED, &serial::BYTES_GARBLED, &serial::OVERRUNS]
            .map(|count| count.load(Relaxed));
    // QEMU's line has no speed.
    let has_right_speed = hertz == pl011::CLOCK_HERTZ || chip::is_emulated();
    let verdict = if received > 0 { Works } else { Unproven };
    verdict.provided(has_right_speed && overruns == 0).with(format!(
        "{received} bytes received, {garbled} garbled, {overruns} overruns, {} not sent\n\
         clock {hertz} Hz, {} cable sensed",
        serial::bytes_dropped(),
        if has_cable { "a" } else { "no" },
    ))
}

pub fn screen() -> Finding {
    let Some(screen) = *SCREEN.lock() else { return Absent.with("the firmware gave no screen") };
    let Geometry { address, width, height, pixels_per_row, blue_first, page_count } = screen;
    let last_pixel = address + 4 * ((height - 1) * pixels_per_row + width - 1);
    let corners_hold = holds(address, 0xff55_aa55) && holds(last_pixel, 0xffaa_55aa);
    Works.provided(corners_hold).with(format!(
        "{width} by {height} at {address:x}, pitch {}, {} first\n\
         pages: {page_count}; its first and last pixels {}",
        4 * pixels_per_row,
        if blue_first { "blue" } else { "red" },
        if corners_hold { "hold what is written" } else { "do not hold what is written" },
    ))
}

pub fn usb() -> Finding {
    let (attached, keyboards) =
        usb::with_stack(|stack| (stack.attached(), stack.controls().keyboards()));
    let (controllers, devices): (Vec<_>, Vec<_>) = attached.iter().partition(|it| it.depth == 0);
    if controllers.is_empty() {
        return Failed.with("the firmware did not give it power");
    }
    let mut details = format!("keyboards working: {keyboards}; devices found: {}", devices.len());
    for controller in &controllers {
        if let Some(Err(why)) = controller.uses.first() {
            details += &format!("\n{} is unused: {why}", controller.name);
        }
    }
    let has_failed = |controller: &&Attached| {
        let is_wanted =
            |driver: &Driver| switches::is_on(*driver) && driver.name() == controller.name;
        controller.uses.iter().any(Result::is_err) && Driver::ALL.iter().any(is_wanted)
    };
    let verdict = if keyboards > 0 { Works } else { Unproven };
    // QEMU's Pi 4 lacks one of its controllers.
    verdict.provided(!controllers.iter().any(has_failed) || chip::is_emulated()).with(details)
}

pub fn led() -> Finding {
    const BLINKS: u32 = 2;
    let mut obeys = true;
    for _ in 0..BLINKS {
        for is_active in [true, false] {
            obeys &= led::show_activity(is_active);
            timer::sleep(100_000);
        }
    }
    let place = led::pin().map_or("the firmware's pin".into(), |pin| format!("pin {pin}"));
    if obeys || chip::is_emulated() {
        Unproven.with(format!("on {place}; it should just have blinked twice"))
    } else {
        Failed.with(format!("{place} does not answer"))
    }
}

pub fn slot() -> Finding {
    let Some(card) = *CARD.lock() else { return Absent.with("no card answered at start-up") };
    Works.with(format!(
        "a card of {} MB on {}, at {} kHz\nmaker and product {:016x}",
        (card.sectors * SECTOR_SIZE as u64) >> 20,
        card.controller,
        card.hertz / 1000,
        card.product,
    ))
}
