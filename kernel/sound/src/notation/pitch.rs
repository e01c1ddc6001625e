//! The names of notes: a letter, then `#` or `s` for sharp or `b` for flat, then the octave.

use super::tokens::{Token, Tokens};

/// The octave that starts at middle C.
pub const MIDDLE_OCTAVE: i32 = 4;

/// Takes the name of a note, if one is next, and gives its hertz. A name with no octave is in
/// `octave`, and one that has an octave changes that.
pub fn take_note(tokens: &mut Tokens, octave: &mut i32) -> Option<f64> {
    let mut ahead = *tokens;
    let Token::Word(word) = ahead.take() else { return None };
    let (letter, rest) = word.split_at_checked(1)?;
    let mut semitone = "c.d.ef.g.a.b".find(letter)? as i32;
    let digits = match rest.split_at_checked(1) {
        Some(("s", digits)) => {
            semitone += 1;
            digits
        }
        Some(("b", digits)) => {
            semitone -= 1;
            digits
        }
        _ => rest,
    };
    match digits.as_bytes() {
        [digit @ b'0'..=b'9'] => *octave = i32::from(digit - b'0'),
        [] if ahead.take_mark('#') => {
            semitone += 1;
            if let Token::Number(number @ 0.0..=9.0) = ahead.peek() {
                *octave = number as i32;
                ahead.take();
            }
        }
        [] => {}
        _ => return None,
    }
    *tokens = ahead;
    const A: i32 = 9;
    Some(transposed(440.0, f64::from(12 * (*octave - MIDDLE_OCTAVE) + semitone - A)))
}

pub fn transposed(hertz: f64, semitones: f64) -> f64 {
    hertz * libm::exp2(semitones / 12.0)
}

/// `None` unless `name` is that of one note.
pub fn hertz_of_note(name: &str) -> Option<f64> {
    let name = name.to_ascii_lowercase();
    let mut tokens = Tokens(&name);
    take_note(&mut tokens, &mut { MIDDLE_OCTAVE }).filter(|_| tokens.peek() == Token::End)
}
