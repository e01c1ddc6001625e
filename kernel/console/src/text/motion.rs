//! Where the keys that move the cursor take it.

use super::{line_end, line_start, tokens::is_in_word};
use crate::terminal::{
    keys::Motion,
    width::{boundary_after, boundary_before, column_after},
};

/// `goal` gives the column to aim for on another line. Only a view knows how long a page is,
/// so here it is all of the text.
pub fn target(text: &str, from: usize, motion: Motion, goal: impl Fn() -> usize) -> usize {
    let (before, after) = text.split_at(from);
    let is_between_words = |character| !is_in_word(character);
    let place = match motion {
        Motion::Left => from - before.chars().next_back().map_or(0, char::len_utf8),
        Motion::Right => from + after.chars().next().map_or(0, char::len_utf8),
        Motion::WordLeft => {
            before.trim_end_matches(is_between_words).trim_end_matches(is_in_word).len()
        }
        Motion::WordRight => {
            let rest = after.trim_start_matches(is_between_words).trim_start_matches(is_in_word);
            text.len() - rest.len()
        }
        Motion::LineStart => line_start(text, from),
        Motion::LineEnd => line_end(text, from),
        Motion::Up => match line_start(text, from) {
            0 => from,
            start => place_in_line(text, line_start(text, start - 1), goal()),
        },
        Motion::Down => match line_end(text, from) {
            end if end == text.len() => from,
            end => place_in_line(text, end + 1, goal()),
        },
        Motion::Start | Motion::PageUp => 0,
        Motion::End | Motion::PageDown => text.len(),
    };
    if place < from { boundary_before(text, place) } else { boundary_after(text, place) }
}

fn place_in_line(text: &str, start: usize, goal: usize) -> usize {
    let mut column = 0;
    let is_past_goal = |character| {
        column = column_after(column, character);
        character == '\n' || column > goal
    };
    text[start..].find(is_past_goal).map_or(text.len(), |length| start + length)
}
