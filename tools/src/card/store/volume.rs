//! A card that we read and write sector by sector: an image, or a device that is not mounted.

use super::{Store, for_each_chunk};
use anyhow::Result;
use scute_card::{Card, Metadata};
use std::io::{Read, Write};

const CHUNK_SIZE: usize = 64 * 1024;

impl Store for Card {
    fn metadata(&mut self, path: &str) -> Result<Option<Metadata>> {
        Ok(Card::metadata(self, path)?)
    }

    fn list(&mut self, folder: &str) -> Result<Vec<Metadata>> {
        Ok(Card::list(self, folder)?)
    }

    fn make_folder(&mut self, path: &str) -> Result<()> {
        Ok(Card::make_folder(self, path)?)
    }

    fn get(&mut self, path: &str, sink: &mut dyn Write) -> Result<()> {
        let mut reader = self.open(path)?;
        while let chunk @ [_, ..] = reader.next_chunk(CHUNK_SIZE)? {
            sink.write_all(chunk)?;
        }
        Ok(())
    }

    fn put(&mut self, path: &str, source: &mut dyn Read) -> Result<()> {
        let mut writer = self.create(path)?;
        for_each_chunk(source, CHUNK_SIZE, |chunk| Ok(writer.write(chunk)?))?;
        Ok(writer.commit()?)
    }
}
