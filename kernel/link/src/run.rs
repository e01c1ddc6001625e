//! A request to load files that have been lent to the card. It has a field on each line.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// News of it has this number, which is not zero.
    pub number: u32,
    pub manner: Manner,
    /// When they have been loaded, the Pi deletes the files and then this.
    pub folder: String,
    pub files: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manner {
    /// Its tasks end with it, its files are closed, and input that it has not read is dropped.
    Batch,
    /// As if the user had typed `load`.
    Live,
}

impl Run {
    pub fn paths(&self) -> impl Iterator<Item = String> {
        self.files.iter().map(|file| format!("{}/{file}", self.folder))
    }

    pub fn encode(&self) -> Vec<u8> {
        let manner = if self.manner == Manner::Batch { "batch" } else { "live" };
        let heading = [self.number.to_string(), manner.into(), self.folder.clone()];
        [&heading[..], &self.files].concat().join("\n").into_bytes()
    }

    pub fn decode(data: &[u8]) -> Option<Self> {
        let mut lines = str::from_utf8(data).ok()?.split('\n');
        Some(Self {
            number: lines.next()?.parse().ok().filter(|&number| number != 0)?,
            manner: match lines.next()? {
                "batch" => Manner::Batch,
                "live" => Manner::Live,
                _ => return None,
            },
            folder: lines.next()?.into(),
            files: lines.map(String::from).collect(),
        })
    }
}
