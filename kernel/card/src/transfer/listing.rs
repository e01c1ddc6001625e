//! A list of files as text, one a line: `FLAGS SIZE SECONDS NAME`.

use crate::Metadata;
use alloc::{format, string::String, vec::Vec};
use chrono::DateTime;

pub fn encode_listing(files: &[Metadata]) -> Vec<u8> {
    let line = |file: &Metadata| {
        let kind = if file.is_folder { 'd' } else { 'f' };
        let hidden = if file.is_hidden { "h" } else { "" };
        let seconds = file.modified.map_or(0, |time| time.and_utc().timestamp());
        format!("{kind}{hidden} {} {seconds} {}\n", file.size, file.name.replace('\n', "?"))
    };
    files.iter().map(line).collect::<String>().into_bytes()
}

pub fn decode_listing(text: &[u8]) -> Option<Vec<Metadata>> {
    let file = |line: &str| {
        let mut fields = line.splitn(4, ' ');
        let (flags, size, seconds) = (fields.next()?, fields.next()?, fields.next()?);
        Some(Metadata {
            name: fields.next()?.into(),
            is_folder: flags.contains('d'),
            is_hidden: flags.contains('h'),
            size: size.parse().ok()?,
            modified: match seconds.parse().ok()? {
                0 => None,
                seconds => Some(DateTime::from_timestamp(seconds, 0)?.naive_utc()),
            },
        })
    };
    str::from_utf8(text).ok()?.lines().map(file).collect()
}
