//! Finding, deleting and renaming things by their paths.

use super::{
    folder::{Entry, Folder},
    name::{self, split_path},
    slot::Slot,
    volume::Volume,
};
use crate::{Error, Result};
use alloc::rc::Rc;

impl Volume {
    pub fn folder_at(&mut self, names: &[&str]) -> Result<Rc<Folder>> {
        let mut folder = self.folder(None)?;
        for name in names {
            let slot = folder.find(self, name)?.ok_or(Error::NoSuchFolder)?.slot;
            folder = self.folder_of(&slot)?;
        }
        Ok(folder)
    }

    /// The folder that `path` is in, and its name there.
    pub fn parent<'a>(&mut self, path: &'a str) -> Result<(Rc<Folder>, &'a str)> {
        let mut names = split_path(path);
        let name = names.pop().ok_or(Error::BadName)?;
        Ok((self.folder_at(&names)?, name))
    }

    pub fn entry(&mut self, path: &str) -> Result<(Rc<Folder>, Entry)> {
        let (folder, name) = self.parent(path).map_err(|error| match error {
            Error::NoSuchFolder | Error::NotAFolder => Error::NotFound,
            other => other,
        })?;
        let entry = folder.find(self, name)?.ok_or(Error::NotFound)?;
        Ok((folder, entry))
    }

    fn folder_of(&mut self, slot: &Slot) -> Result<Rc<Folder>> {
        if !slot.is_folder() {
            return Err(Error::NotAFolder);
        }
        self.folder(Some(self.first_cluster(slot)))
    }

    pub fn make_folder(&mut self, path: &str) -> Result<()> {
        let names = split_path(path);
        names.iter().try_for_each(|name| name::check(name))?;
        let mut folder = self.folder(None)?;
        for name in names {
            let slot = match folder.find(self, name)? {
                Some(entry) if entry.slot.is_folder() => entry.slot,
                Some(_) => return Err(Error::AlreadyExists),
                None => folder.make_child(self, name)?.slot,
            };
            folder = self.folder_of(&slot)?;
        }
        Ok(())
    }

    pub fn delete(&mut self, path: &str) -> Result<()> {
        let (folder, entry) = self.entry(path)?;
        if entry.slot.is_read_only() {
            return Err(Error::ReadOnly);
        }
        if entry.slot.is_folder() {
            let inside = self.folder_of(&entry.slot)?;
            let entries = inside.entries(self)?;
            if !entries.iter().all(Entry::is_left_by_macos) {
                return Err(Error::NotEmpty);
            }
            entries.iter().try_for_each(|litter| self.erase(&inside, litter))?;
        }
        self.erase(&folder, &entry)
    }

    fn erase(&mut self, folder: &Folder, entry: &Entry) -> Result<()> {
        let chain = self.chain_of(&entry.slot)?;
        folder.remove(self, entry)?;
        if entry.slot.may_have_twin() { Ok(()) } else { self.free_chain(&chain, 0) }
    }

    /// The new name is written before the old one goes, so the file always has one.
    pub fn rename(&mut self, from: &str, to: &str) -> Result<()> {
        let (source, old) = self.entry(from)?;
        let (target, name) = self.parent(to)?;
        let same_folder = source.cluster == target.cluster;
        match target.find(self, name)? {
            Some(taken) if !same_folder || taken.slot != old.slot => {
                return Err(Error::AlreadyExists);
            }
            Some(itself) if itself.name == name => return Ok(()),
            _ => {}
        }
        let moved_folder = match old.slot.is_folder() && !same_folder {
            true => Some(self.folder_outside(&old.slot, to)?),
            false => None,
        };
        let marked = old.slot.with_twin_mark(true);
        let new = target.prepare(self, name, marked)?;
        source.update(self, &old, marked)?;
        let new = target.insert(self, new)?;
        if let Some(folder) = moved_folder {
            folder.set_parent(self, &target)?;
        }
        source.remove(self, &old)?;
        target.update(self, &new, new.slot.with_twin_mark(old.slot.may_have_twin()))
    }

    /// The folder of `slot`, provided that the way to `path` does not lead through it.
    fn folder_outside(&mut self, slot: &Slot, path: &str) -> Result<Rc<Folder>> {
        let folder = self.folder_of(slot)?;
        let names = split_path(path);
        for depth in 1..names.len() {
            if self.folder_at(&names[..depth])?.cluster == folder.cluster {
                return Err(Error::IntoItself);
            }
        }
        Ok(folder)
    }
}
