//! Reads a file from start to end, as it was when it was opened.

use crate::{Card, Result, TRANSFER_SIZE, fat::chain::Held};
use alloc::vec::Vec;
use core::ops::Range;
use scute_hal::SECTOR_SIZE;

pub struct Reader {
    card: Card,
    chain: Held,
    size: usize,
    /// How much of the file has been fetched from the card.
    fetched: usize,
    buffer: Vec<u8>,
    unread: Range<usize>,
}

impl Reader {
    pub(crate) fn new(card: Card, chain: Held, size: usize) -> Self {
        Self { card, chain, size, fetched: 0, buffer: Vec::new(), unread: 0..0 }
    }

    /// The next bytes of the file, at most `limit` of them. There are none at its end.
    pub fn next_chunk(&mut self, limit: usize) -> Result<&[u8]> {
        if self.unread.is_empty() && self.fetched < self.size {
            self.fetch()?;
        }
        let start = self.unread.start;
        self.unread.start += limit.min(self.unread.len());
        Ok(&self.buffer[start..self.unread.start])
    }

    fn fetch(&mut self) -> Result<()> {
        let count = TRANSFER_SIZE.min(self.size - self.fetched);
        let sectors = count.next_multiple_of(SECTOR_SIZE);
        self.buffer.resize(self.buffer.len().max(sectors), 0);
        self.card.inspect(|volume| {
            volume.read_data(&self.chain.borrow(), self.fetched, &mut self.buffer[..sectors])
        })?;
        self.fetched += count;
        self.unread = 0..count;
        Ok(())
    }
}
