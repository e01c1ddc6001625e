//! The one release of the firmware that we fetch, and how to know its files.

use anyhow::{Result, ensure};
use sha2::{Digest, Sha256};

/// A tag of raspberrypi/firmware, and the version of Debian 13's raspi-firmware.
pub const VERSION: &str = "1.20240424";

#[derive(Clone, Copy)]
pub enum Kind {
    /// Run by the Pi's graphics processor, which starts first and loads the kernel.
    Program {
        sha256: &'static str,
    },
    /// On these boards the firmware wants one, and on a Pi 4 it notes there where PCIe finds RAM.
    /// Debian's are rebuilt with each Linux update, so they have no lasting checksum.
    DeviceTree {
        board: &'static str,
    },
    Licence,
}

const fn program(sha256: &'static str) -> Kind {
    Kind::Program { sha256 }
}

pub const FILES: &[(&str, Kind)] = &[
    ("bootcode.bin", program("af603ebd97e7b692c30195563f7b25656eb05d57838cf1a715ebb470d1614ce4")),
    ("start.elf", program("8637fb847ff62f69fbb8b98b1beff685b47cf4095580e830724f6a27fb20fee0")),
    ("fixup.dat", program("94ae3ff8363a6a2832f173241597b6500cf67044d34155a1251fe58671dd6ce7")),
    ("start4.elf", program("badf4cd8822d1b85ad56ddb9e32e9b4220c88099c8cc0c3e70ae77190571c8ef")),
    ("fixup4.dat", program("63a4a8f356e2b8ed2850d68b9adf21008ef1dfa7743b22ddc26987e4d3171302")),
    ("bcm2710-rpi-zero-2-w.dtb", Kind::DeviceTree { board: "Pi Zero 2 W" }),
    ("bcm2711-rpi-4-b.dtb", Kind::DeviceTree { board: "Pi 4" }),
    ("bcm2711-rpi-400.dtb", Kind::DeviceTree { board: "Pi 400" }),
    ("LICENCE.broadcom", Kind::Licence),
    ("COPYING.linux", Kind::Licence),
];

impl Kind {
    pub fn check_sum(self, data: &[u8]) -> Result<()> {
        if let Kind::Program { sha256 } = self {
            let found: String = Sha256::digest(data).iter().map(|b| format!("{b:02x}")).collect();
            ensure!(found == sha256, "its SHA-256 is {found}, not {sha256}");
        }
        Ok(())
    }
}

/// Catches a file that is empty or is something else, such as a web server's error page.
pub fn check_form(name: &str, data: &[u8]) -> Result<()> {
    ensure!(!data.is_empty(), "it is empty");
    if name.ends_with(".elf") {
        ensure!(data.starts_with(b"\x7fELF"), "it is not an ELF file");
    }
    if name.ends_with(".dtb") {
        // A device tree opens with a magic number and its own length.
        let header = [0xd00d_feed, data.len() as u32].map(u32::to_be_bytes);
        ensure!(data.starts_with(header.as_flattened()), "it is not a whole device tree");
    }
    Ok(())
}
