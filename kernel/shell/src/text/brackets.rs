//! Which bracket goes with which. Those in strings and comments, or that are escaped, do not count.

use alloc::vec::Vec;

use super::tokens::{Kind, Syntax, tokens};

/// What is still waiting for its end when `text` stops.
#[derive(Default)]
pub struct Unclosed {
    /// Outermost first.
    pub brackets: Vec<usize>,
    pub string: Option<usize>,
}

impl Unclosed {
    pub fn at_end_of(text: &str, syntax: Syntax) -> Self {
        Self::after(text, 0, syntax)
    }

    /// `origin` is the start of a token that is outside all brackets.
    pub fn after(text: &str, origin: usize, syntax: Syntax) -> Self {
        let mut unclosed = Self::default();
        for token in tokens(text, origin, syntax) {
            match token.kind {
                Kind::Open => unclosed.brackets.push(token.range.start),
                Kind::Close => _ = unclosed.brackets.pop(),
                Kind::UnclosedString => unclosed.string = Some(token.range.start),
                _ => {}
            }
        }
        unclosed
    }

    /// The place that is most likely to blame, if there is one.
    pub fn innermost(&self) -> Option<usize> {
        self.string.or(self.brackets.last().copied())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Match {
    Pair {
        open: usize,
        close: usize,
    },
    /// This bracket closes nothing, or one of the other shape.
    Stray(usize),
}

/// Every closing bracket, with what it closes. `origin` is as for [`Unclosed::after`].
pub fn matches(text: &str, origin: usize, syntax: Syntax) -> impl Iterator<Item = Match> {
    let mut waiting = Vec::new();
    tokens(text, origin, syntax).filter_map(move |token| {
        let at = token.range.start;
        if token.kind == Kind::Open {
            waiting.push(at);
        }
        (token.kind == Kind::Close).then(|| match waiting.pop() {
            Some(open)
                if matches!(
                    [open, at].map(|at| text.as_bytes()[at]),
                    [b'(', b')'] | [b'[', b']']
                ) =>
            {
                Match::Pair { open, close: at }
            }
            _ => Match::Stray(at),
        })
    })
}

/// The match of the closing bracket just before `cursor`, or else of the bracket under it.
pub fn match_near(text: &str, origin: usize, cursor: usize, syntax: Syntax) -> Option<Match> {
    let is_after = text[..cursor].ends_with([')', ']']);
    if !is_after && !text[cursor..].starts_with(['(', '[', ')', ']']) {
        return None;
    }
    let wanted = cursor - usize::from(is_after);
    // A bracket in a string or a comment has no partner, and one would be sought to the very end.
    let token = tokens(text, origin, syntax).find(|token| token.range.end > wanted)?;
    if !matches!(token.kind, Kind::Open | Kind::Close) {
        return None;
    }
    matches(text, origin, syntax).find(|found| match *found {
        Match::Pair { open, close } => wanted == open || wanted == close,
        Match::Stray(close) => wanted == close,
    })
}
