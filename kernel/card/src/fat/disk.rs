//! A cache in front of the card, for the allocation table and for folders.
//!
//! A changed sector may reach the card at any time, and has done so once `flush` returns. So
//! whoever needs one change stored before another flushes between them.

use crate::Result;
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;
use scute_hal::{BlockDevice, BlockError, SECTOR_SIZE};

pub type Sector = [u8; SECTOR_SIZE];

const LINES: usize = 32;
/// A card takes little longer to read this many sectors than to read one.
const LINE_SECTORS: usize = 8;

pub struct Disk {
    device: Box<dyn BlockDevice>,
    sector_count: u64,
    /// Direct-mapped: each sector has one line that it can be in.
    lines: Vec<Line>,
}

#[derive(Default)]
struct Line {
    first: u64,
    /// Empty when the line holds nothing.
    sectors: Vec<Sector>,
    changed: Option<Range<usize>>,
}

impl Disk {
    pub fn new(device: Box<dyn BlockDevice>) -> Self {
        let lines = (0..LINES).map(|_| Line::default()).collect();
        Self { sector_count: device.sector_count(), device, lines }
    }

    pub fn sector_count(&self) -> u64 {
        self.sector_count
    }

    pub fn sector(&mut self, number: u64) -> Result<&Sector> {
        let (line, index) = self.load(number)?;
        Ok(&line.sectors[index])
    }

    pub fn sector_mut(&mut self, number: u64) -> Result<&mut Sector> {
        let (line, index) = self.load(number)?;
        let changed = line.changed.take().unwrap_or(index..index);
        line.changed = Some(changed.start.min(index)..changed.end.max(index + 1));
        Ok(&mut line.sectors[index])
    }

    pub fn flush(&mut self) -> Result<()> {
        self.lines.iter_mut().try_for_each(|line| line.store(&mut *self.device))
    }

    /// Drops everything, changes included, as a power cut would.
    pub fn forget(&mut self) {
        self.lines.fill_with(Line::default);
    }

    /// If so, nothing that was read before can be trusted.
    pub fn was_taken_out(&mut self) -> Result<bool> {
        let was_taken_out = self.device.was_taken_out()?;
        if was_taken_out {
            self.forget();
            self.sector_count = self.device.sector_count();
        }
        Ok(was_taken_out)
    }

    /// Reads many sectors at once, past the cache, which holds no changes between operations.
    pub fn read(&mut self, first: u64, buffer: &mut [u8]) -> Result<()> {
        Ok(self.device.read(first, buffer)?)
    }

    /// Writes many sectors at once, past the cache.
    pub fn write(&mut self, first: u64, data: &[u8]) -> Result<()> {
        let end = first + (data.len() / SECTOR_SIZE) as u64;
        for line in &mut self.lines {
            if line.first < end && first < line.first + LINE_SECTORS as u64 {
                line.store(&mut *self.device)?;
                line.sectors.clear();
            }
        }
        Ok(self.device.write(first, data)?)
    }

    fn load(&mut self, number: u64) -> Result<(&mut Line, usize)> {
        if number >= self.sector_count {
            return Err(BlockError::OutOfRange.into());
        }
        let index = number as usize % LINE_SECTORS;
        let first = number - index as u64;
        let line = &mut self.lines[number as usize / LINE_SECTORS % LINES];
        if line.first != first || line.sectors.is_empty() {
            line.store(&mut *self.device)?;
            let mut sectors = core::mem::take(&mut line.sectors);
            let count = (self.sector_count - first).min(LINE_SECTORS as u64);
            sectors.resize(count as usize, [0; SECTOR_SIZE]);
            self.device.read(first, sectors.as_flattened_mut())?;
            *line = Line { first, sectors, changed: None };
        }
        Ok((line, index))
    }
}

impl Line {
    fn store(&mut self, device: &mut dyn BlockDevice) -> Result<()> {
        if let Some(changed) = self.changed.take() {
            device
                .write(self.first + changed.start as u64, self.sectors[changed].as_flattened())?;
        }
        Ok(())
    }
}
