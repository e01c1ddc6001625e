//! Which controller the card slot is wired to, and what has to be switched on first.

use super::sdhci::Sdhci;
use crate::{
    chip::{Chip, Device},
    drivers::{
        firmware::{self, Clock, ExpanderPin, PowerDomain},
        gpio::{self, Function, Pull},
        timer,
    },
};

const WIFI_PINS: core::ops::Range<usize> = 34..40;
pub const SLOT_PINS: core::ops::Range<usize> = 48..54;
/// For when the firmware does not say. Guessing high only makes the card's clock slower.
const FASTEST_BASE_HERTZ: u32 = 250_000_000;

/// The controllers that may have the card, likeliest first, each prepared when it is reached.
pub fn controllers() -> impl Iterator<Item = Sdhci> {
    firmware::power_on(PowerDomain::SdCard);
    let candidates: &[_] = match Chip::current() {
        Chip::Bcm2837 => {
            connect_slot_to_emmc();
            &[(Device::Emmc, Clock::Emmc)]
        }
        Chip::Bcm2711 => {
            firmware::set_expander_pin(ExpanderPin::Pi4CardLowVoltage, false);
            timer::sleep(5_000);
            // A real Pi 4 has the slot on EMMC2, but QEMU's has it on the older controller.
            &[(Device::Emmc2, Clock::Emmc2), (Device::Emmc, Clock::Emmc)]
        }
    };
    candidates.iter().map(|&(device, clock)| {
        Sdhci::new(device, firmware::start_clock(clock).unwrap_or(FASTEST_BASE_HERTZ))
    })
}

/// The firmware leaves the Pi 3's EMMC controller connected to the Wi-Fi chip.
fn connect_slot_to_emmc() {
    WIFI_PINS.for_each(|pin| gpio::set_function(pin, Function::Input));
    for pin in SLOT_PINS {
        let is_clock = pin == SLOT_PINS.start;
        gpio::set_pull(pin, if is_clock { Pull::None } else { Pull::Up });
        gpio::set_function(pin, Function::Alt3);
    }
}
