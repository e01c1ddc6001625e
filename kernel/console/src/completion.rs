//! What a typed Tab does: it completes a name, or a path within a string, or else indents.

use alloc::{collections::BTreeSet, string::String, vec::Vec};
use core::ops::Range;

use crate::{
    Storage,
    text::{
        Buffer, Names, indent,
        tokens::{Kind, Syntax, tokens},
    },
};

/// The choices that are taken from the text itself.
const MOST_WORDS: usize = 1000;

/// Returns the choices, if there are several and they have no more in common.
/// `lead` is as for [`indent::break_line`].
pub fn press_tab(
    buffer: &mut Buffer,
    names: Names,
    files: &dyn Storage,
    lead: isize,
) -> Vec<String> {
    let cursor = buffer.cursor();
    let syntax = buffer.syntax;
    let before = &buffer.front()[..cursor];
    let origin = buffer.landmark_before(cursor).place;
    let last = tokens(before, origin, syntax).last().filter(|token| token.range.end == cursor);
    let (start, mut choices) = match last.map(|token| (token.kind, token.range.start)) {
        Some((Kind::Word, start)) => {
            let mut words = names();
            words.extend(words_like(buffer.whole(), start..cursor, syntax));
            (start, words)
        }
        Some((Kind::UnclosedString, quote)) => {
            let start = before[quote..].rfind('/').map_or(quote, |slash| quote + slash) + 1;
            (start, files.list(&before[quote + 1..start]))
        }
        _ => {
            indent_own_line(buffer, lead);
            return Vec::new();
        }
    };
    let stem = &buffer.front()[start..cursor];
    choices.retain(|name| starts_with(name, stem));
    choices.sort_unstable();
    choices.dedup();
    let shared = choices.iter().map(String::as_str).reduce(shared_start).unwrap_or("");
    if shared.len() > stem.len() && start >= buffer.editable().start {
        buffer.replace(start..cursor, shared);
        choices.clear();
    }
    if choices.len() > 1 { choices } else { Vec::new() }
}

/// Completes a path that is all of an answer, as far as the choices agree.
pub fn complete_path(path: &mut String, files: &dyn Storage) {
    let start = path.rfind('/').map_or(0, |slash| slash + 1);
    let names = files.list(&path[..start]);
    let choices = names.iter().map(String::as_str).filter(|name| starts_with(name, &path[start..]));
    if let Some(shared) = choices.reduce(shared_start).filter(|it| start + it.len() > path.len()) {
        path.replace_range(start.., shared);
    }
}

/// The cursor stays with the text that it was in.
fn indent_own_line(buffer: &mut Buffer, lead: isize) {
    let cursor = buffer.cursor();
    let from_end = buffer.len() - cursor;
    indent::indent_lines(buffer, cursor..cursor, lead);
    buffer.move_to(buffer.cursor().max(buffer.len().saturating_sub(from_end)));
}

/// Lisp does not know the names in the text yet, so they are sought there too.
fn words_like(text: &str, stem: Range<usize>, syntax: Syntax) -> impl Iterator<Item = String> {
    let others = tokens(text, 0, syntax)
        .filter(|token| token.kind == Kind::Word && token.range.start != stem.start)
        .map(|token| &text[token.range]);
    let mut words = BTreeSet::new();
    for word in others.filter(|word| starts_with(word, &text[stem.clone()])) {
        words.insert(word);
        // The first and the last stay, since what they share is what all share.
        if words.len() > MOST_WORDS {
            let [last, _] = [words.pop_last(), words.pop_last()];
            words.extend(last);
        }
    }
    words.into_iter().map(String::from)
}

fn starts_with(name: &str, stem: &str) -> bool {
    name.get(..stem.len()).is_some_and(|start| start.eq_ignore_ascii_case(stem))
}

fn shared_start<'a>(a: &'a str, b: &'a str) -> &'a str {
    let shared = a.chars().zip(b.chars()).take_while(|(a, b)| a == b);
    &a[..shared.map(|(character, _)| character.len_utf8()).sum()]
}
