//! Rows of text, in which each letter stands for a pixel or a tile.

use alloc::{format, vec::Vec};

use scute_lisp::{Items, Lisp, Outcome, Value};

/// These stand for nothing, unless they are given a meaning.
pub const BLANKS: [char; 2] = [' ', '.'];
/// A key is searched from its start for every letter.
const LONGEST_KEY: usize = 256;

/// The length of the longest row, and the number of rows.
pub fn size_of_rows(lisp: &mut Lisp, rows: Value) -> Outcome<[usize; 2]> {
    let mut size = [0, 0];
    for row in lisp.items(rows)? {
        size = [size[0].max(lisp.string(row)?.chars().count()), size[1] + 1];
        lisp.poll()?;
    }
    Ok(size)
}

/// Calls `visit` with each letter and its index, as if all the rows were `width` long.
pub fn for_each_letter(
    lisp: &mut Lisp,
    rows: Value,
    [width, height]: [usize; 2],
    mut visit: impl FnMut(&mut Lisp, char, usize) -> Outcome<()>,
) -> Outcome<()> {
    for (row, y) in lisp.items(rows)?.zip(0..height) {
        let letters: Vec<char> = lisp.string(row)?.chars().take(width).collect();
        for (x, letter) in letters.into_iter().enumerate() {
            visit(lisp, letter, y * width + x)?;
        }
        lisp.poll()?;
    }
    Ok(())
}

/// The entries of a key, which says what letters stand for.
pub fn entries(lisp: &mut Lisp, key: Value) -> Outcome<Items> {
    let entries = lisp.items(key)?;
    if entries.len() > LONGEST_KEY {
        return Err(lisp.refuse(format!("only {LONGEST_KEY} letters can be given a meaning")));
    }
    Ok(entries)
}

/// The letter that an entry starts with, and the rest of it, which is not empty.
pub fn letter_and_meaning(lisp: &mut Lisp, entry: Value, wanted: &str) -> Outcome<(char, Items)> {
    let split = || {
        let mut items = Items::of(entry).filter(|items| items.len() > 1)?;
        let first = items.next()?;
        let lone_letter = || {
            let mut letters = first.as_str()?.chars();
            letters.next().filter(|_| letters.next().is_none())
        };
        Some((first.as_character().or_else(lone_letter)?, items))
    };
    split().ok_or_else(|| lisp.expected(wanted, entry))
}
