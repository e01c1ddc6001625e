//! What is remembered from one operation to the next, so that it need not be read again.
//!
//! None of it is news to the card. All of it is dropped when the card fails or has been taken
//! out, and what concerns a chain is dropped when that is freed.

use super::{chain::Chain, folder::Folder, slot::Slot, volume::Volume};
use crate::Result;
use alloc::{rc::Rc, vec::Vec};

const MOST_FOLDERS: usize = 16;
const MOST_FILES: usize = 64;

/// In each list, the latest to be used comes last.
#[derive(Default)]
pub struct Recent {
    folders: Vec<Rc<Folder>>,
    /// The first and last clusters of files that have been added to.
    file_ends: Vec<(u32, u32)>,
}

impl Recent {
    /// Forgets the file or folder that starts at `first`.
    pub fn forget(&mut self, first: u32) {
        self.folders.retain(|folder| folder.cluster != Some(first));
        self.file_ends.retain(|&(start, _)| start != first);
    }

    pub fn note_file_ends(&mut self, first: u32, last: u32) {
        self.forget(first);
        if self.file_ends.len() == MOST_FILES {
            self.file_ends.remove(0);
        }
        self.file_ends.push((first, last));
    }

    fn take_folder(&mut self, cluster: Option<u32>) -> Option<Rc<Folder>> {
        let index = self.folders.iter().position(|folder| folder.cluster == cluster)?;
        Some(self.folders.remove(index))
    }

    /// A folder that is in use stays, or a second copy could be read and miss its changes.
    fn note_folder(&mut self, folder: Rc<Folder>) {
        if self.folders.len() >= MOST_FOLDERS
            && let Some(idle) = self.folders.iter().position(|old| Rc::strong_count(old) == 1)
        {
            self.folders.remove(idle);
        }
        self.folders.push(folder);
    }
}

impl Volume {
    /// The folder that starts at `cluster`, or the root.
    pub(super) fn folder(&mut self, cluster: Option<u32>) -> Result<Rc<Folder>> {
        let folder = match self.recent.take_folder(cluster) {
            Some(folder) => folder,
            None => Rc::new(Folder::read(self, cluster)?),
        };
        self.recent.note_folder(folder.clone());
        Ok(folder)
    }

    /// The chain of a file that is not empty, from the cluster that holds its last byte. More
    /// follow that one only if an addition was cut short.
    pub fn tail_of(&mut self, file: &Slot) -> Result<Chain> {
        let first = self.first_cluster(file);
        let last = match self.recent.file_ends.iter().find(|&&(start, _)| start == first) {
            Some(&(_, last)) => last,
            None => self.chain_of(file)?.run_from((file.size() - 1) / self.cluster_size()).start,
        };
        self.chain(last)
    }
}
