//! Emacs asks for a file by its path on this computer, which the Pi cannot see. So its text goes
//! first, as `(:file-text "path" "text")`.
//!
//! Only Emacs chooses the file. The Pi has no way to ask for one.

use super::packets::LONGEST;
use std::{fs, path::Path};

/// The requests whose first argument is a file.
const REQUESTS: [&str; 3] = ["compile-file-for-emacs", "compile-file-if-needed", "load-file"];

/// `None` unless the request is for a file that is here. The server then looks on the card.
pub fn text_for(request: &[u8]) -> Option<Vec<u8>> {
    let call = str::from_utf8(request).ok()?.strip_prefix("(:emacs-rex (swank:")?;
    let (_, arguments) = call.split_once(' ').filter(|(name, _)| REQUESTS.contains(name))?;
    let path = unquoted(arguments)?;
    let file = Path::new(&path).metadata().ok()?;
    if !Path::new(&path).is_absolute() || !file.is_file() || file.len() > LONGEST as u64 {
        return None;
    }
    let text = as_text(fs::read(&path).ok()?);
    let message = format!("(:file-text {} {})", quoted(&path), quoted(&text));
    (message.len() <= LONGEST).then(|| message.into_bytes())
}

/// What is not UTF-8 is taken for Latin-1, as the kernel takes it in a file on the card.
fn as_text(bytes: Vec<u8>) -> String {
    let latin_1 = |bytes: Vec<u8>| bytes.into_iter().map(char::from).collect();
    let text = String::from_utf8(bytes).unwrap_or_else(|error| latin_1(error.into_bytes()));
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The string that `text` starts with.
fn unquoted(text: &str) -> Option<String> {
    let mut characters = text.strip_prefix('"')?.chars();
    let mut string = String::new();
    loop {
        match characters.next()? {
            '"' => return Some(string),
            '\\' => string.push(characters.next()?),
            other => string.push(other),
        }
    }
}
