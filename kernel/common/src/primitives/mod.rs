//! The built-ins of Common Lisp that are written in Rust. Most are private to its library.

mod arrays;
mod characters;
mod control;
mod equality;
mod instances;
mod numbers;
mod streams;
mod symbols;

use scute_lisp::primitives::Topic;

pub use characters::{character_name, character_named, upper_case};

pub const TOPICS: &[Topic] = &[
    arrays::ARRAYS,
    characters::CHARACTERS,
    control::CONTROL,
    equality::EQUALITY,
    instances::INSTANCES,
    numbers::NUMBERS,
    streams::STREAMS,
    symbols::SYMBOLS,
];
