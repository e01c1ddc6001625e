//! The Raspberry Pi's own boot files.

use crate::contents::CardFile;
use anyhow::{Context, Result};
use std::{fs, path::PathBuf};

#[derive(clap::Args)]
#[group(id = "firmware_options")]
pub struct Options {
    /// Take the Raspberry Pi's boot files from this folder instead of downloading them
    #[arg(long, value_name = "DIR")]
    pub firmware: Option<PathBuf>,
}

const BOOT_FILES: [&str; 5] =
    ["bootcode.bin", "start.elf", "fixup.dat", "start4.elf", "fixup4.dat"];

pub fn files(options: &Options) -> Result<Vec<CardFile>> {
    let folder = options.firmware.as_ref().context("no firmware: give --firmware DIR")?;
    let read = |name| {
        let data = fs::read(folder.join(name)).with_context(|| format!("cannot read {name}"))?;
        Ok(CardFile::new(name, data))
    };
    BOOT_FILES.into_iter().map(read).collect()
}
