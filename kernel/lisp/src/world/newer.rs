//! The built-ins that the first release did not have.
//!
//! A released program was free to define such a name, in either dialect and at any time. So the
//! built-in gives way to it (`counterparts.rs`), even in a call that is running (`analyse/newer.rs`).

use scute_heap::{Flag, Heap, Symbol};

/// Standard Lisp's public built-ins in that release. It never changes.
const RELEASED_NAMES: &str = include_str!("released_names.txt");
/// What Common Lisp has gained since, in lower case.
const NEWER_COMMON_NAMES: &str = include_str!("newer_names.txt");

/// Follows the declaring of Standard Lisp's built-ins, and comes before that of Common Lisp's.
pub fn mark_newer_names(heap: &Heap) {
    for name in heap.symbols().filter(|name| name.built_in().is_true()) {
        // This leaves out the reader's commas, which are private but are defined.
        name.set(Flag::Newer, is_standard(name));
    }
    for name in RELEASED_NAMES.split_ascii_whitespace().filter_map(|text| heap.find_symbol(text)) {
        name.set(Flag::Newer, false);
    }
}

/// Follows the declaring of Common Lisp's built-ins.
pub fn mark_newer_common_names(heap: &Heap) {
    let spellings = NEWER_COMMON_NAMES.split_ascii_whitespace().map(str::to_ascii_uppercase);
    for name in spellings.filter_map(|text| heap.find_symbol(&text)) {
        name.set(Flag::Newer, name.built_in().is_true());
    }
}

/// Whether `name` still stands for a built-in that the first release did not have.
pub fn is_newer_built_in(name: Symbol) -> bool {
    name.has(Flag::Newer) && name.function().is_true() && name.function() == name.built_in()
}

/// The same, for Standard Lisp's names alone.
pub fn is_newer_standard(name: Symbol) -> bool {
    is_newer_built_in(name) && is_standard(name)
}

fn is_standard(name: Symbol) -> bool {
    name.name().is_some_and(|text| text.starts_with(char::is_lowercase))
}
