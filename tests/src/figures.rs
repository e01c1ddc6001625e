//! Holds the figures in the docs to what the tests measure. A figure stands only in its page.
//!
//! ```no_run
//! # let count = 3_100_000_u64;
//! let mut page = scute_tests::Figures::of("docs/performance.md");
//! page.cell("From reset to the prompt", "Instructions", count);
//! ```
//!
//! To add one, write any number in the page, and call [`Figures::cell`] from a test that has
//! `figures` in its name. `make figures` then writes the true one.

use std::fs::{self, File};
use std::ops::Range;
use std::{env, thread};

use crate::root;

/// Either way, so that a gain is written down as surely as a loss is seen.
const TOLERANCE: f64 = 0.1;
/// The words that may follow a number.
const UNITS: [(&str, f64); 3] = [(" thousand", 1e3), (" million", 1e6), (" billion", 1e9)];

/// Fails when it is dropped, with every figure that is wrong.
pub struct Figures {
    page: &'static str,
    faults: Vec<String>,
}

/// A count or a ratio.
pub trait Measurement {
    fn number(self) -> f64;
}

impl Measurement for u64 {
    fn number(self) -> f64 {
        self as f64
    }
}

impl Measurement for f64 {
    fn number(self) -> f64 {
        self
    }
}

impl Figures {
    /// The page's path is from the root of the checkout.
    pub fn of(page: &'static str) -> Figures {
        Figures { page, faults: Vec::new() }
    }

    /// The figure in a table, in the row that starts with `row`, under the heading `column`.
    pub fn cell(&mut self, row: &str, column: &str, measured: impl Measurement) {
        self.hold(&format!("{row}, {column}"), measured.number(), |text| {
            in_table(text, row, column)
        });
    }

    /// The figure that comes straight after these words, in a sentence.
    pub fn after(&mut self, words: &str, measured: impl Measurement) {
        self.hold(words, measured.number(), |text| {
            Some(text.replace('\n', " ").find(words)? + words.len() + 1)
        });
    }

    fn hold(&mut self, what: &str, measured: f64, find: impl Fn(&str) -> Option<usize>) {
        let path = root().join(self.page);
        // Another test may be writing the same page.
        let lock = File::open(&path).unwrap();
        lock.lock().unwrap();
        let mut text = fs::read_to_string(&path).unwrap();
        let Some((place, stated, unit)) = find(&text).and_then(|start| number_at(&text, start))
        else {
            return self.faults.push(format!("{what}: there is no such figure"));
        };
        let measured = measured / unit;
        println!("{what}: {}", rounded(measured));
        if env::var_os("SCUTE_RETAKE").is_some() {
            text.replace_range(place, &rounded(measured));
            fs::write(&path, text).unwrap();
        } else if !is_close(measured, stated) {
            self.faults.push(format!("{what}: it says {stated}, but is {}", rounded(measured)));
        }
    }
}

impl Drop for Figures {
    fn drop(&mut self) {
        assert!(
            self.faults.is_empty() || thread::panicking(),
            "{} is wrong. If the change is meant, run `make figures`.\n{}",
            self.page,
            self.faults.join("\n")
        );
    }
}

fn is_close(measured: f64, stated: f64) -> bool {
    (measured - stated).abs() <= TOLERANCE * stated
}

/// Where a cell's text starts.
fn in_table(text: &str, row: &str, column: &str) -> Option<usize> {
    let mut headings = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let cells: Vec<&str> = line.split_inclusive('|').collect();
        if !line.starts_with('|') {
            headings.clear();
        } else if headings.is_empty() {
            headings = cells;
        } else if words_of(cells[1]) == row
            && let Some(index) = headings.iter().position(|heading| words_of(heading) == column)
        {
            let padding = cells[index].len() - cells[index].trim_start().len();
            return Some(start + cells[..index].concat().len() + padding);
        }
        start += line.len();
    }
    None
}

fn words_of(cell: &str) -> &str {
    cell.trim_end_matches('|').trim()
}

/// Where its digits are, what they say, and the unit that follows them.
fn number_at(text: &str, start: usize) -> Option<(Range<usize>, f64, f64)> {
    let digits =
        text[start..].split(|it: char| !it.is_ascii_digit() && !".,".contains(it)).next()?;
    let digits = digits.trim_end_matches(['.', ',']);
    let end = start + digits.len();
    let rest = text[end..].replace('\n', " ");
    let unit = UNITS.iter().find(|(word, _)| rest.starts_with(word)).map_or(1.0, |(_, unit)| *unit);
    Some((start..end, digits.replace(',', "").parse().ok()?, unit))
}

/// To three significant digits, or to a whole number if that has more.
fn rounded(number: f64) -> String {
    let decimals = (2.0 - number.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{number:.decimals$}")
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAGE: &str = "| Work | A |\n|---|---|\n| x | 1 |\n\n| Work | B | C |\n|-|-|-|\n| x | 1,200 |  2.5 million, or so |\n";

    fn stated(row: &str, column: &str) -> Option<f64> {
        let (_, number, unit) = number_at(PAGE, in_table(PAGE, row, column)?)?;
        Some(number * unit)
    }

    #[test]
    fn a_figure_is_found_by_its_row_and_its_column() {
        let found = [("x", "A"), ("x", "B"), ("x", "C"), ("y", "A"), ("x", "D")];
        let expected = [Some(1.0), Some(1200.0), Some(2.5e6), None, None];
        assert_eq!(found.map(|(row, column)| stated(row, column)), expected);
    }

    #[test]
    fn a_tenth_either_way_is_the_most() {
        assert_eq!(
            [89.0, 91.0, 109.0, 111.0].map(|it| is_close(it, 100.0)),
            [false, true, true, false]
        );
        assert_eq!([0.5612, 3.097, 28.94, 6307.4].map(rounded), ["0.561", "3.10", "28.9", "6307"]);
    }
}
