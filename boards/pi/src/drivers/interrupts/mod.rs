//! Routes interrupts to core 0, through whichever controller the chip has.
//!
//! Every source is level-triggered: it keeps asking until its handler has quietened the device.

mod bcm2837;
mod gic;

use crate::chip::Chip;

#[derive(Clone, Copy)]
pub enum Source {
    /// Any PL011.
    Uart,
    MiniUart,
    Timer,
    UsbTimer,
    Usb,
    /// Channel 5 of the DMA controller.
    SoundDma,
    /// The Pi 4's USB controller.
    Pcie,
    /// An edge on any of pins 0 to 27.
    HeaderPins,
    /// The Pi 4's own port.
    Ethernet,
}

/// The most urgent first.
const SOURCES: &[Source] = &[
    Source::MiniUart,
    Source::Uart,
    Source::HeaderPins,
    Source::UsbTimer,
    Source::Timer,
    Source::SoundDma,
    Source::Usb,
    Source::Pcie,
    Source::Ethernet,
];

/// Disables every source but the timer that ends a sleep.
pub fn reset() {
    match Chip::current() {
        Chip::Bcm2837 => bcm2837::reset(),
        Chip::Bcm2711 => gic::reset(),
    }
    enable(Source::Timer);
}

pub fn enable(source: Source) {
    match Chip::current() {
        Chip::Bcm2837 => bcm2837::enable(source),
        Chip::Bcm2711 => gic::enable(source),
    }
}

/// For a Pi 4's PCIe, which is the one source whose device may stop obeying.
pub fn disable_pcie() {
    gic::disable(Source::Pcie);
}

pub fn take_pending() -> Option<Source> {
    match Chip::current() {
        Chip::Bcm2837 => bcm2837::take_pending(),
        Chip::Bcm2711 => gic::take_pending(),
    }
}
