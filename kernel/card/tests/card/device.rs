//! An image file as a card that counts what is asked of it and can be made to fail.

use scute_card::Card;
use scute_hal::{BlockDevice, BlockError, SECTOR_SIZE};
use std::{cell::RefCell, fs::File, os::unix::fs::FileExt, path::Path, rc::Rc};

#[derive(Clone)]
pub struct Device {
    pub file: Rc<File>,
    pub record: Rc<RefCell<Record>>,
}

#[derive(Default)]
pub struct Record {
    pub requests: usize,
    pub sectors_read: usize,
    pub sectors_written: usize,
    /// The request with this number fails. Later ones work again.
    pub failing_request: Option<usize>,
    /// If present, gains each sector that is written.
    pub journal: Option<Vec<Written>>,
}

/// A sector's offset, old bytes and new bytes.
type Written = (u64, Vec<u8>, Vec<u8>);

impl Device {
    pub fn open(path: &Path) -> Self {
        let file = File::options().read(true).write(true).open(path).unwrap();
        Self { file: Rc::new(file), record: Rc::default() }
    }

    pub fn try_mount(&self) -> scute_card::Result<Card> {
        Card::mount(Box::new(self.clone()))
    }

    pub fn mount(&self) -> Card {
        self.try_mount().unwrap()
    }

    pub fn peek(&self, offset: u64, length: usize) -> Vec<u8> {
        let mut bytes = vec![0; length];
        self.file.read_exact_at(&mut bytes, offset).unwrap();
        bytes
    }

    pub fn poke(&self, offset: u64, bytes: &[u8]) {
        self.file.write_all_at(bytes, offset).unwrap();
    }

    fn begin(&self, first_sector: u64, length: usize) -> Result<u64, BlockError> {
        assert!(length.is_multiple_of(SECTOR_SIZE));
        assert!(first_sector + (length / SECTOR_SIZE) as u64 <= self.sector_count());
        let mut record = self.record.borrow_mut();
        record.requests += 1;
        match record.failing_request == Some(record.requests) {
            true => Err(BlockError::NoAnswer),
            false => Ok(first_sector * SECTOR_SIZE as u64),
        }
    }
}

impl BlockDevice for Device {
    fn sector_count(&self) -> u64 {
        self.file.metadata().unwrap().len() / SECTOR_SIZE as u64
    }

    fn read(&mut self, first_sector: u64, buffer: &mut [u8]) -> Result<(), BlockError> {
        let offset = self.begin(first_sector, buffer.len())?;
        self.record.borrow_mut().sectors_read += buffer.len() / SECTOR_SIZE;
        self.file.read_exact_at(buffer, offset).unwrap();
        Ok(())
    }

    fn write(&mut self, first_sector: u64, data: &[u8]) -> Result<(), BlockError> {
        let offset = self.begin(first_sector, data.len())?;
        let mut record = self.record.borrow_mut();
        record.sectors_written += data.len() / SECTOR_SIZE;
        if let Some(journal) = &mut record.journal {
            for (offset, new) in (offset..).step_by(SECTOR_SIZE).zip(data.chunks(SECTOR_SIZE)) {
                journal.push((offset, self.peek(offset, SECTOR_SIZE), new.to_vec()));
            }
        }
        self.poke(offset, data);
        Ok(())
    }
}
