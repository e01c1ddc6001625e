//! The names of Common Lisp that Scute does not define, so that using one says why.

use alloc::{format, string::String};

/// Each paragraph is a line that says what is missing, and then the names that belong to it.
const LEFT_OUT: &str = include_str!("left_out.txt");

pub fn reason(name: &str) -> Option<String> {
    LEFT_OUT.split("\n\n").find_map(|paragraph| {
        let (missing, names) = paragraph.split_once('\n')?;
        (names.split_whitespace().any(|other| other == name))
            .then(|| format!("{name} is left out of Scute's Common Lisp, which has {missing}"))
    })
}
