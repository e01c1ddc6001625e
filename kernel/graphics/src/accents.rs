//! Accents, whether they come as a part of a letter or as a *mark* that follows it.

use core::iter;

use unicode_normalization::char::{compose, decompose_canonical, is_combining_mark};
use unicode_width::UnicodeWidthChar;

const FIRST_MARK: char = '\u{300}';

/// Whether `character` is drawn on the one before it, and takes no room of its own.
#[inline]
pub fn is_mark(character: char) -> bool {
    character >= FIRST_MARK && is_mark_in_the_tables(character)
}

#[inline(never)]
fn is_mark_in_the_tables(character: char) -> bool {
    character.width() == Some(0) && is_combining_mark(character)
}

/// The one character that is `letter` with `mark`. If Unicode has none, it is the bare letter.
pub fn with_mark(letter: char, mark: char) -> char {
    compose(letter, mark).unwrap_or(letter)
}

/// A character for each place that `line` takes up.
pub fn letters(line: &str) -> impl Iterator<Item = char> {
    let mut characters = line.chars().peekable();
    iter::from_fn(move || {
        let letter = characters.next()?;
        Some(iter::from_fn(|| characters.next_if(|&next| is_mark(next))).fold(letter, with_mark))
    })
}

/// `character` without any accents.
pub fn bare(character: char) -> char {
    let mut letter = None;
    decompose_canonical(character, |part| _ = letter.get_or_insert(part));
    letter.unwrap_or(character)
}
