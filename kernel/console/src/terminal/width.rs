//! The columns that characters take up, and which of them count as one.
//!
//! A *mark*, such as a combining accent, shares the column of the character before it, and the
//! cursor passes both together. At the start of a line it has no such character, and stands alone.

pub use scute_graphics::is_mark;
use unicode_width::UnicodeWidthChar;

pub const TAB_STOP: usize = 8;

/// Where the cursor is once a row has shown `character` at `column`.
#[inline]
pub fn column_after(column: usize, character: char) -> usize {
    if is_plain(character) { column + 1 } else { column_after_unusual(column, character) }
}

/// Nearly every character is, so the code for the others is kept out of the way.
#[inline]
pub(super) fn is_plain(character: char) -> bool {
    matches!(character, ' '..='~')
}

#[inline(never)]
fn column_after_unusual(column: usize, character: char) -> usize {
    match character {
        '\t' => (column + 1).next_multiple_of(TAB_STOP),
        _ if character.width() == Some(2) => column + 2,
        _ if column > 0 && is_mark(character) => column,
        _ => column + 1,
    }
}

pub fn width_of(text: &str) -> usize {
    text.chars().fold(0, column_after)
}

/// `at`, or the nearest place before it that does not part a character from its marks.
pub fn boundary_before(text: &str, at: usize) -> usize {
    if !is_before_mark(text, at) {
        return at;
    }
    let before = text[..at].trim_end_matches(is_mark);
    let bearer = before.chars().next_back().filter(|&bearer| bearer != '\n');
    before.len() - bearer.map_or(0, char::len_utf8)
}

/// `at`, or the nearest such place after it.
pub fn boundary_after(text: &str, at: usize) -> usize {
    match is_before_mark(text, at) {
        true => text.len() - text[at..].trim_start_matches(is_mark).len(),
        false => at,
    }
}

/// Where the last character of `text` starts, if its marks are taken as a part of it.
pub fn last_character(text: &str) -> usize {
    boundary_before(text, text.char_indices().next_back().map_or(0, |(at, _)| at))
}

fn is_before_mark(text: &str, at: usize) -> bool {
    text[at..].starts_with(is_mark) && at > 0 && !text[..at].ends_with('\n')
}
