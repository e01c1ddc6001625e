//! Gives each character of source its style.

use super::{
    brackets::Match,
    keywords::is_keyword,
    tokens::{Kind, Syntax, Token, tokens},
};
use crate::terminal::row::Style;

/// Each character from `from` on, with its place and style. Tokens are counted from `origin`,
/// which is earlier and outside any string.
pub fn coloured(
    text: &str,
    syntax: Syntax,
    origin: usize,
    from: usize,
    brackets: Option<Match>,
) -> impl Iterator<Item = (usize, char, Style)> {
    let mut spans = tokens(text, origin, syntax)
        .filter(move |token| token.range.end > from)
        .map(move |token| (style_of(text, &token, syntax), token.range))
        .peekable();
    text[from..].char_indices().map(move |(offset, character)| {
        let at = from + offset;
        spans.next_if(|(_, range)| range.end <= at);
        let style = match (brackets, spans.peek()) {
            (Some(Match::Pair { open, close }), _) if at == open || at == close => Style::Partner,
            (Some(Match::Stray(close)), _) if at == close => Style::Fault,
            (_, Some((style, range))) if range.start <= at => *style,
            _ => Style::Plain,
        };
        (at, character, style)
    })
}

/// All of the text in pieces, each with the escape sequence that gives it its colour.
pub fn coloured_pieces(text: &str, syntax: Syntax) -> impl Iterator<Item = (&'static str, &str)> {
    let styled = tokens(text, 0, syntax).map(move |it| (style_of(text, &it, syntax), it.range));
    let end = (Style::Plain, text.len()..text.len());
    let mut done = 0;
    styled.filter(|(style, _)| *style != Style::Plain).chain([end]).flat_map(
        move |(style, range)| {
            let before = &text[core::mem::replace(&mut done, range.end)..range.start];
            [(Style::Plain.sequence(), before), (style.sequence(), &text[range])]
        },
    )
}

fn style_of(text: &str, token: &Token, syntax: Syntax) -> Style {
    let word = &text[token.range.clone()];
    let is_operator = text[..token.range.start].ends_with('(');
    match token.kind {
        Kind::Comment => Style::Comment,
        Kind::String | Kind::UnclosedString => Style::String,
        Kind::Word if is_number(word) => Style::Number,
        Kind::Word if is_operator && is_keyword(word, syntax) => Style::Keyword,
        _ => Style::Plain,
    }
}

fn is_number(word: &str) -> bool {
    word.trim_start_matches(['+', '-', '.']).starts_with(|first: char| first.is_ascii_digit())
}
