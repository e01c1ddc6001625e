//! The places where a card's files can be reached, behind one interface.

mod folder;
mod line;
mod remote;
mod volume;

pub use folder::Folder;

use super::medium::{self, Access};
use anyhow::{Context, Result};
use scute_card::Metadata;
use std::{
    io::{Read, Write},
    os::unix::fs::FileTypeExt,
    path::PathBuf,
};

/// Paths start at the card's root and have `/` between folders.
pub trait Store {
    /// `None` if there is nothing at `path`.
    fn metadata(&mut self, path: &str) -> Result<Option<Metadata>>;

    fn list(&mut self, folder: &str) -> Result<Vec<Metadata>>;

    /// Makes whichever folders along `path` are missing.
    fn make_folder(&mut self, path: &str) -> Result<()>;

    fn get(&mut self, path: &str, sink: &mut dyn Write) -> Result<()>;

    /// Replaces the file all at once, or not at all.
    fn put(&mut self, path: &str, source: &mut dyn Read) -> Result<()>;

    /// Where the file is, if it is one of this computer's.
    fn local_path(&self, _path: &str) -> Option<PathBuf> {
        None
    }

    fn is_running_scute(&self) -> bool {
        false
    }
}

#[derive(clap::Args)]
pub struct Place {
    /// An image file, a card's device or mounted folder, or the serial port of a running Pi
    pub card: PathBuf,
}

impl Place {
    pub fn open(&self, access: Access) -> Result<Box<dyn Store>> {
        let name = self.card.to_string_lossy();
        let kind = self.card.metadata().with_context(|| format!("cannot use {name}"))?.file_type();
        Ok(if kind.is_char_device() {
            Box::new(remote::Remote(line::Line::connect(&name)?))
        } else if kind.is_dir() {
            Box::new(Folder(self.card.clone()))
        } else {
            Box::new(medium::mount(&self.card, access)?)
        })
    }
}

/// Hands all of `source` to `take`, at most `size` bytes at a time.
fn for_each_chunk(
    source: &mut dyn Read,
    size: usize,
    mut take: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let mut buffer = vec![0; size];
    while let count @ 1.. = source.read(&mut buffer)? {
        take(&buffer[..count])?;
    }
    Ok(())
}
