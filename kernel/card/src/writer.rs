//! Writes a file so that it changes all at once, or not at all.
//!
//! The data goes into reserved clusters. Only `commit` looks at what the path names by then,
//! so writers may overlap with each other and with renames and deletions.

use crate::{
    Card, Error, Reader, Result, TRANSFER_SIZE,
    fat::{
        chain::{Chain, Held},
        folder::{Entry, Folder},
        name,
        slot::Slot,
        volume::Volume,
    },
};
use alloc::{rc::Rc, string::String, vec, vec::Vec};
use chrono::NaiveDateTime;
use scute_hal::SECTOR_SIZE;

const LARGEST_FILE: usize = u32::MAX as usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Replace,
    Append,
}

/// Dropping a writer leaves the card as it was. So does any error, which it then repeats.
pub struct Writer {
    card: Card,
    path: String,
    mode: Mode,
    /// The first bytes of an addition, which belong in the file's last cluster.
    head: Vec<u8>,
    head_room: usize,
    /// Everything after the head.
    chain: Held,
    /// How many bytes the chain holds.
    stored: usize,
    buffer: Vec<u8>,
    date: Option<NaiveDateTime>,
    failure: Option<Error>,
}

impl Writer {
    pub(crate) fn new(card: &Card, path: &str, mode: Mode) -> Result<Self> {
        card.change(|volume| {
            let (_, _, old) = find_target(volume, path)?;
            Ok(Self {
                card: card.until_taken_out(volume),
                path: path.into(),
                mode,
                head: Vec::new(),
                head_room: old
                    .filter(|_| mode == Mode::Append)
                    .map_or(0, |old| room_left(volume, &old.slot)),
                chain: volume.hold(Chain::default()),
                stored: 0,
                buffer: Vec::new(),
                date: None,
                failure: None,
            })
        })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.failure.map_or(Ok(()), Err)?;
        let (head, mut rest) = bytes.split_at(bytes.len().min(self.head_room - self.head.len()));
        self.head.extend_from_slice(head);
        while !rest.is_empty() {
            let (now, later) = rest.split_at(rest.len().min(TRANSFER_SIZE - self.buffer.len()));
            self.buffer.extend_from_slice(now);
            if self.buffer.len() == TRANSFER_SIZE {
                self.store_buffer()?;
            }
            rest = later;
        }
        Ok(())
    }

    /// Stamps the file with `date`, whatever the card's clock says.
    pub fn set_date(&mut self, date: NaiveDateTime) {
        self.date = Some(date);
    }

    pub fn commit(mut self) -> Result<()> {
        self.failure.map_or(Ok(()), Err)?;
        self.store_buffer()?;
        let done = self.card.change(|volume| {
            match find_target(volume, &self.path)? {
                (folder, name, None) if self.head.is_empty() => {
                    self.create(volume, &folder, name)?
                }
                (folder, _, Some(old)) if self.mode == Mode::Replace => {
                    self.replace(volume, &folder, &old)?
                }
                (folder, _, Some(old)) if self.can_extend(volume, &old.slot) => {
                    self.extend(volume, &folder, &old)?
                }
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        if done { Ok(()) } else { self.append_by_copying() }
    }

    fn date(&self, volume: &Volume) -> NaiveDateTime {
        self.date.unwrap_or_else(&volume.clock)
    }

    fn store_buffer(&mut self) -> Result<()> {
        let end = self.stored + self.buffer.len();
        self.buffer.resize(self.buffer.len().next_multiple_of(SECTOR_SIZE), 0);
        let outcome = self.card.change(|volume| {
            if end > LARGEST_FILE {
                return Err(Error::FileTooBig);
            }
            while self.chain.borrow().len() * volume.cluster_size() < end {
                volume.reserve_cluster(&self.chain)?;
            }
            volume.write_data(&self.chain.borrow(), self.stored, &self.buffer)
        });
        self.stored = end;
        self.buffer.clear();
        outcome.inspect_err(|&error| {
            self.failure = Some(error);
            // Give the clusters back now: a failed writer may stay open for a long time.
            self.chain.take();
        })
    }

    fn create(&self, volume: &mut Volume, folder: &Folder, name: &str) -> Result<()> {
        let chain = self.chain.borrow();
        let slot = Slot::new_file(self.date(volume)).with_contents(chain.first(), self.stored);
        let new = folder.prepare(volume, name, slot)?;
        volume.store_chain(&chain)?;
        folder.insert(volume, new).map(drop)
    }

    fn replace(&self, volume: &mut Volume, folder: &Folder, old: &Entry) -> Result<()> {
        let (chain, old_chain) = (self.chain.borrow(), volume.chain_of(&old.slot)?);
        let slot = old.slot.with_contents(chain.first(), self.stored).with_twin_mark(false);
        volume.store_chain(&chain)?;
        folder.update(volume, old, slot.touched(self.date(volume)))?;
        if old.slot.may_have_twin() { Ok(()) } else { volume.free_chain(&old_chain, 0) }
    }

    fn can_extend(&self, volume: &Volume, old: &Slot) -> bool {
        room_left(volume, old) == self.head_room && !old.may_have_twin()
    }

    /// Nothing past a file's size counts, so the new size is what makes the addition appear.
    fn extend(&self, volume: &mut Volume, folder: &Folder, old: &Entry) -> Result<()> {
        let old_size = old.slot.size();
        if old_size == 0 {
            return self.replace(volume, folder, old);
        }
        let size = old_size + self.head.len() + self.stored;
        if size > LARGEST_FILE {
            return Err(Error::FileTooBig);
        }
        let (chain, tail) = (self.chain.borrow(), volume.tail_of(&old.slot)?);
        let (first, old_last) = (volume.first_cluster(&old.slot), tail.run_from(0).start);
        self.store_head(volume, &tail)?;
        // An earlier addition that was cut short may have left the tail too long.
        if chain.len() > 0 || tail.len() > 1 {
            volume.store_chain(&chain)?;
            volume.join(old_last, &chain)?;
        }
        let slot = old.slot.with_contents(Some(first), size);
        folder.update(volume, old, slot.touched(self.date(volume)))?;
        volume.recent.note_file_ends(first, chain.last().unwrap_or(old_last));
        volume.free_chain(&tail, 1)
    }

    fn store_head(&self, volume: &mut Volume, tail: &Chain) -> Result<()> {
        if self.head.is_empty() {
            return Ok(());
        }
        let start = volume.cluster_size() - self.head_room;
        let kept = start % SECTOR_SIZE;
        let mut sectors = vec![0; (kept + self.head.len()).next_multiple_of(SECTOR_SIZE)];
        volume.read_data(tail, start - kept, &mut sectors[..SECTOR_SIZE])?;
        sectors[kept..kept + self.head.len()].copy_from_slice(&self.head);
        volume.write_data(tail, start - kept, &sectors)
    }

    /// For a file that changed while this writer was open, so that the head no longer fits.
    fn append_by_copying(self) -> Result<()> {
        let mut whole = Self { date: self.date, ..self.card.create(&self.path)? };
        match self.card.open(&self.path) {
            Err(Error::NotFound) => {}
            old => whole.copy(old?)?,
        }
        whole.write(&self.head)?;
        whole.copy(Reader::new(self.card, self.chain, self.stored))?;
        whole.commit()
    }

    fn copy(&mut self, mut reader: Reader) -> Result<()> {
        while let chunk @ [_, ..] = reader.next_chunk(TRANSFER_SIZE)? {
            self.write(chunk)?;
        }
        Ok(())
    }
}

/// The folder and name that `path` leads to, and the file that is there now, if any.
fn find_target<'a>(
    volume: &mut Volume,
    path: &'a str,
) -> Result<(Rc<Folder>, &'a str, Option<Entry>)> {
    let (folder, name) = volume.parent(path)?;
    let old = folder.find(volume, name)?;
    match &old {
        Some(old) if old.slot.is_folder() => return Err(Error::IsFolder),
        Some(old) if old.slot.is_read_only() => return Err(Error::ReadOnly),
        Some(_) => {}
        None => name::check(name)?,
    }
    Ok((folder, name, old))
}

/// How many more bytes the file's last cluster can take.
fn room_left(volume: &Volume, file: &Slot) -> usize {
    file.size().next_multiple_of(volume.cluster_size()) - file.size()
}
