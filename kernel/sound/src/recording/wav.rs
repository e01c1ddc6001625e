//! WAV files: a header, then *chunks* that each have a name and a size. `fmt ` says how the samples
//! are written and `data` has them. Others, such as a title or a cover, may come anywhere.

use alloc::{boxed::Box, format, string::String, vec, vec::Vec};
use core::ops::Range;

use scute_hal::sound::Frame;

use super::{
    File,
    format::{Format, other_kind},
};

/// No real file has as many. One that is all zeros would seem to have millions.
const MOST_CHUNKS: usize = 1000;

pub struct Wav {
    file: Box<dyn File>,
    format: Format,
    /// Where the samples are in the file.
    data: Range<usize>,
}

impl Wav {
    pub fn open(mut file: Box<dyn File>) -> Result<Self, String> {
        let mut position = check_header(&mut *file)?;
        let mut format = None;
        let mut data = None;
        for _ in 0..MOST_CHUNKS {
            if position + 8 > file.size() || format.is_some() && data.is_some() {
                break;
            }
            let mut head = [0; 8];
            file.read(position, &mut head)?;
            let [name @ .., _, _, _, _] = head;
            let size = u32::from_le_bytes([head[4], head[5], head[6], head[7]]) as usize;
            let start = position + head.len();
            let end = file.size().min(start + size);
            match &name {
                b"fmt " => {
                    let mut chunk = vec![0; Format::LONGEST.min(end - start)];
                    file.read(start, &mut chunk)?;
                    format = Some(Format::parse(&chunk)?);
                }
                // A recorder that was stopped, or wrote to a pipe, could not fill in the size.
                b"data" if size == 0 && !is_chunk_at(&mut *file, start)? => {
                    data = Some(start..file.size());
                }
                b"data" => data = Some(start..end),
                _ => {}
            }
            position = end;
            // A chunk of odd size should be padded, but some programs forget.
            if size % 2 == 1 && !is_chunk_at(&mut *file, end)? {
                position += 1;
            }
        }
        match (format, data) {
            (Some(format), Some(data)) => Ok(Self { file, format, data }),
            (None, _) => Err("it is a damaged WAV file: it has no format".into()),
            (_, None) => Err("it is a damaged WAV file: it has no samples".into()),
        }
    }

    pub fn rate(&self) -> u32 {
        self.format.rate
    }

    pub fn frame_count(&self) -> usize {
        self.data.len() / self.format.frame_bytes()
    }

    pub fn read(&mut self, frames: Range<usize>) -> Result<Vec<Frame>, String> {
        let frame_bytes = self.format.frame_bytes();
        let mut bytes = vec![0; frames.len() * frame_bytes];
        self.file.read(self.data.start + frames.start * frame_bytes, &mut bytes)?;
        Ok(bytes.chunks_exact(frame_bytes).map(|frame| self.format.decode(frame)).collect())
    }
}

/// Gives its size.
fn check_header(file: &mut dyn File) -> Result<usize, String> {
    let mut header = [0; 12];
    let size = header.len().min(file.size());
    file.read(0, &mut header[..size])?;
    if header.starts_with(b"RIFF") && header.ends_with(b"WAVE") {
        return Ok(size);
    }
    Err(match other_kind(&header) {
        Some(kind) => format!("it is {kind}: save it as WAV"),
        None => "it is not a WAV file".into(),
    })
}

/// Whether what is there looks like the name of one.
fn is_chunk_at(file: &mut dyn File, position: usize) -> Result<bool, String> {
    let mut name = [0; 4];
    if position + name.len() <= file.size() {
        file.read(position, &mut name)?;
    }
    Ok(name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b' '))
}
