//! What Enter and Tab do to the blanks at the start of a line. [`Nesting`] says how many belong.

use alloc::{format, string::String};
use core::ops::Range;

use super::{
    Buffer, LARGEST, line_end, line_start,
    nesting::Nesting,
    tokens::{Kind, tokens},
};

const BLANKS: [char; 2] = [' ', '\t'];

/// Starts a new line at the cursor. The first line of the text shows `lead` columns to the left
/// of the others, as it does after a shorter prompt. After a longer one, `lead` is negative.
pub fn break_line(buffer: &mut Buffer, lead: isize) {
    let (before, after) = buffer.front().split_at(buffer.cursor());
    let origin = buffer.landmark_before(before.len()).form_start;
    let mut nesting = Nesting::at(before, origin, lead, buffer.syntax);
    let last = tokens(before, origin, buffer.syntax).inspect(|token| nesting.read(token)).last();
    if last.is_some_and(|token| token.kind == Kind::UnclosedString) {
        buffer.insert("\n");
    } else {
        let kept = before.trim_end_matches(BLANKS);
        let width = nesting.indentation();
        // The blank after an escape is part of a name.
        let start = if kept.ends_with(buffer.syntax.escape()) { before.len() } else { kept.len() };
        let end = buffer.front().len() - after.trim_start_matches(BLANKS).len();
        buffer.replace(start..end, &format!("\n{:width$}", ""));
    }
    buffer.end_step();
}

/// Indents every line that `range` touches, and leaves the cursor before the last one's text.
pub fn indent_lines(buffer: &mut Buffer, range: Range<usize>, lead: isize) {
    let lines = line_start(buffer.front(), range.start)..line_end(buffer.front(), range.end);
    match indented(buffer, lines.clone(), lead, range.is_empty()) {
        Some((text, cursor)) => {
            buffer.replace(lines, &text);
            if !buffer.has_refused {
                buffer.move_to(cursor);
            }
        }
        None => buffer.has_refused = true,
    }
}

/// The new text and cursor, unless the text is too big. A line that starts within a token is left
/// alone, since blanks may count there.
fn indented(
    buffer: &Buffer,
    Range { start, end }: Range<usize>,
    lead: isize,
    even_if_blank: bool,
) -> Option<(String, usize)> {
    let text = buffer.front();
    let origin = buffer.landmark_before(start).form_start;
    let mut nesting = Nesting::at(text, origin, lead, buffer.syntax);
    let mut unread = tokens(text, origin, buffer.syntax).peekable();
    let mut result = String::new();
    let mut cursor = start;
    let mut next_line = start;
    let mut token_end = None;
    for mut line in text[start..end].split('\n') {
        while let Some(token) = unread.next_if(|token| token.range.start < next_line) {
            nesting.read(&token);
            token_end = Some(token.range.end);
        }
        let is_within_token = token_end >= Some(next_line);
        next_line += line.len() + 1;
        if !is_within_token {
            line = line.trim_start_matches(BLANKS);
            let width = nesting.start_line(next_line - 1 - line.len());
            if !line.is_empty() || even_if_blank {
                result.extend(core::iter::repeat_n(' ', width));
            }
        }
        cursor = start + result.len();
        result.extend([line, "\n"]);
        if result.len() > LARGEST + 1 {
            return None;
        }
    }
    result.pop();
    Some((result, cursor))
}
