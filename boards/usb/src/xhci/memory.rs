//! The memory that is shared with the controller, given out in whole pages.
//!
//! Nothing that the driver needs is longer than a page, so every rule of table 6-1 is met: all is
//! aligned, and nothing crosses a boundary.

use alloc::{collections::VecDeque, rc::Rc, vec, vec::Vec};
use core::{cell::RefCell, ops::Range};

use super::Hardware;
use crate::{Error, Result};

pub const PAGE_BYTES: usize = 4096;

#[derive(Clone)]
pub struct Pool {
    hardware: Rc<dyn Hardware>,
    /// A page is used again as late as can be, lest the controller still have part of it cached.
    free: Rc<RefCell<VecDeque<u64>>>,
}

/// Dropping it gives it back.
pub struct Page {
    pool: Pool,
    pub address: u64,
}

impl Pool {
    pub fn new(hardware: Rc<dyn Hardware>, addresses: Range<u64>) -> Self {
        Self { hardware, free: Rc::new(RefCell::new(addresses.step_by(PAGE_BYTES).collect())) }
    }

    /// A page with any contents.
    pub fn page(&self) -> Result<Page> {
        let address = self.free.borrow_mut().pop_front();
        let address = address.ok_or(Error::Unusable("the controller's memory is all in use"))?;
        Ok(Page { pool: self.clone(), address })
    }

    pub fn blank_page(&self) -> Result<Page> {
        let page = self.page()?;
        page.store(0, &[0; PAGE_BYTES / 4]);
        Ok(page)
    }
}

impl Page {
    pub fn load<const N: usize>(&self, offset: usize) -> [u32; N] {
        let mut words = [0; N];
        self.pool.hardware.load(self.address + offset as u64, &mut words);
        words
    }

    pub fn store(&self, offset: usize, words: &[u32]) {
        debug_assert!(offset + size_of_val(words) <= PAGE_BYTES);
        self.pool.hardware.store(self.address + offset as u64, words);
    }

    /// Sets an entry, in a page that is a table of addresses.
    pub fn store_address(&self, index: usize, address: u64) {
        self.store(8 * index, &halves(address));
    }

    pub fn load_bytes(&self, length: usize) -> Vec<u8> {
        let mut words = vec![0; length.div_ceil(4)];
        self.pool.hardware.load(self.address, &mut words);
        words.into_iter().flat_map(u32::to_le_bytes).take(length).collect()
    }

    pub fn store_bytes(&self, bytes: &[u8]) {
        let word = |part: &[u8]| part.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte));
        self.store(0, &bytes.chunks(4).map(word).collect::<Vec<_>>());
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        self.pool.free.borrow_mut().push_back(self.address);
    }
}

/// The low one first.
pub fn halves(number: u64) -> [u32; 2] {
    [number as u32, (number >> 32) as u32]
}
