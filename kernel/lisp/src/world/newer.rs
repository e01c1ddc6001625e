//! The built-ins that the first release did not have.
//!
//! A released program was free to define such a name, in either dialect and at any time. So the
//! built-in gives way to it (`counterparts.rs`), even in a call that is running (`analyse/newer.rs`).

use core::cmp::Ordering;

use scute_heap::Symbol;

/// Standard Lisp's public built-ins in that release, sorted. It never changes.
const RELEASED_NAMES: &str = include_str!("released_names.txt");
/// What Common Lisp has gained since, in lower case.
const NEWER_COMMON_NAMES: &str = include_str!("newer_names.txt");

/// Whether `name` still stands for a built-in that the first release did not have.
pub fn is_newer_built_in(name: Symbol) -> bool {
    let text = name.name().unwrap_or_default();
    let is_newer_common =
        || NEWER_COMMON_NAMES.split_whitespace().any(|newer| newer.eq_ignore_ascii_case(text));
    is_newer_standard(name) || is_untouched(name) && !is_standard(text) && is_newer_common()
}

/// The same, for Standard Lisp's names alone. It is quick.
pub fn is_newer_standard(name: Symbol) -> bool {
    is_untouched(name) && name.name().is_some_and(|text| is_standard(text) && !was_released(text))
}

fn is_untouched(name: Symbol) -> bool {
    name.function().is_true() && name.function() == name.built_in()
}

/// Common Lisp's names have no lower-case letters, outside a package's prefix.
fn is_standard(name: &str) -> bool {
    name.starts_with(char::is_lowercase) && name.bytes().all(|byte| byte != b':')
}

/// A binary search, of text that has not been split into words.
fn was_released(name: &str) -> bool {
    let mut names = RELEASED_NAMES.as_bytes();
    let is_gap = |&byte: &u8| byte <= b' ';
    while !names.is_empty() {
        let (before, after) = names.split_at(names.len() / 2);
        let start = before.iter().rposition(is_gap).map_or(0, |gap| gap + 1);
        let rest = after.iter().position(is_gap).unwrap_or(after.len());
        let end = before.len() + rest;
        names = match name.as_bytes().iter().cmp(&names[start..end]) {
            Ordering::Equal => return true,
            Ordering::Less => &names[..start.saturating_sub(1)],
            Ordering::Greater => names.get(end + 1..).unwrap_or_default(),
        };
    }
    false
}
