//! Fetches the firmware from its makers' repository.

use super::{FILES, VERSION, output_of};
use anyhow::{Context, Result};
use std::{env, path::Path, process::Command};

pub fn fetch(folder: &Path) -> Result<()> {
    let base = env::var("SCUTE_FIRMWARE_URL").unwrap_or_else(|_| {
        format!("https://raw.githubusercontent.com/raspberrypi/firmware/{VERSION}/boot")
    });
    for &(name, _) in FILES {
        let mut curl = Command::new("curl");
        curl.args(["--fail", "--silent", "--show-error", "--location", "--globoff"]);
        curl.args(["--connect-timeout", "20", "--max-time", "600"]);
        curl.arg("--output").arg(folder.join(name));
        curl.arg("--url").arg(format!("{}/{name}", base.trim_end_matches('/')));
        output_of(&mut curl).context(name)?;
    }
    Ok(())
}
