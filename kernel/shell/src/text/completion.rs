//! What a typed Tab does: it completes a name, or a path within a string, or else indents.

use alloc::{format, string::String, vec::Vec};

use super::{
    Buffer, indent,
    tokens::{Kind, tokens},
};
use crate::files::Files;

/// Gives the names that Lisp knows, spelt as they are typed.
pub type Names<'a> = &'a dyn Fn() -> Vec<String>;

/// Returns the choices, if there are several and they have no more in common.
/// `lead` is as for [`indent::break_line`].
pub fn press_tab(buffer: &mut Buffer, names: Names, files: &Files, lead: usize) -> Vec<String> {
    let cursor = buffer.cursor();
    let before = &buffer.text()[..cursor];
    let last = tokens(before, 0).last().filter(|token| token.range.end == cursor);
    let (start, mut choices) = match last.map(|token| (token.kind, token.range.start)) {
        Some((Kind::Word, start)) => (start, names()),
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

fn files_in(files: &Files, folder: &str) -> Vec<String> {
    let list = files.with(|card| card.list(folder)).unwrap_or_default();
    let shown = list.into_iter().filter(|file| !file.is_hidden);
    shown.map(|file| format!("{}{}", file.name, if file.is_folder { "/" } else { "" })).collect()
}

fn shared_start<'a>(a: &'a str, b: &'a str) -> &'a str {
    let shared = a.chars().zip(b.chars()).take_while(|(a, b)| a == b);
    &a[..shared.map(|(character, _)| character.len_utf8()).sum()]
}
