//! The refusals, against made-up /sys and /proc trees.

use super::*;
use std::os::unix::fs::symlink;
use tempfile::TempDir;

const DISK: &str = "sys/devices/usb1/block/sdb";
const OTHER_MOUNTS: &str = "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n\
                            21 20 8:170 / /mnt rw - ext4 /dev/sdb10x rw\n";

/// A computer with one card, sdb (8:16), which has one partition, sdb1 (8:17).
struct Computer(TempDir);

impl Computer {
    fn new() -> Self {
        let computer = Self(TempDir::new().unwrap())
            .with(&format!("{DISK}/dev"), "8:16\n")
            .with(&format!("{DISK}/removable"), "1\n")
            .with(&format!("{DISK}/device/model"), "Card Reader  \n")
            .with(&format!("{DISK}/sdb1/dev"), "8:17\n")
            .with(&format!("{DISK}/sdb1/partition"), "1\n")
            .with("proc/self/mountinfo", OTHER_MOUNTS);
        let (root, numbers) = (computer.0.path(), computer.0.path().join("sys/dev/block"));
        fs::create_dir_all(&numbers).unwrap();
        symlink(root.join(DISK), numbers.join("8:16")).unwrap();
        symlink(root.join(DISK).join("sdb1"), numbers.join("8:17")).unwrap();
        computer
    }

    fn with(self, path: &str, text: &str) -> Self {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    fn mounting(self, line: &str) -> Self {
        self.with("proc/self/mountinfo", &format!("{OTHER_MOUNTS}{line}\n"))
    }

    fn disks(&self) -> Disks {
        Disks { root: self.0.path().into() }
    }

    fn verdict(&self, minor: u32) -> String {
        let disk = self.disks().find(rustix::fs::makedev(8, minor) as _);
        let checked = disk.and_then(|disk| disk.check_unused().and(disk.check_erasable()));
        checked.map_or_else(|error| error.to_string(), |()| "allowed".into())
    }
}

#[test]
fn an_idle_card_is_allowed() {
    let computer = Computer::new();
    assert_eq!(computer.verdict(16), "allowed");
    let disk = computer.disks().find(rustix::fs::makedev(8, 16) as _).unwrap();
    assert_eq!(disk.model().unwrap(), "Card Reader");

    let in_a_slot =
        computer.with(&format!("{DISK}/removable"), "0").with(&format!("{DISK}/device/type"), "SD");
    assert_eq!(in_a_slot.verdict(16), "allowed");
}

#[test]
fn a_mounted_disk_is_refused() {
    for (line, verdict) in [
        (r"30 1 8:17 / /media/MY\040CARD rw - vfat /dev/sdb1 rw", "mounted at /media/MY CARD;"),
        ("30 1 8:16 / /mnt/whole rw shared:4 - vfat /dev/sdb rw", "mounted at /mnt/whole;"),
        ("30 1 8:17 / / rw - ext4 /dev/root rw", "system disk: / is on it"),
        ("30 1 0:35 /@home /home rw - btrfs /dev/sdb1 rw", "system disk: /home is on it"),
    ] {
        let found = Computer::new().mounting(line).verdict(16);
        assert!(found.contains(verdict), "{line}: {found}");
    }
}

#[test]
fn a_system_disk_is_refused() {
    for (path, text, verdict) in [
        ("proc/swaps", "Filename Type\n/dev/sdb1  partition 9 0 -2\n", "/dev/sdb1 is swap space"),
        (&format!("{DISK}/sdb1/holders/dm-0"), "", "/dev/dm-0 is built on it"),
        (&format!("{DISK}/removable"), "0\n", "a fixed disk"),
        (&format!("{DISK}/ro"), "1\n", "write-protected"),
    ] {
        let found = Computer::new().with(path, text).verdict(16);
        assert!(found.contains(verdict), "{path}: {found}");
    }
}

#[test]
fn a_partition_is_refused() {
    assert_eq!(Computer::new().verdict(17), "it is a partition; give the whole card, /dev/sdb");
}

#[test]
fn what_cannot_be_known_is_refused() {
    let computer = Computer::new();
    assert!(computer.verdict(32).contains("Raspberry Pi Imager"));
    fs::remove_file(computer.0.path().join("proc/self/mountinfo")).unwrap();
    assert_eq!(computer.verdict(16), "cannot tell what is mounted");
}

#[test]
fn an_image_behind_a_loop_device_is_refused() {
    let computer = Computer::new().with("card.img", "");
    let image = computer.0.path().canonicalize().unwrap().join("card.img");
    computer.disks().check_image_unused(&image).unwrap();
    let computer = computer.with("sys/block/loop3/loop/backing_file", image.to_str().unwrap());
    let refusal = computer.disks().check_image_unused(&image).unwrap_err();
    assert!(refusal.to_string().contains("/dev/loop3"));
}
