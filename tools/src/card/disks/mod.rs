//! Asks Linux, through /sys and /proc, whether a disk is safe to write to.
//!
//! Whatever cannot be found out counts as a reason to refuse.

#[cfg(test)]
mod tests;

use anyhow::{Context, Result, bail};
use std::{
    fs,
    path::{Path, PathBuf},
};

/// A disk with one of these mounted holds the running system.
const SYSTEM_FOLDERS: [&str; 7] =
    ["/", "/boot", "/boot/efi", "/boot/firmware", "/home", "/usr", "/var"];

pub struct Disks {
    /// The folder that holds `sys` and `proc`.
    root: PathBuf,
}

/// A disk or one partition.
pub struct Disk {
    root: PathBuf,
    /// Its folder under /sys/devices.
    folder: PathBuf,
}

impl Disks {
    pub fn of_this_computer() -> Self {
        Self { root: "/".into() }
    }

    pub fn find(&self, device_number: u64) -> Result<Disk> {
        let number = device_number as rustix::fs::Dev;
        let (major, minor) = (rustix::fs::major(number), rustix::fs::minor(number));
        let folder = fs::canonicalize(self.root.join(format!("sys/dev/block/{major}:{minor}")))
            .context(
                "only on Linux can scute tell whether a disk is safe to write to; \
                 use `scute image` and Raspberry Pi Imager",
            )?;
        Ok(Disk { root: self.root.clone(), folder })
    }

    /// An image file is in use if a loop device stands for it.
    pub fn check_image_unused(&self, image: &Path) -> Result<()> {
        let image = fs::canonicalize(image)?;
        for disk in children(&self.root.join("sys/block")) {
            if attribute(&disk, "loop/backing_file").is_some_and(|file| image == Path::new(&file)) {
                bail!("it is attached to {}; detach it first", device(&disk));
            }
        }
        Ok(())
    }
}

impl Disk {
    pub fn model(&self) -> Option<String> {
        attribute(&self.folder, "device/model").or_else(|| attribute(&self.folder, "device/name"))
    }

    /// Refuses a disk of which any part is mounted, is swap, or lies under LVM, RAID or a cipher.
    pub fn check_unused(&self) -> Result<()> {
        let mut parts = children(&self.folder);
        parts.retain(|child| child.join("partition").exists());
        parts.push(self.folder.clone());

        let mounts = fs::read_to_string(self.root.join("proc/self/mountinfo"))
            .context("cannot tell what is mounted")?;
        let places: Vec<_> = parts.iter().flat_map(|part| mount_points(&mounts, part)).collect();
        if let Some(place) = places.iter().find(|place| SYSTEM_FOLDERS.contains(&place.as_str())) {
            bail!("it is a system disk: {place} is on it");
        }
        if let Some(place) = places.first() {
            bail!("it is mounted at {place}; unmount it first");
        }
        let swaps = fs::read_to_string(self.root.join("proc/swaps")).unwrap_or_default();
        for part in &parts {
            if swaps.lines().any(|line| line.split_whitespace().next() == Some(&device(part))) {
                bail!("it is a system disk: {} is swap space", device(part));
            }
            if let Some(holder) = children(&part.join("holders")).first() {
                bail!("it is a system disk: {} is built on it", device(holder));
            }
        }
        Ok(())
    }

    /// Refuses a partition, and a disk that is built into the computer.
    pub fn check_erasable(&self) -> Result<()> {
        if let (true, Some(disk)) = (self.folder.join("partition").exists(), self.folder.parent()) {
            bail!("it is a partition; give the whole card, {}", device(disk));
        }
        let is = |name, value| attribute(&self.folder, name).as_deref() == Some(value);
        // A card in a built-in slot does not call itself removable.
        if !is("removable", "1") && !is("device/type", "SD") {
            bail!("it is a fixed disk, not a removable card");
        }
        if is("ro", "1") {
            bail!("it is write-protected; look at the switch on its side");
        }
        Ok(())
    }
}

/// Matches by name as well as by number, because btrfs mounts have numbers of their own.
fn mount_points(mountinfo: &str, part: &Path) -> Vec<String> {
    let number = attribute(part, "dev");
    let place = |line: &str| {
        let (mount, file_system) = line.split_once(" - ")?;
        let fields: Vec<_> = mount.split(' ').collect();
        let source = file_system.split(' ').nth(1)?;
        let is_ours = fields.get(2).copied() == number.as_deref() || source == device(part);
        fields.get(4).filter(|_| is_ours).map(|place| place.replace("\\040", " "))
    };
    mountinfo.lines().filter_map(place).collect()
}

fn attribute(folder: &Path, name: &str) -> Option<String> {
    Some(fs::read_to_string(folder.join(name)).ok()?.trim().to_owned())
}

fn children(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|child| child.path()).collect()
}

fn device(folder: &Path) -> String {
    format!("/dev/{}", folder.file_name().unwrap_or_default().display())
}
