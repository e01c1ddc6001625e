//! How a WAV file's samples are written, and the names of the formats that cannot be played.

use alloc::{format, string::String};
use core::ops::RangeInclusive;

use scute_hal::sound::Frame;

const PCM: u16 = 1;
const FLOAT: u16 = 3;
/// The real code comes later. Most programs use it for samples of 24 bits.
const EXTENSIBLE: u16 = 0xfffe;
const RATES: RangeInclusive<u32> = 1_000..=192_000;

#[derive(Clone, Copy)]
pub struct Format {
    pub rate: u32,
    channels: usize,
    sample_bytes: usize,
    is_float: bool,
}

impl Format {
    /// The most of a `fmt ` chunk that says anything of use.
    pub const LONGEST: usize = 26;

    pub fn parse(chunk: &[u8]) -> Result<Self, String> {
        let field = |offset: usize| match chunk.get(offset..offset + 2) {
            Some(&[low, high]) => Ok(u16::from_le_bytes([low, high])),
            _ => Err("it is a damaged WAV file: its format is cut short"),
        };
        let code = if field(0)? == EXTENSIBLE { field(24)? } else { field(0)? };
        let channels = usize::from(field(2)?);
        let rate = u32::from(field(4)?) | u32::from(field(6)?) << 16;
        let bits = field(14)?;
        let sample_bytes = usize::from(bits.div_ceil(8));
        match (code, sample_bytes) {
            (PCM, 1..=4) | (FLOAT, 4 | 8) => {}
            (PCM | FLOAT, _) => return Err(format!("its samples have {bits} bits")),
            _ => return Err(format!("it is compressed as {}: save it as PCM", compression(code))),
        }
        if !(1..=2).contains(&channels) {
            return Err(format!("it has {channels} channels: save it as mono or stereo"));
        } else if !RATES.contains(&rate) {
            return Err(format!("it has {rate} samples a second, and not 1000 to 192000"));
        }
        // Some programs pad samples without saying so, but for the size of a frame.
        let padded = usize::from(field(12)?) / channels;
        let is_padded = code == PCM && sample_bytes == 3 && padded == 4;
        let sample_bytes = if is_padded { padded } else { sample_bytes };
        Ok(Self { rate, channels, sample_bytes, is_float: code == FLOAT })
    }

    pub fn frame_bytes(&self) -> usize {
        self.channels * self.sample_bytes
    }

    /// In mono, the first sample is also the last.
    #[inline]
    pub fn decode(&self, frame: &[u8]) -> Frame {
        let left = &frame[..self.sample_bytes];
        let right = &frame[frame.len() - self.sample_bytes..];
        [self.sample(left), self.sample(right)]
    }

    #[inline]
    fn sample(&self, bytes: &[u8]) -> i16 {
        match (self.is_float, bytes) {
            (true, &[a, b, c, d]) => (f32::from_le_bytes([a, b, c, d]) * 32768.0) as i16,
            (true, _) => {
                (f64::from_le_bytes(bytes.try_into().unwrap_or_default()) * 32768.0) as i16
            }
            (false, &[.., low, high]) => i16::from_le_bytes([low, high]),
            // Only samples of one byte have no sign.
            (false, _) => (i16::from(bytes[0]) - 128) << 8,
        }
    }
}

fn compression(code: u16) -> String {
    String::from(match code {
        0x02 => "Microsoft ADPCM",
        0x06 => "A-law",
        0x07 => "mu-law",
        0x11 => "IMA ADPCM",
        0x31 => "GSM",
        0x50 | 0x55 => "MP3",
        0x160..=0x163 => "WMA",
        0x2000 => "AC-3",
        _ => return format!("format {code:#06x}"),
    })
}

/// What a file that starts like this is, if it is another kind of sound.
pub fn other_kind(start: &[u8; 12]) -> Option<&'static str> {
    Some(match (&start[..4], &start[4..8], &start[8..]) {
        ([0xff, 0xf1 | 0xf9, ..], ..) => "an AAC file",
        ([b'I', b'D', b'3', _] | [0xff, 0xe2..=0xfd, ..], ..) => "an MP3 file",
        (b"OggS", ..) => "an Ogg file",
        (b"fLaC", ..) => "a FLAC file",
        (b"MThd", ..) | (b"RIFF", _, b"RMID") => "a MIDI file",
        (b"FORM", _, b"AIFF" | b"AIFC") => "an AIFF file",
        (b".snd", ..) => "an AU file",
        (b"caff", ..) => "a CAF file",
        (b"RIFX", ..) => "a big-endian RIFX file",
        (b"RF64", ..) => "an RF64 file",
        ([0x30, 0x26, 0xb2, 0x75], ..) => "a WMA file",
        (_, b"ftyp", _) => "an M4A or MP4 file",
        _ => return None,
    })
}
