//! The card of a running Pi.

use super::{Store, for_each_chunk};
use crate::link::{Link, share::Guest};
use anyhow::{Context, Result};
use scute_card::{
    Metadata,
    transfer::{CHUNK_SIZE, Word, decode_listing},
};
use std::io::{Read, Write};

pub enum Remote {
    /// The link is closed when this is dropped.
    Own(Link),
    Borrowed(Link),
    /// Through another command, which has the port or is running the image.
    Guest {
        owner: Guest,
        is_image: bool,
    },
}

impl Drop for Remote {
    fn drop(&mut self) {
        if let Remote::Own(link) = self {
            link.close();
        }
    }
}

impl Remote {
    fn ask(&mut self, word: Word, data: &[u8]) -> Result<Vec<u8>> {
        match self {
            Remote::Own(link) | Remote::Borrowed(link) => {
                link.ask(scute_link::Word::Transfer(word), data)
            }
            Remote::Guest { owner, .. } => owner.ask(word, data),
        }
    }

    fn download(&mut self, word: Word, path: &str, sink: &mut dyn Write) -> Result<()> {
        self.ask(word, path.as_bytes())?;
        while let chunk @ [_, ..] = &self.ask(Word::Read, &[])?[..] {
            sink.write_all(chunk)?;
        }
        Ok(())
    }
}

impl Store for Remote {
    fn metadata(&mut self, path: &str) -> Result<Option<Metadata>> {
        Ok(understand(&self.ask(Word::Stat, path.as_bytes())?)?.pop())
    }

    fn list(&mut self, folder: &str) -> Result<Vec<Metadata>> {
        let mut listing = Vec::new();
        self.download(Word::List, folder, &mut listing)?;
        understand(&listing)
    }

    fn make_folder(&mut self, path: &str) -> Result<()> {
        self.ask(Word::MakeFolder, path.as_bytes()).map(drop)
    }

    fn get(&mut self, path: &str, sink: &mut dyn Write) -> Result<()> {
        self.download(Word::Get, path, sink)
    }

    fn put(&mut self, path: &str, source: &mut dyn Read) -> Result<()> {
        self.ask(Word::Put, path.as_bytes())?;
        for_each_chunk(source, CHUNK_SIZE, |chunk| self.ask(Word::Write, chunk).map(drop))?;
        let seconds = crate::card::now().and_utc().timestamp();
        self.ask(Word::Commit, seconds.to_string().as_bytes()).map(drop)
    }

    fn is_running_scute(&self) -> bool {
        // QEMU does not boot from its card.
        !matches!(self, Remote::Guest { is_image: true, .. })
    }
}

fn understand(listing: &[u8]) -> Result<Vec<Metadata>> {
    decode_listing(listing).context("cannot understand the Pi's list of files")
}
