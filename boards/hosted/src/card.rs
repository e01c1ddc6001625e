//! Cards: one in memory, and one in an image file.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    ops::Range,
    path::Path,
    sync::{Arc, Mutex},
};

use scute_hal::{BlockDevice, BlockError, SECTOR_SIZE};

/// The bytes of `card` that a transfer covers.
fn span(
    card: &impl BlockDevice,
    first_sector: u64,
    length: usize,
) -> Result<Range<usize>, BlockError> {
    let end = first_sector.saturating_add((length / SECTOR_SIZE) as u64);
    if end > card.sector_count() || !length.is_multiple_of(SECTOR_SIZE) {
        return Err(BlockError::OutOfRange);
    }
    Ok(first_sector as usize * SECTOR_SIZE..end as usize * SECTOR_SIZE)
}

/// Clones share its contents, so one can be kept for the next boot.
#[derive(Clone)]
pub struct MemoryCard(Arc<Mutex<Vec<u8>>>);

impl MemoryCard {
    pub fn blank(megabytes: usize) -> Self {
        Self(Arc::new(Mutex::new(vec![0; megabytes << 20])))
    }
}

impl BlockDevice for MemoryCard {
    fn sector_count(&self) -> u64 {
        (self.0.lock().unwrap().len() / SECTOR_SIZE) as u64
    }

    fn read(&mut self, first_sector: u64, buffer: &mut [u8]) -> Result<(), BlockError> {
        let span = span(self, first_sector, buffer.len())?;
        buffer.copy_from_slice(&self.0.lock().unwrap()[span]);
        Ok(())
    }

    fn write(&mut self, first_sector: u64, data: &[u8]) -> Result<(), BlockError> {
        let span = span(self, first_sector, data.len())?;
        self.0.lock().unwrap()[span].copy_from_slice(data);
        Ok(())
    }
}

pub struct FileCard {
    file: File,
    sectors: u64,
}

impl FileCard {
    pub fn open(image: &Path) -> io::Result<Self> {
        let file = File::options().read(true).write(true).open(image)?;
        Ok(Self { sectors: file.metadata()?.len() / SECTOR_SIZE as u64, file })
    }

    fn seek(&mut self, first_sector: u64, length: usize) -> Result<&mut File, BlockError> {
        let start = span(self, first_sector, length)?.start as u64;
        self.file.seek(SeekFrom::Start(start)).map_err(|_| BlockError::Failed)?;
        Ok(&mut self.file)
    }
}

impl BlockDevice for FileCard {
    fn sector_count(&self) -> u64 {
        self.sectors
    }

    fn read(&mut self, first_sector: u64, buffer: &mut [u8]) -> Result<(), BlockError> {
        self.seek(first_sector, buffer.len())?.read_exact(buffer).map_err(|_| BlockError::Failed)
    }

    fn write(&mut self, first_sector: u64, data: &[u8]) -> Result<(), BlockError> {
        self.seek(first_sector, data.len())?.write_all(data).map_err(|_| BlockError::Failed)
    }
}
