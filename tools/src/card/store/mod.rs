//! The places where a card's files can be reached, behind one interface.

mod folder;
mod remote;
mod volume;

pub use folder::Folder;
pub use remote::Remote;

use super::medium::{self, Access};
use crate::link::{Backlog, Link, Wire, ports, share::Guest, ssh};
use anyhow::{Context, Result};
use scute_card::Metadata;
use scute_link::FILES_SUBSYSTEM;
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

#[derive(Clone, clap::Args)]
pub struct Place {
    /// An image file, a card's device or mounted folder, or a running Pi: its serial port, or ssh://HOST.
    /// `pi` is the only serial port that there is
    #[arg(default_value = ports::ANY_PORT)]
    pub card: PathBuf,
}

impl Place {
    pub fn open(&self, access: Access) -> Result<Box<dyn Store>> {
        let card = match self.card.to_str() {
            Some(name) => ports::resolve(name)?.into(),
            None => self.card.clone(),
        };
        let name = card.to_string_lossy();
        if ssh::is_address(&name) {
            return Ok(Box::new(Remote::Own(Link::for_files(ssh::open(&name, FILES_SUBSYSTEM)?)?)));
        }
        let kind = card.metadata().with_context(|| format!("cannot use {name}"))?.file_type();
        Ok(if let Some(owner) = Guest::of(&card) {
            Box::new(Remote::Guest { owner, is_image: kind.is_file() })
        } else if kind.is_char_device() {
            Box::new(Remote::Own(Link::for_files(Wire::open(&name, Backlog::Drop)?)?))
        } else if kind.is_dir() {
            Box::new(Folder(card))
        } else {
            Box::new(medium::mount(&card, access)?)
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
