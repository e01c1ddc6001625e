//! What a typed Tab does: it completes a name, or a path within a string, or else indents.

use alloc::{collections::BTreeSet, string::String, vec::Vec};

use scute_lisp::host::Names;

use super::{
    Buffer, indent,
    tokens::{Kind, tokens},
};
use crate::files::Files;

/// Returns the choices, if there are several and they have no more in common.
/// `lead` is as for [`indent::break_line`].
pub fn press_tab(buffer: &mut Buffer, names: Names, files: &Files, lead: usize) -> Vec<String> {
    let cursor = buffer.cursor();
    let before = &buffer.text()[..cursor];
    let origin = buffer.landmark_before(cursor).place;
    let last =
        tokens(before, origin, buffer.syntax).last().filter(|token| token.range.end == cursor);
    let (start, mut choices) = match last.map(|token| (token.kind, token.range.start)) {
        Some((Kind::Word, start)) => (start, [names(), other_words(buffer, start)].concat()),
        Some((Kind::UnclosedString, quote)) => {
            let start = before[quote..].rfind('/').map_or(quote, |slash| quote + slash) + 1;
            (start, files_in(files, &before[quote + 1..start]))
        }
        _ => {
            indent_own_line(buffer, lead);
            return Vec::new();
        }
    };
    let stem = &before[start..];
    choices.retain(|name| name.get(..stem.len()).is_some_and(|it| it.eq_ignore_ascii_case(stem)));
    choices.sort_unstable();
    choices.dedup();
    let shared = choices.iter().map(String::as_str).reduce(shared_start).unwrap_or("");
    if shared.len() > stem.len() && start >= buffer.editable().start {
        buffer.replace(start..cursor, shared);
        choices.clear();
    }
    if choices.len() > 1 { choices } else { Vec::new() }
}

/// The cursor stays with the text that it was in.
fn indent_own_line(buffer: &mut Buffer, lead: usize) {
    let cursor = buffer.cursor();
    let from_end = buffer.text().len() - cursor;
    indent::indent_lines(buffer, cursor..cursor, lead);
    buffer.move_to(buffer.cursor().max(buffer.text().len().saturating_sub(from_end)));
}

/// Lisp does not know the names in the text yet. The word at `except` is the unfinished one.
fn other_words(buffer: &Buffer, except: usize) -> Vec<String> {
    let text = buffer.text();
    let first = text.as_bytes()[except];
    let words = tokens(text, 0, buffer.syntax)
        .filter(|token| token.kind == Kind::Word && token.range.start != except);
    let alike =
        words.filter(|token| text.as_bytes()[token.range.start].eq_ignore_ascii_case(&first));
    BTreeSet::from_iter(alike.map(|token| &text[token.range]))
        .into_iter()
        .map(String::from)
        .collect()
}

fn files_in(files: &Files, folder: &str) -> Vec<String> {
    let list = files.with(|card| card.list(folder)).unwrap_or_default();
    let shown = list.into_iter().filter(|file| !file.is_hidden);
    shown.map(|file| file.listed_name()).collect()
}

fn shared_start<'a>(a: &'a str, b: &'a str) -> &'a str {
    let shared = a.chars().zip(b.chars()).take_while(|(a, b)| a == b);
    &a[..shared.map(|(character, _)| character.len_utf8()).sum()]
}
