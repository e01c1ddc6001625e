//! A keyboard in the boot protocol (Device Class Definition for HID 1.11, 7.2 and appendix B).

mod keys;
mod xterm;

use crate::legacy::{
    Endpoint, Error, Hardware, Result,
    control::Request,
    dwc2::{Controller, Toggle},
};
use keys::Keys;

const SET_REPORT: Request = Request(0x21, 9);
const SET_IDLE: Request = Request(0x21, 10);
const SET_PROTOCOL: Request = Request(0x21, 11);

const BOOT_PROTOCOL: u16 = 0;
const OUTPUT_REPORT: u16 = 0x0200;
/// Asks for the report again every 25 × 4 ms, so that a lost one cannot leave a key held down.
const REPEAT_REPORTS: u16 = 25 << 8;
const MOST_FAILURES_IN_A_ROW: u32 = 10;

pub struct Keyboard {
    control: Endpoint,
    interface: u8,
    reports: Endpoint,
    toggle: Toggle,
    failures_in_a_row: u32,
    keys: Keys,
    lamps_lit: u8,
}

impl Keyboard {
    pub async fn start(
        usb: &mut Controller<impl Hardware>,
        control: Endpoint,
        interface: u8,
        reports: Endpoint,
    ) -> Result<Self> {
        for (request, value) in [(SET_PROTOCOL, BOOT_PROTOCOL), (SET_IDLE, REPEAT_REPORTS)] {
            // A keyboard that knows no other way to work may refuse to be told.
            if usb.tell(&control, (request, value, interface), &[]).await == Err(Error::Failed) {
                return Err(Error::Failed);
            }
        }
        let (toggle, keys) = (Toggle::Data0, Keys::new());
        Ok(Self { control, interface, reports, toggle, failures_in_a_row: 0, keys, lamps_lit: 0 })
    }

    /// Types what is newly pressed or long held, and says whether the keys have changed.
    pub async fn read(&mut self, usb: &mut Controller<impl Hardware>) -> Result<bool> {
        let length = match usb.poll(&self.reports, self.toggle).await {
            Ok(length) => length,
            Err(Error::Failed) if self.failures_in_a_row < MOST_FAILURES_IN_A_ROW => {
                self.failures_in_a_row += 1;
                return Ok(false);
            }
            Err(error) => return Err(error),
        };
        self.failures_in_a_row = 0;

        let mut has_changed = false;
        if let Some(length) = length {
            self.toggle.flip();
            let mut report = [0; 8];
            usb.hardware.load_packet(&mut report[..length.min(8)]);
            has_changed = self.keys.update(report, &mut usb.hardware);
        }
        // Only a keyboard that has just answered repeats, so an unplugged one stops at once.
        self.keys.repeat(&mut usb.hardware);

        if self.lamps_lit != self.keys.lamps() {
            self.lamps_lit = self.keys.lamps();
            let request = (SET_REPORT, OUTPUT_REPORT, self.interface);
            // It types just as well without lamps.
            let _ = usb.tell(&self.control, request, &[self.lamps_lit]).await;
        }
        Ok(has_changed)
    }
}
