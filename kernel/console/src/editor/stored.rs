//! A document's file on the card.
//!
//! A fingerprint of its bytes shows whether anything else has changed it. Its date would not,
//! since a Pi has no clock.

use alloc::string::String;

use crc::{CRC_32_ISO_HDLC, Crc, Table};

use crate::{LineEnd, Storage, text::LARGEST};

static CHECKSUM: Crc<u32, Table<16>> = Crc::<u32, Table<16>>::new(&CRC_32_ISO_HDLC);

/// What is known of the file as it was last read or written.
pub struct Stored {
    line_end: LineEnd,
    /// `None` if there was no file.
    fingerprint: Option<u32>,
}

impl Stored {
    pub const NOWHERE: Self = Self { line_end: LineEnd::Lf, fingerprint: None };

    /// A file that does not exist yet is empty.
    pub fn read(files: &dyn Storage, path: &str) -> Result<(Self, String), String> {
        let mut text = String::new();
        let line_end = files.read_text(path, &mut |piece| {
            if text.len() + piece.len() > LARGEST {
                return Err(super::too_big());
            }
            text += piece;
            Ok(())
        })?;
        let Some(line_end) = line_end else { return Ok((Self::NOWHERE, text)) };
        Ok((Self { line_end, fingerprint: fingerprint_on(files, path)? }, text))
    }

    /// The file changes all at once, or not at all.
    pub fn write(&mut self, files: &dyn Storage, path: &str, text: &str) -> Result<(), String> {
        files.write(path, &mut self.encoded(text))?;
        self.fingerprint = Some(self.fingerprint_of(text));
        Ok(())
    }

    /// Whether writing would destroy a file that the editor has not seen.
    pub fn is_out_of_date(&self, files: &dyn Storage, path: &str) -> Result<bool, String> {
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
        let (line_end, most_pieces) = match self.line_end {
            LineEnd::Lf => ("\n", 1),
            LineEnd::CrLf => ("\r\n", usize::MAX),
        };
        let pieces = text.splitn(most_pieces, '\n').flat_map(move |line| [line_end, line]);
        pieces.skip(1).map(str::as_bytes)
    }
}

fn fingerprint_on(files: &dyn Storage, path: &str) -> Result<Option<u32>, String> {
    let mut digest = CHECKSUM.digest();
    let exists = files.read_bytes(path, &mut |piece| digest.update(piece))?;
    Ok(exists.then(|| digest.finalize()))
}
