//! The stack against a model of the DWC2, hubs and devices.
//!
//! QEMU has no split transactions, which every keyboard on a real Pi 3B needs. The model has them
//! as the specification describes them, so it cannot show what real silicon does differently.

mod board;
mod bus;
mod catalogue;
mod controller;
mod device;
mod ethernet;
mod keys;
mod lan;
mod plugs;
mod real;
mod reports;
mod sound;
mod splits;
mod transfers;
mod translator;

/// Numbered as the controller's port reports them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Speed {
    High,
    Full,
    Low,
}

/// Key numbers from the keyboard page of the HID Usage Tables.
const A: u8 = 0x04;
const B: u8 = 0x05;
const C: u8 = 0x06;
