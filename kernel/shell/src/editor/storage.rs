//! A document's file on the card.
//!
//! A fingerprint of its bytes shows whether anything else has changed it. Its date would not,
//! since a Pi has no clock.

use alloc::string::String;

use crc::{CRC_32_ISO_HDLC, Crc, Table};
use scute_card::Error;
use scute_lisp::Decoder;

use crate::{files::Files, text::LARGEST};

static CHECKSUM: Crc<u32, Table<16>> = Crc::<u32, Table<16>>::new(&CRC_32_ISO_HDLC);

/// What is known of the file as it was last read or written.
pub struct Stored {
    line_end: &'static str,
    /// `None` if there was no file.
    fingerprint: Option<u32>,
}

impl Stored {
    pub const NOWHERE: Self = Self { line_end: "\n", fingerprint: None };

    /// A file that does not exist yet is empty.
    pub fn read(files: &Files, path: &str) -> Result<(Self, String), String> {
        let Some(source) = files.open(path)? else { return Ok((Self::NOWHERE, String::new())) };
        let (mut decoder, mut text) = (Decoder::new(source), String::new());
        let mut piece = String::new();
        loop {
            piece.clear();
            decoder.decode_into(&mut piece)?;
            if decoder.saw_leftovers || piece.contains('\0') {
                return Err("it is not a text file".into());
            } else if text.len() + piece.len() > LARGEST {
                return Err(super::too_big());
            } else if piece.is_empty() {
                break;
            }
            text += &piece;
        }
        let line_end = if decoder.saw_return { "\r\n" } else { "\n" };
        Ok((Self { line_end, fingerprint: fingerprint_on(files, path)? }, text))
    }

    /// The file changes all at once, or not at all.
    pub fn write(&mut self, files: &Files, path: &str, text: &str) -> Result<(), String> {
        files.with(|card| {
            let mut writer = card.create(path)?;
            self.encoded(text).try_for_each(|piece| writer.write(piece))?;
            writer.commit()
        })?;
        self.fingerprint = Some(self.fingerprint_of(text));
        Ok(())
    }

    /// Whether writing would destroy a file that the editor has not seen.
    pub fn is_out_of_date(&self, files: &Files, path: &str) -> Result<bool, String> {
        Ok(fingerprint_on(files, path)?.is_some_and(|now| self.fingerprint != Some(now)))
    }

    /// Whether writing back the `text` that was read would change the file's bytes.
    pub fn would_be_converted(&self, text: &str) -> bool {
        self.fingerprint.is_some_and(|read| read != self.fingerprint_of(text))
    }

    fn fingerprint_of(&self, text: &str) -> u32 {
        let mut digest = CHECKSUM.digest();
        self.encoded(text).for_each(|piece| digest.update(piece));
        digest.finalize()
    }

    /// The bytes of the file, in pieces.
    fn encoded<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let line_end = self.line_end;
        let most_pieces = if line_end == "\n" { 1 } else { usize::MAX };
        let pieces = text.splitn(most_pieces, '\n').flat_map(move |line| [line_end, line]);
        pieces.skip(1).map(str::as_bytes)
    }
}

fn fingerprint_on(files: &Files, path: &str) -> Result<Option<u32>, String> {
    files.with(|card| {
        let mut reader = match card.open(path) {
            Err(Error::NotFound) => return Ok(None),
            reader => reader?,
        };
        let mut digest = CHECKSUM.digest();
        while let chunk @ [_, ..] = reader.next_chunk(usize::MAX)? {
            digest.update(chunk);
        }
        Ok(Some(digest.finalize()))
    })
}
