//! Laying out help: paragraphs, columns, and which parts stand out.

use alloc::{format, string::String, vec::Vec};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::base::host::Emphasis;

const WIDTH: usize = 76;
const INDENT: &str = "  ";
/// The blanks between two columns.
const GUTTER: usize = 2;

#[derive(Default)]
pub struct Page(Vec<(Emphasis, String)>);

impl Page {
    pub fn plain(text: impl Into<String>) -> Self {
        Self([(Emphasis::Plain, text.into())].into())
    }

    pub fn unless_empty(self) -> Option<Self> {
        Some(self).filter(|page| !page.0.is_empty())
    }

    pub(super) fn add(&mut self, emphasis: Emphasis, text: impl Into<String>) -> &mut Self {
        self.0.push((emphasis, text.into()));
        self
    }

    /// The colour ends before the line does, so that no escape sequence starts the next.
    pub(super) fn line(&mut self, emphasis: Emphasis, text: impl Into<String>) -> &mut Self {
        self.add(emphasis, text).add(Emphasis::Plain, "\n")
    }

    /// Fills indented lines, and breaks none of the words.
    pub(super) fn paragraph(&mut self, text: &str) -> &mut Self {
        let mut lines = String::from(" ");
        let mut column = 1;
        for word in text.split_whitespace() {
            let width = 1 + word.chars().count();
            if column + width > WIDTH {
                lines += "\n ";
                column = 1;
            }
            lines += &format!(" {word}");
            column += width;
        }
        self.line(Emphasis::Plain, lines)
    }

    /// In the fewest rows that fit, reading down each column in turn.
    pub(super) fn columns(&mut self, items: &[String]) -> &mut Self {
        let widths_in = |rows| -> Vec<usize> {
            let widest = |column: &[String]| column.iter().map(|it| it.chars().count()).max();
            items.chunks(rows).filter_map(widest).map(|width| width + GUTTER).collect()
        };
        let fits = |&rows: &usize| widths_in(rows).iter().sum::<usize>() <= WIDTH;
        let rows = (1..items.len()).find(fits).unwrap_or(items.len().max(1));
        let widths = widths_in(rows);
        for row in 0..rows {
            let cells = items.iter().skip(row).step_by(rows).zip(&widths);
            let line: String = cells.map(|(item, &width)| format!("{item:width$}")).collect();
            self.add(Emphasis::Plain, INDENT).line(Emphasis::Code, line.trim_end());
        }
        self
    }

    /// One form to type, and what it does.
    pub(super) fn suggest(&mut self, form: &str, effect: &str) -> &mut Self {
        self.add(Emphasis::Code, format!("{INDENT}{form:18}")).line(Emphasis::Plain, effect)
    }

    pub fn show(&self, lisp: &mut Lisp) -> Outcome<()> {
        lisp.fresh_line()?;
        self.0.iter().try_for_each(|(emphasis, text)| lisp.write_with(*emphasis, text))
    }
}
