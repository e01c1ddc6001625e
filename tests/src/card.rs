//! SD card images that are made, read and judged by other people's tools: sfdisk, dosfstools
//! and mtools. Paths on a card start at its root and have `/` between folders.

use rustix::fs::{SeekFrom, seek};
use std::{
    env,
    ffi::OsString,
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
    process::Command,
};
use tempfile::TempDir;

const MEGABYTE: u64 = 1 << 20;

/// The partition starts one megabyte in, at sector 2048.
pub struct Card {
    path: PathBuf,
    scratch: TempDir,
}

impl Default for Card {
    fn default() -> Self {
        Self::formatted(64, 32)
    }
}

impl Card {
    /// An empty FAT32 card of 64 MB.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty card with FAT16 or FAT32. QEMU wants a size that is a power of two.
    pub fn formatted(megabytes: u64, fat_bits: u8) -> Self {
        let card = Self::blank(megabytes);
        let (table, kind) = (card.scratch("table"), if fat_bits == 32 { 'c' } else { 'e' });
        fs::write(&table, format!("start=2048,type={kind}")).unwrap();
        // Left to itself, sfdisk waits for every disk of the host to be flushed.
        let quickly = ["--quiet", "--no-reread", "--no-tell-kernel"];
        succeed(tool("sfdisk").args(quickly).arg(&card.path).stdin(File::open(table).unwrap()));
        let layout = ["-F", &fat_bits.to_string(), "--offset", "2048"];
        let kilobytes = (megabytes - 1) * 1024;
        succeed(tool("mkfs.vfat").args(layout).arg(&card.path).arg(kilobytes.to_string()));
        card
    }

    /// A card of nothing but zeros.
    pub fn blank(megabytes: u64) -> Self {
        let scratch = TempDir::new().unwrap();
        let path = scratch.path().join("card.img");
        File::create(&path).unwrap().set_len(megabytes * MEGABYTE).unwrap();
        Self { path, scratch }
    }

    /// An image that something else made. It stays where it is.
    pub fn at(path: &Path) -> Self {
        Self { path: path.to_owned(), scratch: TempDir::new().unwrap() }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Creates or replaces a file, making its folders as needed.
    #[track_caller]
    pub fn write(&self, path: &str, data: impl AsRef<[u8]>) {
        for (end, _) in path.match_indices('/').filter(|&(end, _)| !self.has(&path[..end])) {
            succeed(self.mtools("mmd").arg(on_card(&path[..end])));
        }
        let file = self.scratch("file");
        fs::write(&file, data).unwrap();
        succeed(self.mtools("mcopy").arg("-o").arg(file).arg(on_card(path)));
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> Vec<u8> {
        succeed(self.mtools("mtype").arg(on_card(path)))
    }

    #[track_caller]
    pub fn read_text(&self, path: &str) -> String {
        String::from_utf8(self.read(path)).expect("the file is not text")
    }

    /// The path of every file and folder, sorted. Those of folders end in `/`.
    #[track_caller]
    pub fn paths(&self) -> Vec<String> {
        // mdir fails on an empty card, so its status says nothing.
        let listing = self.mtools("mdir").args(["-/", "-a", "-b", "::"]).output().unwrap().stdout;
        let listing = String::from_utf8_lossy(&listing);
        let mut paths: Vec<_> =
            listing.lines().filter_map(|line| line.strip_prefix("::/")).map(String::from).collect();
        paths.sort();
        paths
    }

    /// Whether there is such a file or folder.
    pub fn has(&self, path: &str) -> bool {
        self.paths().iter().any(|found| found.trim_end_matches('/').eq_ignore_ascii_case(path))
    }

    /// Panics unless fsck.vfat finds nothing to repair.
    #[track_caller]
    pub fn check(&self) {
        if let Err(report) = self.fsck() {
            panic!("fsck.vfat found faults:\n{report}");
        }
    }

    /// The report of fsck.vfat, if it finds anything to repair. It changes nothing.
    pub fn fsck(&self) -> Result<(), String> {
        // It cannot look inside a partition, so it gets a copy of that alone.
        let volume = self.scratch("volume.img");
        copy_partition(&self.path, &volume).unwrap();
        let done = tool("fsck.vfat").arg("-n").arg(volume).output().expect("no fsck.vfat");
        let report = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
        if done.status.success() { Ok(()) } else { Err(report) }
    }

    /// One of the mtools, aimed at this card. Paths in its arguments start with `::`.
    pub fn mtools(&self, program: &str) -> Command {
        let mut image = OsString::from(&self.path);
        image.push("@@1M");
        let mut command = tool(program);
        command.arg("-i").arg(image).env("MTOOLS_SKIP_CHECK", "1").env("LC_ALL", "C.UTF-8");
        command
    }

    fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }
}

/// Skips the holes of a sparse image, so that 32 GB take no longer than 64 MB.
fn copy_partition(image: &Path, volume: &Path) -> io::Result<()> {
    let (image, mut volume) = (File::open(image)?, File::create(volume)?);
    volume.set_len(image.metadata()?.len() - MEGABYTE)?;
    let mut end = MEGABYTE;
    while let Ok(start) = seek(&image, SeekFrom::Data(end)) {
        end = seek(&image, SeekFrom::Hole(start))?;
        seek(&image, SeekFrom::Start(start))?;
        seek(&volume, SeekFrom::Start(start - MEGABYTE))?;
        io::copy(&mut (&image).take(end - start), &mut volume)?;
    }
    Ok(())
}

fn on_card(path: &str) -> String {
    format!("::/{path}")
}

/// Debian keeps the disk tools off an ordinary user's path.
fn tool(program: &str) -> Command {
    let mut path = env::var_os("PATH").unwrap_or_default();
    path.push(":/usr/sbin:/sbin");
    let mut command = Command::new(program);
    command.env("PATH", path);
    command
}

#[track_caller]
fn succeed(command: &mut Command) -> Vec<u8> {
    let done = command.output().expect("a disk tool is missing: `make test` installs them");
    assert!(done.status.success(), "{command:?}: {}", String::from_utf8_lossy(&done.stderr));
    done.stdout
}
