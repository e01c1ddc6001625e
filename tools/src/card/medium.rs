//! An image file or a card in a reader, opened as a row of sectors.

use super::disks::Disks;
use anyhow::{Context, Result, bail};
use rustix::{
    fs::{FlockOperation, OFlags},
    io::Errno,
};
use scute_card::Card;
use scute_hal::{BlockDevice, BlockError, SECTOR_SIZE};
use std::{
    fs::{self, File},
    io::{self, Seek, SeekFrom},
    os::unix::fs::{FileExt, FileTypeExt, MetadataExt, OpenOptionsExt},
    path::Path,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    /// Writing that destroys everything, which only a whole, removable disk may suffer.
    Erase,
}

pub struct Medium {
    pub file: File,
    pub size: u64,
    /// The maker's name for a card reader.
    pub model: Option<String>,
    is_device: bool,
}

impl Medium {
    /// Refuses to write to anything that this computer is using.
    pub fn open(path: &Path, access: Access) -> Result<Self> {
        Self::try_open(path, access).with_context(|| format!("cannot use {}", path.display()))
    }

    fn try_open(path: &Path, access: Access) -> Result<Self> {
        let metadata = fs::metadata(path)?;
        let is_device = metadata.file_type().is_block_device();
        if !is_device && !metadata.is_file() {
            bail!("it is neither a card nor an image of one");
        }
        let mut options = File::options();
        options.read(true).write(access != Access::Read);
        let mut model = None;
        if access != Access::Read && is_device {
            let disk = Disks::of_this_computer().find(metadata.rdev())?;
            disk.check_unused()?;
            if access == Access::Erase {
                disk.check_erasable()?;
            }
            model = disk.model();
            // Linux then keeps the disk from being mounted until we are done.
            options.custom_flags(OFlags::EXCL.bits() as i32);
        } else if access != Access::Read {
            Disks::of_this_computer().check_image_unused(path)?;
        }
        let mut file = options.open(path).map_err(|error| match error.kind() {
            io::ErrorKind::PermissionDenied if is_device => {
                anyhow::Error::new(error).context("a card reader needs sudo")
            }
            _ => error.into(),
        })?;
        if access != Access::Read {
            lock(&file)?;
        }
        let size = file.seek(SeekFrom::End(0))?;
        Ok(Self { file, size, model, is_device })
    }

    /// Makes later reads come from the card, not from the computer's memory of what it wrote.
    pub fn settle(&self) -> io::Result<()> {
        self.file.sync_all()?;
        #[cfg(target_os = "linux")]
        rustix::fs::fadvise(&self.file, 0, None, rustix::fs::Advice::DontNeed)?;
        Ok(())
    }
}

/// The files on an image or a card.
pub fn mount(path: &Path, access: Access) -> Result<Card> {
    let card = Card::mount(Box::new(Medium::open(path, access)?))
        .with_context(|| format!("cannot use {}", path.display()))?;
    card.set_clock(super::now);
    Ok(card)
}

/// QEMU takes this kind of lock too. Its guest remembers sectors, so we must not change them.
fn lock(file: &File) -> Result<()> {
    match rustix::fs::fcntl_lock(file, FlockOperation::NonBlockingLockExclusive) {
        Err(Errno::AGAIN | Errno::ACCESS) => bail!("QEMU or another program is using it"),
        // Some file systems have no locks.
        _ => Ok(()),
    }
}

impl BlockDevice for Medium {
    fn sector_count(&self) -> u64 {
        self.size / SECTOR_SIZE as u64
    }

    fn read(&mut self, first_sector: u64, buffer: &mut [u8]) -> Result<(), BlockError> {
        let offset = first_sector * SECTOR_SIZE as u64;
        self.file.read_exact_at(buffer, offset).map_err(|_| BlockError::Failed)
    }

    fn write(&mut self, first_sector: u64, data: &[u8]) -> Result<(), BlockError> {
        let written = self.file.write_all_at(data, first_sector * SECTOR_SIZE as u64);
        // A card can be pulled out at any moment, so the order of its writes matters.
        written
            .and_then(|()| if self.is_device { self.file.sync_data() } else { Ok(()) })
            .map_err(|_| BlockError::Failed)
    }
}
