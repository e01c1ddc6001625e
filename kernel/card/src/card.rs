//! The card as its users see it: files and folders, named by paths.

use crate::{
    Error, Reader, Result, Writer,
    fat::{folder::Entry, name::split_path, volume::Volume},
    writer::Mode,
};
use alloc::{boxed::Box, rc::Rc, string::String, vec::Vec};
use chrono::NaiveDateTime;
use core::cell::{RefCell, RefMut};
use scute_hal::BlockDevice;

/// A mounted card. Clones share it. Every call leaves the card fit to be pulled out.
///
/// Paths have `/` between their names, start at the root, and match in any case.
#[derive(Clone)]
pub struct Card {
    volume: Rc<RefCell<Volume>>,
    /// For an open file, whose clusters mean nothing once the card has been out of its slot.
    insertion: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Metadata {
    pub name: String,
    pub is_folder: bool,
    /// Other systems leave such files on a card for their own use.
    pub is_hidden: bool,
    pub size: u64,
    pub modified: Option<NaiveDateTime>,
}

impl Metadata {
    /// The name, with `/` after that of a folder.
    pub fn listed_name(&self) -> String {
        self.name.clone() + if self.is_folder { "/" } else { "" }
    }
}

impl Card {
    /// Reads a few sectors, whatever the size of the card, and writes none.
    pub fn mount(device: Box<dyn BlockDevice>) -> Result<Self> {
        Ok(Self { volume: Rc::new(RefCell::new(Volume::mount(device)?)), insertion: None })
    }

    /// Says where the date that files are stamped with comes from. Until then it is 1980.
    pub fn set_clock(&self, clock: impl Fn() -> NaiveDateTime + 'static) {
        self.volume.borrow_mut().clock = Box::new(clock);
    }

    pub fn open(&self, path: &str) -> Result<Reader> {
        self.inspect(|volume| {
            let slot = volume.entry(path)?.1.slot;
            if slot.is_folder() {
                return Err(Error::IsFolder);
            }
            let chain = volume.chain_of(&slot)?;
            Ok(Reader::new(self.until_taken_out(volume), volume.hold(chain), slot.size()))
        })
    }

    /// Starts a file that takes the place of any other at `path` when it is committed.
    pub fn create(&self, path: &str) -> Result<Writer> {
        Writer::new(self, path, Mode::Replace)
    }

    /// Starts an addition to the file at `path`, which is made if need be.
    pub fn append(&self, path: &str) -> Result<Writer> {
        Writer::new(self, path, Mode::Append)
    }

    pub fn read(&self, path: &str) -> Result<Vec<u8>> {
        let mut reader = self.open(path)?;
        let mut contents = Vec::new();
        while let chunk @ [_, ..] = reader.next_chunk(usize::MAX)? {
            contents.extend_from_slice(chunk);
        }
        Ok(contents)
    }

    pub fn write(&self, path: &str, contents: &[u8]) -> Result<()> {
        let mut writer = self.create(path)?;
        writer.write(contents)?;
        writer.commit()
    }

    /// `None` if there is nothing at `path`.
    pub fn metadata(&self, path: &str) -> Result<Option<Metadata>> {
        if split_path(path).is_empty() {
            let name = String::new();
            return Ok(Some(Metadata {
                name,
                is_folder: true,
                is_hidden: false,
                size: 0,
                modified: None,
            }));
        }
        match self.inspect(|volume| volume.entry(path)) {
            Ok((_, entry)) => Ok(Some(describe(entry))),
            Err(Error::NotFound) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// What is in a folder, in alphabetical order.
    pub fn list(&self, path: &str) -> Result<Vec<Metadata>> {
        let entries =
            self.inspect(|volume| volume.folder_at(&split_path(path))?.entries(volume))?;
        let mut list: Vec<_> = entries.into_iter().map(describe).collect();
        list.sort_by_cached_key(|file| file.name.to_lowercase());
        Ok(list)
    }

    /// Makes whichever folders along `path` are missing.
    pub fn make_folder(&self, path: &str) -> Result<()> {
        self.change(|volume| volume.make_folder(path))
    }

    /// Renames or moves a file or folder. It never replaces another.
    pub fn rename(&self, from: &str, to: &str) -> Result<()> {
        self.change(|volume| volume.rename(from, to))
    }

    /// Deletes a file, or a folder that is empty but for what macOS has left in it.
    pub fn delete(&self, path: &str) -> Result<()> {
        self.change(|volume| volume.delete(path))
    }

    /// In bytes. The first call reads the whole allocation table.
    pub fn free_space(&self) -> Result<u64> {
        self.inspect(|volume| Ok(u64::from(volume.free_clusters()?) * volume.cluster_size() as u64))
    }

    pub(crate) fn inspect<T>(&self, operation: impl FnOnce(&mut Volume) -> Result<T>) -> Result<T> {
        self.volume()?.inspect(operation)
    }

    pub(crate) fn change<T>(&self, operation: impl FnOnce(&mut Volume) -> Result<T>) -> Result<T> {
        self.volume()?.change(operation)
    }

    pub(crate) fn until_taken_out(&self, volume: &Volume) -> Self {
        Self { insertion: Some(volume.insertion()), ..self.clone() }
    }

    fn volume(&self) -> Result<RefMut<'_, Volume>> {
        let mut volume = self.volume.borrow_mut();
        let insertion = volume.attend_to_slot()?;
        if self.insertion.is_none_or(|own| own == insertion) {
            Ok(volume)
        } else {
            Err(Error::TakenOut)
        }
    }
}

fn describe(entry: Entry) -> Metadata {
    let is_hidden = entry.slot.is_hidden() || entry.is_left_by_macos();
    let Entry { name, slot, .. } = entry;
    Metadata {
        is_hidden,
        name,
        is_folder: slot.is_folder(),
        size: slot.size() as u64,
        modified: slot.modified(),
    }
}
