//! The card of a running Pi.

use super::{Store, for_each_chunk, line::Line};
use anyhow::{Context, Result};
use scute_card::{
    Metadata,
    transfer::{CHUNK_SIZE, Word, decode_listing},
};
use std::io::{Read, Write};

pub struct Remote(pub Line);

impl Remote {
    fn download(&mut self, word: Word, path: &str, sink: &mut dyn Write) -> Result<()> {
        self.0.ask(word, path.as_bytes())?;
        while let chunk @ [_, ..] = &self.0.ask(Word::Read, &[])?[..] {
            sink.write_all(chunk)?;
        }
        Ok(())
    }
}

impl Store for Remote {
    fn metadata(&mut self, path: &str) -> Result<Option<Metadata>> {
        Ok(understand(&self.0.ask(Word::Stat, path.as_bytes())?)?.pop())
    }

    fn list(&mut self, folder: &str) -> Result<Vec<Metadata>> {
        let mut listing = Vec::new();
        self.download(Word::List, folder, &mut listing)?;
        understand(&listing)
    }

    fn make_folder(&mut self, path: &str) -> Result<()> {
        self.0.ask(Word::MakeFolder, path.as_bytes()).map(drop)
    }

    fn get(&mut self, path: &str, sink: &mut dyn Write) -> Result<()> {
        self.download(Word::Get, path, sink)
    }

    fn put(&mut self, path: &str, source: &mut dyn Read) -> Result<()> {
        self.0.ask(Word::Put, path.as_bytes())?;
        for_each_chunk(source, CHUNK_SIZE, |chunk| self.0.ask(Word::Write, chunk).map(drop))?;
        let seconds = crate::card::now().and_utc().timestamp();
        self.0.ask(Word::Commit, seconds.to_string().as_bytes()).map(drop)
    }

    fn is_running_scute(&self) -> bool {
        true
    }
}

fn understand(listing: &[u8]) -> Result<Vec<Metadata>> {
    decode_listing(listing).context("cannot understand the Pi's list of files")
}
