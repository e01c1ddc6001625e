//! A folder, read into memory for the length of one operation.
//!
//! Every change here is flushed before the next, so they reach the card in the order written.

use super::{
    chain::Chain,
    layout::Root,
    name,
    slot::{SLOT_SIZE, Slot},
    volume::Volume,
};
use crate::{Error, Result};
use alloc::{string::String, vec, vec::Vec};
use core::ops::Range;
use scute_hal::SECTOR_SIZE;

const SECTOR_SLOTS: usize = SECTOR_SIZE / SLOT_SIZE;
const MOST_SLOTS: usize = 65_536;
const ITSELF: &[u8; 11] = b".          ";
const PARENT: &[u8; 11] = b"..         ";

pub struct Folder {
    /// `None` for the root.
    pub cluster: Option<u32>,
    pub entries: Vec<Entry>,
    sectors: Vec<u64>,
    /// `None` if the folder cannot grow.
    last_cluster: Option<u32>,
    /// For each slot before the end mark, whether anything needs it.
    in_use: Vec<bool>,
}

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    pub slot: Slot,
    short_name: String,
    /// The long name's slots, and then `slot`.
    place: Range<usize>,
}

impl Entry {
    /// macOS keeps the attributes of `name` in `._name`, and a folder's layout in `.DS_Store`.
    /// It does not always mark them as hidden.
    pub fn is_left_by_macos(&self) -> bool {
        !self.slot.is_folder() && (self.name.starts_with("._") || self.name == ".DS_Store")
    }
}

/// A name for which room has been found.
pub struct NewEntry {
    name: String,
    long_name: Vec<Slot>,
    pub slot: Slot,
    start: usize,
}

impl Folder {
    pub fn read(volume: &mut Volume, cluster: Option<u32>) -> Result<Self> {
        let mut folder = Self {
            cluster,
            entries: Vec::new(),
            sectors: Vec::new(),
            last_cluster: None,
            in_use: Vec::new(),
        };
        match (cluster, &volume.layout.root) {
            (None, Root::Fixed(sectors)) => folder.sectors.extend(sectors.clone()),
            (Some(first), _) | (None, &Root::Chain(first)) => {
                let chain = volume.chain(first)?;
                if !(1..=MOST_SLOTS).contains(&(chain.len() * volume.cluster_size() / SLOT_SIZE)) {
                    return Err(Error::Damaged("a folder has an impossible size"));
                }
                folder.add_sectors(volume, &chain);
            }
        }
        folder.read_entries(volume)?;
        Ok(folder)
    }

    fn add_sectors(&mut self, volume: &Volume, chain: &Chain) {
        for first in chain.clusters().map(|cluster| volume.layout.first_sector(cluster)) {
            self.sectors.extend(first..first + volume.layout.cluster_sectors);
        }
        self.last_cluster = chain.last();
    }

    fn read_entries(&mut self, volume: &mut Volume) -> Result<()> {
        let mut slots = Vec::new();
        for index in 0..self.capacity() {
            let slot = self.slot(volume, index)?;
            if slot.is_end() {
                break;
            }
            self.in_use.push(!slot.is_deleted() && !slot.is_long_name());
            if self.in_use[index] && !slot.is_bookkeeping() {
                let short_name = name::short_text(&slot);
                let (name, parts) =
                    name::long_text(&slots, &slot).unwrap_or_else(|| (short_name.clone(), 0));
                let place = index - parts..index + 1;
                self.in_use[place.clone()].fill(true);
                self.entries.push(Entry { name, slot, short_name, place });
            }
            slots.push(slot);
        }
        Ok(())
    }

    pub fn find(&self, name: &str) -> Option<&Entry> {
        self.entries
            .iter()
            .find(|entry| name::same(&entry.name, name) || name::same(&entry.short_name, name))
    }

    /// Finds room for `slot` under `name`, growing the folder if need be. This is apart from
    /// `insert` so that a full card is found out before anything would have to be undone.
    pub fn prepare(&mut self, volume: &mut Volume, name: &str, slot: Slot) -> Result<NewEntry> {
        name::check(name)?;
        let (long_name, slot) = name::slots_for(name, slot, |short| self.find(short).is_some())?;
        let count = long_name.len() + 1;
        // A name within one sector appears with one write. Only the very longest cannot be.
        let fits = |&start: &usize| {
            (start % SECTOR_SLOTS + count <= SECTOR_SLOTS || count > SECTOR_SLOTS)
                && !self.in_use.iter().skip(start).take(count).any(|&used| used)
        };
        let start = (0..=MOST_SLOTS - count).find(fits).ok_or(Error::FolderFull)?;
        while self.capacity() < start + count {
            self.grow(volume)?;
        }
        Ok(NewEntry { name: name.into(), long_name, slot, start })
    }

    /// Ends the use of this copy of the folder for finding names or room.
    pub fn insert(&self, volume: &mut Volume, new: NewEntry) -> Result<Entry> {
        let end_mark = self.in_use.len();
        let end = new.start + new.long_name.len() + 1;
        if end > end_mark && end < self.capacity() && !self.slot(volume, end)?.is_end() {
            self.write(volume, end, &[Slot::END])?;
        }
        self.write(volume, new.start, &[&new.long_name[..], &[new.slot]].concat())?;
        // If the name went into the next sector, the old end mark hides it until now.
        self.write(volume, end_mark, &vec![Slot::DELETED; new.start.saturating_sub(end_mark)])?;
        let short_name = name::short_text(&new.slot);
        Ok(Entry { name: new.name, slot: new.slot, short_name, place: new.start..end })
    }

    pub fn update(&self, volume: &mut Volume, entry: &Entry, slot: Slot) -> Result<()> {
        self.write(volume, entry.place.end - 1, &[slot])
    }

    /// Goes backwards, or a power cut could leave the file behind under its short name.
    pub fn remove(&self, volume: &mut Volume, entry: &Entry) -> Result<()> {
        for index in entry.place.clone().rev() {
            let slot = self.slot(volume, index)?.deleted();
            self.put(volume, index, slot)?;
            if index % SECTOR_SLOTS == 0 {
                volume.disk.flush()?;
            }
        }
        volume.disk.flush()
    }

    /// Points this folder's `..` at `parent`.
    pub fn set_parent(&self, volume: &mut Volume, parent: &Folder) -> Result<()> {
        let slot = self.slot(volume, 1)?;
        if slot.short_name() != *PARENT {
            return Err(Error::Damaged("a folder does not name its parent"));
        }
        self.write(volume, 1, &[slot.with_contents(parent.cluster, 0)])
    }

    /// Makes an empty folder called `name` in this one.
    pub fn make_child(&mut self, volume: &mut Volume, name: &str) -> Result<Entry> {
        let slot = Slot::new_folder((volume.clock)());
        let mut new = self.prepare(volume, name, slot)?;
        let chain = new_cluster(volume, |cluster| {
            let itself = slot.named(ITSELF).with_contents(cluster, 0);
            vec![itself, slot.named(PARENT).with_contents(self.cluster, 0)]
        })?;
        new.slot = new.slot.with_contents(chain.first(), 0);
        self.insert(volume, new)
    }

    fn grow(&mut self, volume: &mut Volume) -> Result<()> {
        let last = self.last_cluster.ok_or(Error::FolderFull)?;
        let chain = new_cluster(volume, |_| Vec::new())?;
        volume.join(last, &chain)?;
        self.add_sectors(volume, &chain);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.sectors.len() * SECTOR_SLOTS
    }

    fn slot(&self, volume: &mut Volume, index: usize) -> Result<Slot> {
        let sector = volume.disk.sector(self.sectors[index / SECTOR_SLOTS])?;
        Ok(Slot(sector.as_chunks().0[index % SECTOR_SLOTS]))
    }

    fn put(&self, volume: &mut Volume, index: usize, slot: Slot) -> Result<()> {
        let sector = volume.disk.sector_mut(self.sectors[index / SECTOR_SLOTS])?;
        sector.as_chunks_mut().0[index % SECTOR_SLOTS] = slot.0;
        Ok(())
    }

    /// Stores `slots` a sector at a time.
    fn write(&self, volume: &mut Volume, start: usize, slots: &[Slot]) -> Result<()> {
        for (index, &slot) in (start..).zip(slots) {
            if index % SECTOR_SLOTS == 0 {
                volume.disk.flush()?;
            }
            self.put(volume, index, slot)?;
        }
        volume.disk.flush()
    }
}

/// Stores a chain of one cluster, blank but for the slots that `start` makes from its number.
fn new_cluster(volume: &mut Volume, start: impl Fn(Option<u32>) -> Vec<Slot>) -> Result<Chain> {
    let held = volume.hold(Chain::default());
    volume.reserve_cluster(&held)?;
    let chain = held.take();
    let mut bytes: Vec<u8> = start(chain.first()).iter().flat_map(|slot| slot.0).collect();
    bytes.resize(volume.cluster_size(), 0);
    volume.write_data(&chain, 0, &bytes)?;
    volume.store_chain(&chain)?;
    Ok(chain)
}
