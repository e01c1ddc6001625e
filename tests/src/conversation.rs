//! Replays a session at the prompt, or at the debugger's, and demands the very same answers.

use crate::Pi;

/// A line's prompt, such as `> ` or `2> `, and what was typed at it.
fn split_prompt(line: &str) -> Option<(&str, &str)> {
    let rest = line.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix('>')?;
    let typed = if rest.is_empty() { rest } else { rest.strip_prefix(' ')? };
    Some((&line[..line.len() - rest.len()], typed))
}

impl Pi {
    /// Types what follows each prompt, and each `.. `. The session must end at the top level.
    #[track_caller]
    pub fn converse(&mut self, session: &str) {
        let lines: Vec<&str> = session.trim_start().lines().collect();
        let mut exchanges = lines.chunk_by(|_, next| split_prompt(next).is_none()).peekable();
        while let Some(exchange) = exchanges.next() {
            let (prompt, typed) =
                split_prompt(exchange[0]).expect("a session starts with a prompt");
            self.send(format!("{typed}\n"));
            for more in exchange.iter().filter_map(|line| line.strip_prefix(".. ")) {
                self.send(format!("{more}\n"));
            }
            let (output, next_prompt) = self.output.wait_for_any_prompt();
            let seen = format!("{prompt} {output}\n{next_prompt}");
            let wanted = exchanges.peek().and_then(|next| split_prompt(next[0]));
            let wanted = format!("{}\n{}", exchange.join("\n"), wanted.map_or(">", |next| next.0));
            let is_same = seen.lines().map(str::trim_end).eq(wanted.lines().map(str::trim_end));
            assert!(is_same, "expected:\n{wanted}\n\nbut saw:\n{seen}");
        }
    }
}
