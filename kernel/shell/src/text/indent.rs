//! How far in each line belongs. A body goes two columns past its form's bracket, and any other
//! argument goes under the first.

use alloc::{format, string::String};
use core::ops::Range;

use super::{
    Buffer,
    brackets::Unclosed,
    column, line_end, line_start,
    tokens::{Kind, Syntax, tokens},
};

const BODY_INDENT: usize = 2;
/// Deeper than this, indentation stops helping, and would only fill memory.
const DEEPEST: usize = 120;
const BLANKS: [char; 2] = [' ', '\t'];

const FORMS_WITH_A_BODY: [&str; 21] = [
    "catch",
    "de",
    "df",
    "dm",
    "do",
    "do!*",
    "dolist",
    "dotimes",
    "flambda",
    "lambda",
    "let",
    "let!*",
    "mlambda",
    "prog",
    "prog1",
    "progn",
    "unless",
    "unwind!-protect",
    "when",
    "outputstring",
    "while",
];

/// Those that Standard Lisp has not.
const COMMON_FORMS_WITH_A_BODY: &str = "block case define-condition defgeneric defmacro defmethod \
    defparameter defstruct defun defvar destructuring-bind do* ecase etypecase flet handler-bind \
    handler-case labels let* macrolet multiple-value-bind typecase unwind-protect \
    with-input-from-string with-open-file with-output-to-string";

pub fn has_body(operator: &str, syntax: Syntax) -> bool {
    let common = COMMON_FORMS_WITH_A_BODY.split(' ').take_while(|_| syntax == Syntax::Common);
    FORMS_WITH_A_BODY.into_iter().chain(common).any(|form| form.eq_ignore_ascii_case(operator))
}

/// Starts a new line at the cursor. The first line of the text shows `lead` columns to the left
/// of the others, as it does after a shorter prompt.
pub fn break_line(buffer: &mut Buffer, lead: usize) {
    let (before, after) = buffer.text().split_at(buffer.cursor());
    let origin = buffer.landmark_before(before.len()).form_start;
    match indentation(before, origin, lead, buffer.syntax) {
        None => buffer.insert("\n"),
        Some(width) => {
            let kept = before.trim_end_matches(BLANKS);
            // The blank after an escape is part of a name.
            let start =
                if kept.ends_with(buffer.syntax.escape()) { before.len() } else { kept.len() };
            let end = buffer.text().len() - after.trim_start_matches(BLANKS).len();
            buffer.replace(start..end, &format!("\n{:width$}", ""));
        }
    }
    buffer.end_step();
}

/// Indents every line that `range` touches, and leaves the cursor before the last one's text.
pub fn indent_lines(buffer: &mut Buffer, range: Range<usize>, lead: usize) {
    let text = buffer.text();
    let (start, end) = (line_start(text, range.start), line_end(text, range.end));
    let origin = buffer.landmark_before(start).form_start;
    // Columns are counted from the start of a line, so the copy begins with a whole one.
    let base = line_start(text, origin);
    let lead = if base == 0 { lead } else { 0 };
    let mut result = String::from(&text[base..start]);
    // Going back only to the start of each top-level form keeps this linear in a long file.
    let (mut form_start, mut cursor) = (origin - base, start);
    for line in text[start..end].split('\n') {
        let width = indentation(&result, form_start, lead, buffer.syntax);
        if Unclosed::after(&result, form_start, buffer.syntax).innermost().is_none() {
            form_start = result.len();
        }
        let content = if width.is_some() { line.trim_start_matches(BLANKS) } else { line };
        if !content.is_empty() || range.is_empty() {
            result.extend(core::iter::repeat_n(' ', width.unwrap_or(0)));
        }
        cursor = base + result.len();
        result.extend([content, "\n"]);
    }
    buffer.replace(start..end, &result[start - base..result.len() - 1]);
    buffer.move_to(cursor);
}

/// For a line that comes after `before`. `None` within a string, where blanks would count.
fn indentation(before: &str, origin: usize, lead: usize, syntax: Syntax) -> Option<usize> {
    let Unclosed { brackets, string: None } = Unclosed::after(before, origin, syntax) else {
        return None;
    };
    let Some(&open) = brackets.last() else { return Some(0) };
    let first_line = &before[..line_end(before, open)];
    let mut items =
        tokens(first_line, open + 1, syntax).filter(|token| token.kind != Kind::Comment);
    let is_data = before[..open].ends_with('\'') || before[open..].starts_with('[');
    let width = match items.next() {
        Some(operator) if operator.kind == Kind::Word && !is_data => match items.next() {
            Some(argument) if !has_body(&before[operator.range], syntax) => {
                column(before, argument.range.start)
            }
            _ => column(before, open) + BODY_INDENT,
        },
        _ => column(before, open) + 1,
    };
    let lead = if line_start(before, open) == 0 { lead } else { 0 };
    Some(width.saturating_sub(lead).min(DEEPEST))
}
