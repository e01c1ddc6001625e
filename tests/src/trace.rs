//! QEMU's record of what the kernel writes to devices, for those that have no other effect there.

use crate::Setup;
use std::fs;
use tempfile::NamedTempFile;

pub struct Trace(NamedTempFile);

impl Trace {
    /// Makes `setup` record.
    pub fn of(setup: Setup) -> (Setup, Self) {
        let log = NamedTempFile::new().unwrap();
        let options = ["-trace", "memory_region_ops_write", "-D", log.path().to_str().unwrap()];
        (setup.options(&options), Self(log))
    }

    pub fn text(&self) -> String {
        fs::read_to_string(&self.0).unwrap()
    }

    /// The address and the value of each write so far.
    pub fn writes(&self) -> Vec<(u64, u64)> {
        let field = |line: &str, name: &str| {
            u64::from_str_radix(line.split_once(name)?.1.split_once(' ')?.0, 16).ok()
        };
        let write = |line| field(line, "addr 0x").zip(field(line, "value 0x"));
        self.text().lines().filter_map(write).collect()
    }
}
