//! Fetches the firmware through the Debian mirror that this machine already uses.
//!
//! apt checks each package's SHA-256 against Debian's signed index. It works in a private
//! folder, so nothing is installed and no root is needed.

use super::{FILES, Kind, output_of};
use anyhow::{Context, Result};
use std::{
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
    process::Command,
};
use tempfile::TempDir;

/// The Debian release whose raspi-firmware is our [`super::VERSION`].
const RELEASE: &str = "trixie";

pub fn fetch(folder: &Path) -> Result<()> {
    let apt = PrivateApt::new(&mirror()?)?;
    let firmware = apt.unpack("raspi-firmware")?;
    // Debian leaves the device trees out of the firmware, and builds them with Linux.
    let linux_package = apt.linux_package()?;
    let linux = apt.unpack(&linux_package)?;

    for &(name, kind) in FILES {
        let source = match kind {
            Kind::Program { .. } => firmware.join("usr/lib/raspi-firmware").join(name),
            // Linux and the firmware have different names for the Zero 2 W's chip.
            Kind::DeviceTree { .. } => linux
                .join(format!("usr/lib/{linux_package}/broadcom"))
                .join(name.replace("bcm2710", "bcm2837")),
            Kind::Licence if name == "COPYING.linux" => {
                linux.join(format!("usr/share/doc/{linux_package}/copyright"))
            }
            Kind::Licence => firmware.join("usr/share/doc/raspi-firmware/copyright"),
        };
        fs::copy(source, folder.join(name)).with_context(|| format!("no package has {name}"))?;
    }
    Ok(())
}

/// Of apt's sources, the first that looks like Debian's own archive. Only that has `-updates`
/// beside a release, so such a source is preferred.
fn mirror() -> Result<String> {
    let mut query = Command::new("apt-get");
    query.args(["indextargets", "--no-release-info", "--format", "$(REPO_URI) $(RELEASE)"]);
    let sources = output_of(query.arg("Component: main"))?;
    let sources = sources.lines().filter_map(|line| line.split_once(' '));
    let debian = sources.filter(|(uri, _)| uri.contains("debian") && !uri.contains("security"));
    let best = debian.min_by_key(|(_, release)| !release.ends_with("-updates"));
    Ok(best.context("apt knows no Debian mirror")?.0.to_owned())
}

struct PrivateApt {
    folder: TempDir,
}

impl PrivateApt {
    fn new(mirror: &str) -> Result<Self> {
        let apt = Self { folder: TempDir::new()? };
        fs::create_dir_all(apt.path("lists/partial"))?;
        let source = format!("deb {mirror} {RELEASE} main non-free-firmware\n");
        fs::write(apt.path("sources.list"), source)?;
        output_of(apt.command("apt-get").args(["update", "--error-on=any"]))?;
        Ok(apt)
    }

    /// The name of the package that holds the current Linux, which has its version in it.
    fn linux_package(&self) -> Result<String> {
        let needs = output_of(self.command("apt-cache").args(["depends", "linux-image-arm64"]))?;
        let name = needs.lines().find_map(|line| line.trim().strip_prefix("Depends: "));
        Ok(name.context("the mirror has no Linux for arm64")?.to_owned())
    }

    /// Returns the folder that holds the package's files.
    fn unpack(&self, package: &str) -> Result<PathBuf> {
        let folder = self.path(package);
        fs::create_dir(&folder)?;
        output_of(self.command("apt-get").args(["download", package]).current_dir(&folder))?;
        let archive = fs::read_dir(&folder)?.next().context("apt downloaded nothing")??.path();
        output_of(Command::new("dpkg-deb").arg("--extract").arg(archive).arg(&folder))?;
        Ok(folder)
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        let mut set = |option: &str, value: OsString| {
            command.arg("-o").arg([option.into(), value].join("=".as_ref()));
        };
        set("Dir::Etc::SourceList", self.path("sources.list").into());
        set("Dir::Etc::SourceParts", "-".into());
        set("Dir::State", self.folder.path().into());
        set("Dir::State::Status", "/dev/null".into());
        set("Dir::Cache", self.folder.path().into());
        set("APT::Architecture", "arm64".into());
        set("APT::Architectures", "arm64".into());
        command
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }
}
