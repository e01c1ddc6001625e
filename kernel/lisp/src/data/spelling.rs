//! How the names of the two dialects are stored. Common Lisp's are the upper-case symbols.

use alloc::{borrow::Cow, format};

use scute_heap::{Flag, Symbol, Value};

/// These have no case and yet differ between the dialects, so Common Lisp's have a prefix.
const CASELESS: [&str; 6] = ["/", "<", ">", "<=", ">=", "="];
const PREFIX: &str = "cl:";

/// The name in the symbol table of what Common Lisp spells so.
pub fn stored_name(spelling: &str) -> Cow<'_, str> {
    match spelling {
        "NIL" => "nil".into(),
        "T" => "t".into(),
        _ if CASELESS.contains(&spelling) => format!("{PREFIX}{spelling}").into(),
        _ => spelling.into(),
    }
}

/// The opposite of [`stored_name`].
pub fn spelling(name: &str) -> &str {
    match name {
        "nil" => "NIL",
        "t" => "T",
        _ => name.strip_prefix(PREFIX).filter(|rest| CASELESS.contains(rest)).unwrap_or(name),
    }
}

/// A keyword's colon is part of its name.
pub fn is_keyword(value: Value) -> bool {
    (value.as_symbol().filter(|symbol| symbol.has(Flag::Interned)).and_then(Symbol::name))
        .is_some_and(|name| name.starts_with(':'))
}

/// The name of the function that this is a variant of.
pub(crate) fn varied(name: &str) -> Option<&str> {
    name.strip_suffix(|c: char| c.is_ascii_digit())?.strip_suffix('/')
}

fn only(mut characters: impl Iterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.next().is_none())
}

/// Letters have cases only in pairs, each of which turns into the other.
#[inline]
pub fn upper_case(letter: char) -> char {
    if letter.is_ascii() { letter.to_ascii_uppercase() } else { wide_upper_case(letter) }
}

#[inline]
pub fn lower_case(letter: char) -> char {
    if letter.is_ascii() { letter.to_ascii_lowercase() } else { wide_lower_case(letter) }
}

fn wide_upper_case(letter: char) -> char {
    let is_partner = |&upper: &char| upper != letter && only(upper.to_lowercase()) == Some(letter);
    only(letter.to_uppercase()).filter(is_partner).unwrap_or(letter)
}

fn wide_lower_case(letter: char) -> char {
    let is_partner = |&lower: &char| lower != letter && only(lower.to_uppercase()) == Some(letter);
    only(letter.to_lowercase()).filter(is_partner).unwrap_or(letter)
}
