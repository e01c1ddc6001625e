//! A mounted volume, and the moving of a file's bytes to and from its clusters.
//!
//! Every operation runs inside `inspect` or `change`, which deal with its failure.

use super::{
    chain::{Chain, Held},
    disk::Disk,
    layout::Layout,
    partition::find_volume,
    recent::Recent,
    space::Space,
    survey::survey,
};
use crate::{Error, Result};
use alloc::{
    boxed::Box,
    rc::{Rc, Weak},
    vec::Vec,
};
use chrono::NaiveDateTime;
use core::{cell::RefCell, ops::Range};
use scute_hal::{BlockDevice, SECTOR_SIZE};

pub struct Volume {
    pub(super) disk: Disk,
    pub(super) layout: Layout,
    pub(super) space: Space,
    pub recent: Recent,
    held: Vec<Weak<RefCell<Chain>>>,
    health: Health,
    /// Goes up whenever the card has been out of its slot.
    insertion: u64,
    is_mounted: bool,
    pub clock: Box<dyn Fn() -> NaiveDateTime>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Health {
    Unknown,
    Sound,
    Damaged(&'static str),
}

impl Volume {
    pub fn mount(device: Box<dyn BlockDevice>) -> Result<Self> {
        let mut disk = Disk::new(device);
        let layout = find_volume(&mut disk)?;
        let space = Space::from_summary(&mut disk, &layout)?;
        let clock = Box::new(NaiveDateTime::default);
        Ok(Self {
            disk,
            layout,
            space,
            recent: Recent::default(),
            held: Vec::new(),
            health: Health::Unknown,
            insertion: 0,
            is_mounted: true,
            clock,
        })
    }

    /// Comes before each operation. A card that has been in another computer is mounted afresh.
    /// The number that is returned changes when that happens.
    pub fn attend_to_slot(&mut self) -> Result<u64> {
        if self.disk.was_taken_out()? {
            (self.insertion, self.is_mounted) = (self.insertion + 1, false);
        }
        if !self.is_mounted {
            self.layout = find_volume(&mut self.disk)?;
            self.space = Space::from_summary(&mut self.disk, &self.layout)?;
            (self.recent, self.held) = Default::default();
            (self.health, self.is_mounted) = (Health::Unknown, true);
        }
        Ok(self.insertion)
    }

    pub fn insertion(&self) -> u64 {
        self.insertion
    }

    pub fn cluster_size(&self) -> usize {
        self.layout.cluster_size()
    }

    /// Runs an operation that only reads.
    pub fn inspect<T>(&mut self, operation: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        operation(self).inspect_err(|&error| self.note_failure(error))
    }

    /// Runs an operation that writes. When this returns, the card has all of its changes.
    pub fn change<T>(&mut self, operation: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        match self.health {
            Health::Unknown => self.inspect(survey)?,
            Health::Sound => {}
            Health::Damaged(fault) => return Err(Error::Damaged(fault)),
        }
        self.health = Health::Sound;
        self.inspect(|volume| {
            let outcome = operation(volume);
            if !matches!(outcome, Err(Error::Device(_) | Error::Damaged(_))) {
                volume.update_summary()?;
                volume.disk.flush()?;
            }
            outcome
        })
    }

    /// An operation that the card failed stops where it is, which is as safe as a power cut.
    fn note_failure(&mut self, error: Error) {
        if let Error::Device(_) | Error::Damaged(_) = error {
            self.disk.forget();
            self.space.forget_count();
            self.recent = Recent::default();
        }
        if let Error::Damaged(fault) = error {
            self.health = Health::Damaged(fault);
        }
    }

    pub fn hold(&mut self, chain: Chain) -> Held {
        let held = Rc::new(RefCell::new(chain));
        self.held.retain(|chain| chain.strong_count() > 0);
        self.held.push(Rc::downgrade(&held));
        held
    }

    pub(super) fn is_held(&self, cluster: u32) -> bool {
        self.held.iter().filter_map(Weak::upgrade).any(|chain| chain.borrow().contains(cluster))
    }

    /// `offset` and the buffer's length are whole sectors, within the chain.
    pub fn read_data(&mut self, chain: &Chain, offset: usize, buffer: &mut [u8]) -> Result<()> {
        pieces(&self.layout, chain, offset, buffer.len())
            .try_for_each(|(sector, bytes)| self.disk.read(sector, &mut buffer[bytes]))
    }

    /// `offset` and the data's length are whole sectors, within the chain.
    pub fn write_data(&mut self, chain: &Chain, offset: usize, data: &[u8]) -> Result<()> {
        pieces(&self.layout, chain, offset, data.len())
            .try_for_each(|(sector, bytes)| self.disk.write(sector, &data[bytes]))
    }
}

/// Splits a transfer where the chain has gaps: each piece's first sector, and its bytes.
fn pieces(
    layout: &Layout,
    chain: &Chain,
    offset: usize,
    length: usize,
) -> impl Iterator<Item = (u64, Range<usize>)> {
    let cluster_size = layout.cluster_size();
    let mut done = 0;
    core::iter::from_fn(move || {
        (done < length).then(|| {
            let start = done;
            let run = chain.run_from((offset + start) / cluster_size);
            let skipped = (offset + start) % cluster_size;
            done = length.min(start + run.len() * cluster_size - skipped);
            (layout.first_sector(run.start) + (skipped / SECTOR_SIZE) as u64, start..done)
        })
    })
}
