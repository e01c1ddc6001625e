//! The built-in functions that are written in Rust, a topic to a file.
//!
//! Each is declared once. The analyser, the evaluator, the compiler, `help` and the reference
//! page all read that declaration, and the tests run its example.
//!
//! ```
//! # use scute_lisp::primitives::{Code::One, Primitive, Topic};
//! const HALVES: Topic = Topic {
//!     title: "Numbers",
//!     primitives: &[Primitive::new(
//!         "(half number)",
//!         One(|lisp, number| lisp.number(number).and_then(|number| lisp.float(number / 2.0))),
//!         "Halves a number.",
//!         "(half 3) => 1.5",
//!     )],
//! };
//! ```
//!
//! `data/arguments.rs` has the checks of arguments, and `base/error.rs` the ways to fail.

mod arithmetic;
mod bits;
mod characters;
mod comparison;
mod control;
mod debugging;
mod definitions;
mod files;
mod format;
mod help;
mod inspect;
mod internal;
mod maths;
mod pairs;
mod predicates;
mod printing;
mod properties;
mod random;
mod reading;
mod saving;
mod strings;
mod symbols;
mod system;
mod tables;
mod tasks;
mod terminals;
mod unwinding;
mod vectors;

pub use crate::code::operation::{Operation, RECALLED, Shortcut};
pub use crate::code::primitive::{Code, Primitive, Topic};

use crate::analyse;
use crate::evaluate::common::EVALUATION;
use crate::evaluate::values::VALUES;

/// These are declared with the rest of Common Lisp, when that is first used.
pub(crate) const COMMON_TOPICS: &[Topic] =
    &[analyse::COMMON_FORMS, EVALUATION, VALUES, terminals::TERMINALS];

pub(crate) const TOPICS: &[Topic] = &[
    analyse::FORMS,
    analyse::BACKQUOTE,
    pairs::PAIRS,
    predicates::PREDICATES,
    arithmetic::ARITHMETIC,
    comparison::COMPARISON,
    bits::BITS,
    maths::MATHS,
    random::RANDOM,
    symbols::SYMBOLS,
    properties::PROPERTIES,
    characters::CHARACTERS,
    strings::STRINGS,
    vectors::VECTORS,
    tables::TABLES,
    definitions::DEFINITIONS,
    control::CONTROL,
    printing::PRINTING,
    format::FORMAT,
    reading::READING,
    files::FILES,
    tasks::TASKS,
    debugging::DEBUGGING,
    system::SYSTEM,
    help::HELP,
    internal::INTERNAL,
    unwinding::UNWINDING,
    saving::SAVING,
];
