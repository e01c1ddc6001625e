//! One request or reply: `%NUMBER WORD DATA CHECKSUM`.

use alloc::{format, string::String, vec::Vec};
use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use crc::{CRC_32_ISO_HDLC, Crc};

static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame<W = Word> {
    /// Each request has the next number, and its reply has the same.
    pub number: u32,
    pub word: W,
    pub data: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Stat,
    List,
    Get,
    Read,
    Put,
    Write,
    Commit,
    MakeFolder,
    Bye,
    Ok,
    Error,
}

/// In the order of [`Word`].
const SPELLINGS: [(Word, &str); 11] = [
    (Word::Stat, "stat"),
    (Word::List, "list"),
    (Word::Get, "get"),
    (Word::Read, "read"),
    (Word::Put, "put"),
    (Word::Write, "write"),
    (Word::Commit, "commit"),
    (Word::MakeFolder, "mkdir"),
    (Word::Bye, "bye"),
    (Word::Ok, "ok"),
    (Word::Error, "error"),
];

/// The words of a protocol. The live link's are those of a transfer, and more.
pub trait Vocabulary: Copy {
    fn spelling(self) -> &'static str;

    fn spelt(spelling: &str) -> Option<Self>;
}

impl Vocabulary for Word {
    fn spelling(self) -> &'static str {
        SPELLINGS[self as usize].1
    }

    fn spelt(spelling: &str) -> Option<Self> {
        SPELLINGS.iter().find(|(_, other)| *other == spelling).map(|&(word, _)| word)
    }
}

impl<W: Vocabulary> Frame<W> {
    /// The line, without its end.
    pub fn encode(&self) -> String {
        let word = self.word.spelling();
        let body = format!("%{} {word} {}", self.number, BASE64.encode(&self.data));
        format!("{body} {:08x}", CRC.checksum(body.as_bytes()))
    }

    /// `None` if the line is damaged. Noise before its last `%` does not count.
    pub fn decode(line: &str) -> Option<Self> {
        let (body, checksum) = line[line.rfind('%')?..].trim_end().rsplit_once(' ')?;
        if u32::from_str_radix(checksum, 16) != Ok(CRC.checksum(body.as_bytes())) {
            return None;
        }
        let (number, rest) = body[1..].split_once(' ')?;
        let (word, data) = rest.split_once(' ')?;
        Some(Self {
            number: number.parse().ok()?,
            word: W::spelt(word)?,
            data: BASE64.decode(data).ok()?,
        })
    }
}
