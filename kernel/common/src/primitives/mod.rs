//! The built-ins of Common Lisp that are written in Rust. Most are private to its library.

mod arrays;
mod characters;
mod control;
mod equality;
mod files;
mod instances;
mod keys;
mod numbers;
pub mod routes;
mod sequences;
mod streams;
mod symbols;
mod types;

use scute_lisp::primitives::Topic;

pub use characters::{character_name, character_named, lower_case, upper_case};

pub use control::signal;

pub const TOPICS: &[Topic] = &[
    arrays::ARRAYS,
    characters::CHARACTERS,
    control::CONTROL,
    equality::EQUALITY,
    files::FILES,
    instances::INSTANCES,
    keys::KEYS,
    numbers::NUMBERS,
    crate::package::PACKAGES,
    sequences::SEQUENCES,
    streams::STREAMS,
    symbols::SYMBOLS,
    types::TYPES,
];
