//! Which bracket goes with which. Those in strings and comments, or that are escaped, do not count.
//!
//! Depths are counted rather than places stacked, since a text may be nothing but brackets.

use alloc::vec::Vec;

use super::tokens::{Kind, Syntax, tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Match {
    Pair {
        open: usize,
        close: usize,
    },
    /// This bracket closes nothing, or one of the other shape.
    Stray(usize),
    Unclosed,
}

/// The match of the closing bracket just before `cursor`, or else of the bracket under it.
/// `origin` is the start of an earlier token that is outside all brackets.
pub fn match_near(text: &str, origin: usize, cursor: usize, syntax: Syntax) -> Option<Match> {
    let is_after = text[..cursor].ends_with([')', ']']);
    if !is_after && !text[cursor..].starts_with(['(', '[', ')', ']']) {
        return None;
    }
    let at = cursor - usize::from(is_after);
    let pair =
        |open: usize, close: usize| match is_pair([open, close].map(|at| text.as_bytes()[at])) {
            true => Match::Pair { open, close },
            false => Match::Stray(close),
        };
    match tokens(text, origin, syntax).find(|token| token.range.end > at)?.kind {
        Kind::Open => {
            let close = depths(text, at, syntax).find(|&(.., depth)| depth == 0);
            Some(close.map_or(Match::Unclosed, |(close, ..)| pair(at, close)))
        }
        Kind::Close => {
            let open = innermost_open(&text[..at], origin, syntax);
            Some(open.map_or(Match::Stray(at), |open| pair(open, at)))
        }
        _ => None,
    }
}

/// The string, or else the innermost bracket, that is still waiting for its end.
pub fn unclosed(text: &str, syntax: Syntax) -> Option<usize> {
    let string = tokens(text, 0, syntax).find(|token| token.kind == Kind::UnclosedString);
    string.map(|token| token.range.start).or_else(|| innermost_open(text, 0, syntax))
}

/// The first bracket that closes nothing, or one of the other shape.
pub fn first_stray(text: &str, syntax: Syntax) -> Option<usize> {
    let mut shapes = Vec::new();
    for (at, kind, _) in depths(text, 0, syntax) {
        let shape = text.as_bytes()[at];
        if kind == Kind::Open {
            shapes.push(shape);
        } else if !shapes.pop().is_some_and(|open| is_pair([open, shape])) {
            return Some(at);
        }
    }
    None
}

fn is_pair(shapes: [u8; 2]) -> bool {
    matches!(&shapes, b"()" | b"[]")
}

/// It is the last bracket to have opened as deep as the text ends.
fn innermost_open(text: &str, origin: usize, syntax: Syntax) -> Option<usize> {
    let (.., final_depth) = depths(text, origin, syntax).last()?;
    let opens = depths(text, origin, syntax).filter(|&(_, kind, _)| kind == Kind::Open);
    opens.filter(|&(.., depth)| depth == final_depth).last().map(|(at, ..)| at)
}

/// The place and the kind of each bracket from `start` on, and how many are open after it.
fn depths(text: &str, start: usize, syntax: Syntax) -> impl Iterator<Item = (usize, Kind, usize)> {
    let mut depth = 0_usize;
    tokens(text, start, syntax).filter_map(move |token| {
        depth = match token.kind {
            Kind::Open => depth + 1,
            Kind::Close => depth.saturating_sub(1),
            _ => return None,
        };
        Some((token.range.start, token.kind, depth))
    })
}
