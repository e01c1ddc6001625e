//! How the start of the Pi 4's USB controller went.

use alloc::{format, string::String};

use scute_hal::{
    Driver, Finding,
    Verdict::{Absent, Failed, Unproven, Works},
};

use crate::{
    board::{switches, usb, vl805},
    chip::{self, Chip},
    drivers::{
        pcie::{vl805::Found, window::Window},
        timer,
    },
};

const PATIENCE_MICROSECONDS: u64 = 5_000_000;

pub fn vl805() -> Finding {
    if Chip::current() != Chip::Bcm2711 {
        return Absent.with("this board has none");
    } else if !switches::is_on(Driver::Xhci) {
        return Absent.with("xhci is switched off");
    }
    // It may have been asked for straight after boot.
    usb::start();
    let deadline = timer::microseconds() + PATIENCE_MICROSECONDS;
    while usb::with_stack(|stack| stack.is_searching()) && timer::microseconds() < deadline {
        timer::sleep(10_000);
    }
    let tree = vl805::window_in_device_tree().map_or("no window".into(), describe);
    let (verdict, details) = match vl805::last_start() {
        None => (Unproven, "it is still starting".into()),
        Some(Err(vl805::NO_BRIDGE)) if chip::is_emulated() => (Absent, "QEMU has none".into()),
        Some(Err(why)) => (Failed, why.into()),
        Some(Ok(Found { identity, firmware, window })) => {
            let has_interrupt = vl805::has_interrupt();
            let details = format!(
                "device {:04x}:{:04x}, firmware {firmware:x}, {}\nit is given {}",
                identity & 0xffff,
                identity >> 16,
                if has_interrupt { "its interrupt works" } else { "no interrupt comes from it" },
                describe(window),
            );
            (Works.provided(has_interrupt), details)
        }
    };
    verdict.with(format!("{details}\nthe device tree has {tree}"))
}

fn describe(window: Window) -> String {
    format!("a window of {} GB at {:#x}", window.size >> 30, window.start)
}
