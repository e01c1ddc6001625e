//! The sectors of a folder, seen as one row of slots. A change is on the card when it returns.

use super::SECTOR_SLOTS;
use crate::{
    Error, Result,
    fat::{
        chain::Chain,
        layout::Root,
        slot::{SLOT_SIZE, Slot},
        volume::Volume,
    },
};
use alloc::vec::Vec;
use core::ops::Range;

const MOST_SLOTS: usize = 65_536;

#[derive(Default)]
pub struct Slots {
    sectors: Vec<u64>,
    /// `None` for the root of FAT16, which cannot grow.
    last_cluster: Option<u32>,
}

impl Slots {
    /// Those of the folder that starts at `cluster`, or of the root.
    pub fn locate(volume: &mut Volume, cluster: Option<u32>) -> Result<Self> {
        let mut slots = Self::default();
        match (cluster, &volume.layout.root) {
            (None, Root::Fixed(sectors)) => slots.sectors.extend(sectors.clone()),
            (Some(first), _) | (None, &Root::Chain(first)) => {
                let chain = volume.chain(first)?;
                if !(1..=MOST_SLOTS).contains(&(chain.len() * volume.cluster_size() / SLOT_SIZE)) {
                    return Err(Error::Damaged("a folder has an impossible size"));
                }
                slots.add_sectors(volume, &chain);
            }
        }
        Ok(slots)
    }

    pub fn capacity(&self) -> usize {
        self.sectors.len() * SECTOR_SLOTS
    }

    pub fn get(&self, volume: &mut Volume, index: usize) -> Result<Slot> {
        let sector = volume.disk.sector(self.sectors[index / SECTOR_SLOTS])?;
        Ok(Slot(sector.as_chunks().0[index % SECTOR_SLOTS]))
    }

    pub fn read(&self, volume: &mut Volume, place: Range<usize>) -> Result<Vec<Slot>> {
        place.map(|index| self.get(volume, index)).collect()
    }

    pub fn up_to_end_mark(&self, volume: &mut Volume) -> Result<Vec<Slot>> {
        let all = (0..self.capacity()).map(|index| self.get(volume, index));
        all.take_while(|slot| !slot.is_ok_and(|slot| slot.is_end())).collect()
    }

    /// Stores `slots` a sector at a time.
    pub fn write(&self, volume: &mut Volume, start: usize, slots: &[Slot]) -> Result<()> {
        for (index, &slot) in (start..).zip(slots) {
            if index % SECTOR_SLOTS == 0 {
                volume.disk.flush()?;
            }
            self.put(volume, index, slot)?;
        }
        volume.disk.flush()
    }

    /// Goes backwards, or a power cut could leave a file behind under its short name.
    pub fn delete(&self, volume: &mut Volume, place: Range<usize>) -> Result<()> {
        for index in place.rev() {
            let slot = self.get(volume, index)?.deleted();
            self.put(volume, index, slot)?;
            if index % SECTOR_SLOTS == 0 {
                volume.disk.flush()?;
            }
        }
        volume.disk.flush()
    }

    /// Adds a cluster.
    pub fn grow(&mut self, volume: &mut Volume) -> Result<()> {
        let may_grow = self.capacity() < MOST_SLOTS;
        let last = self.last_cluster.filter(|_| may_grow).ok_or(Error::FolderFull)?;
        let chain = new_cluster(volume, |_| Vec::new())?;
        volume.join(last, &chain)?;
        self.add_sectors(volume, &chain);
        Ok(())
    }

    fn add_sectors(&mut self, volume: &Volume, chain: &Chain) {
        for first in chain.clusters().map(|cluster| volume.layout.first_sector(cluster)) {
            self.sectors.extend(first..first + volume.layout.cluster_sectors);
        }
        self.last_cluster = chain.last();
    }

    fn put(&self, volume: &mut Volume, index: usize, slot: Slot) -> Result<()> {
        let sector = volume.disk.sector_mut(self.sectors[index / SECTOR_SLOTS])?;
        sector.as_chunks_mut().0[index % SECTOR_SLOTS] = slot.0;
        Ok(())
    }
}

/// Stores a chain of one cluster, blank but for the slots that `start` makes from its number.
pub fn new_cluster(volume: &mut Volume, start: impl Fn(Option<u32>) -> Vec<Slot>) -> Result<Chain> {
    let held = volume.hold(Chain::default());
    volume.reserve_cluster(&held)?;
    let chain = held.take();
    let mut bytes: Vec<u8> = start(chain.first()).iter().flat_map(|slot| slot.0).collect();
    bytes.resize(volume.cluster_size(), 0);
    volume.write_data(&chain, 0, &bytes)?;
    volume.store_chain(&chain)?;
    Ok(chain)
}
