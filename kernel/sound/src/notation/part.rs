//! Reads one part of a tune.
//!
//! ```text
//! part    = (setting | step)*
//! step    = (sound | "(" sound* [milliseconds] ")") ("/" number | "*" number | "-")*
//! sound   = pitch [">" pitch] | drum | "r"
//! pitch   = name | hertz
//! ```

use alloc::{format, string::String, vec, vec::Vec};

use super::{
    Tune,
    pitch::{MIDDLE_OCTAVE, take_note, transposed},
    tokens::{Token, Tokens},
};
use crate::synthesis::{Drum, Envelope, Instrument, MILLISECOND, Note};

const HIGHEST_HERTZ: f64 = 20_000.0;
const MINUTE: f64 = 60_000.0;
const LONGEST_STEP: f64 = 60.0 * MINUTE;
const LARGEST_CHORD: usize = 16;

#[derive(Clone, Copy)]
enum Sound {
    Pitched([f64; 2]),
    Drum(Drum),
    Rest,
}

/// Its times are in milliseconds, and are rounded only for each note, so that parts keep together.
pub struct Part<'a> {
    tokens: Tokens<'a>,
    tune: &'a mut Tune,
    time: f64,
    beat: f64,
    octave: i32,
    semitones: f64,
    instrument: Instrument,
    volume: f64,
    /// From -1 on the left to 1 on the right.
    pan: f64,
}

impl<'a> Part<'a> {
    pub fn new(text: &'a str, tune: &'a mut Tune) -> Self {
        Self {
            tokens: Tokens(text),
            tune,
            time: 0.0,
            beat: 250.0,
            octave: MIDDLE_OCTAVE,
            semitones: 0.0,
            instrument: Instrument::SQUARE,
            volume: 0.5,
            pan: 0.0,
        }
    }

    /// Gives its length in frames.
    pub fn read(mut self) -> Result<u64, String> {
        while self.tokens.peek() != Token::End {
            if !self.take_setting()? {
                self.take_step()?;
            }
        }
        Ok(frames(self.time))
    }

    /// Says whether one was next.
    fn take_setting(&mut self) -> Result<bool, String> {
        let mut ahead = self.tokens;
        let Token::Word(word) = ahead.take() else { return Ok(false) };
        match word {
            "tempo" => self.beat = MINUTE / ahead.number("a tempo", 1.0..=MINUTE)?,
            "volume" => self.volume = ahead.number("a volume", 0.0..=100.0)? / 100.0,
            "pan" => self.pan = ahead.number("a pan", -100.0..=100.0)? / 100.0,
            "transpose" => self.semitones = ahead.number("semitones", -96.0..=96.0)?,
            "envelope" => {
                let attack = ahead.number("an attack", 0.0..=MINUTE)?;
                let decay = ahead.number("a decay", 0.0..=MINUTE)?;
                let sustain = ahead.number("a sustain", 0.0..=100.0)? / 100.0;
                let release = ahead.number("a release", 0.0..=MINUTE)?;
                self.instrument.envelope =
                    Envelope::new(attack as u32, decay as u32, sustain as f32, release as u32);
            }
            _ => match Instrument::named(word) {
                Some(instrument) => self.instrument = instrument,
                None => return Ok(false),
            },
        }
        self.tokens = ahead;
        Ok(true)
    }

    fn take_step(&mut self) -> Result<(), String> {
        let (sounds, mut length) = match self.tokens.take_mark('(') {
            true => self.take_chord()?,
            false => (vec![self.take_sound()?], self.beat),
        };
        loop {
            if self.tokens.take_mark('/') {
                length /= self.tokens.number("a divisor", 1.0..=1000.0)?;
            } else if self.tokens.take_mark('*') {
                length *= self.tokens.number("a multiplier", 0.0..=1000.0)?;
            } else if self.tokens.take_mark('-') {
                length += self.beat;
            } else {
                break;
            }
            if length > LONGEST_STEP {
                return Err("a note may last an hour at most".into());
            }
        }
        let start = frames(self.time);
        self.time += length;
        let length = (frames(self.time) - start) as u32;
        for sound in sounds {
            if let Some(note) = self.note(sound, length) {
                self.tune.add_note(start, note)?;
            }
        }
        Ok(())
    }

    /// Takes what follows an opening bracket, and gives the sounds and their length.
    fn take_chord(&mut self) -> Result<(Vec<Sound>, f64), String> {
        let mut sounds = vec![self.take_sound()?];
        let mut length = self.beat;
        while !self.tokens.take_mark(')') {
            let mut ahead = self.tokens;
            ahead.take_mark('-');
            if matches!((ahead.take(), ahead.take()), (Token::Number(_), Token::Mark(')'))) {
                length = self.tokens.number("milliseconds", 0.0..=LONGEST_STEP)?;
            } else if self.tokens.peek() == Token::End {
                return Err("a bracket is not closed".into());
            } else if sounds.len() == LARGEST_CHORD {
                return Err(format!("a chord may have {LARGEST_CHORD} notes at most"));
            } else {
                sounds.push(self.take_sound()?);
            }
        }
        Ok((sounds, length))
    }

    fn take_sound(&mut self) -> Result<Sound, String> {
        let unpitched = match self.tokens.peek() {
            Token::Word("r" | "rest") => Some(Sound::Rest),
            Token::Word(word) => Drum::named(word).map(Sound::Drum),
            _ => None,
        };
        if let Some(sound) = unpitched {
            self.tokens.take();
            return Ok(sound);
        }
        let first = self.take_pitch()?;
        let last = if self.tokens.take_mark('>') { self.take_pitch()? } else { first };
        Ok(if first == 0.0 && last == 0.0 { Sound::Rest } else { Sound::Pitched([first, last]) })
    }

    fn take_pitch(&mut self) -> Result<f64, String> {
        match (take_note(&mut self.tokens, &mut self.octave), self.tokens.peek()) {
            (Some(hertz), _) => Ok(hertz),
            (None, Token::Number(_)) => self.tokens.number("hertz", 0.0..=HIGHEST_HERTZ),
            (None, token) => Err(format!("expected a note such as c4, f#5 or r, but got {token}")),
        }
    }

    fn note(&self, sound: Sound, length: u32) -> Option<Note> {
        let sides = [1.0 - self.pan, 1.0 + self.pan];
        let volumes = sides.map(|side| (side.min(1.0) * self.volume) as f32);
        let audible = |hertz| transposed(hertz, self.semitones).clamp(1.0, HIGHEST_HERTZ) as f32;
        match sound {
            _ if length == 0 => None,
            Sound::Rest => None,
            Sound::Pitched(pitches) => {
                let hertz = pitches.map(audible);
                Some(Note { length, hertz, instrument: self.instrument, volumes })
            }
            // A drum takes as long as it takes, whatever the tempo.
            Sound::Drum(Drum { instrument, hertz }) => {
                Some(Note { length: instrument.envelope.decay, hertz, instrument, volumes })
            }
        }
    }
}

fn frames(milliseconds: f64) -> u64 {
    (milliseconds * f64::from(MILLISECOND) + 0.5) as u64
}
