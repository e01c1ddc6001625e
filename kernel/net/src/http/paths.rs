//! What the path of a request leads to: a route, or a file within one folder.

use alloc::{format, string::String, vec::Vec};

/// What a path that ends in `/` stands for.
pub const INDEX: &str = "index.html";

/// `None` unless the path fits the pattern. There a segment `:name` stands for any one segment, and
/// a last segment `*` for all the rest. The answer has what each stood for, by `name` or `*`.
pub fn captures<'a>(pattern: &'a str, path: &'a str) -> Option<Vec<(&'a str, &'a str)>> {
    let mut captured = Vec::new();
    let mut unmatched = Some(path);
    for wanted in pattern.split('/') {
        let rest = unmatched?;
        if wanted == "*" {
            captured.push((wanted, rest));
            return Some(captured);
        }
        let (segment, after) = rest.split_once('/').map_or((rest, None), |(a, b)| (a, Some(b)));
        match wanted.strip_prefix(':') {
            Some(name) if !segment.is_empty() => captured.push((name, segment)),
            None if segment == wanted => {}
            _ => return None,
        }
        unmatched = after;
    }
    unmatched.is_none().then_some(captured)
}

/// The file that a stranger's `path` names within `folder`. `None` if it could name anything else.
///
/// Each part must be a plain name. That leaves out `..` and hidden files, and also all that FAT or
/// a PC might take for another spelling: trailing dots and spaces, short names with `~`, and `\`.
pub fn file_within(folder: &str, path: &str) -> Option<String> {
    let path = path.strip_prefix('/').unwrap_or(path);
    let index = if path.is_empty() || path.ends_with('/') { INDEX } else { "" };
    let path = format!("{path}{index}");
    let is_plain = |name: &str| {
        !name.is_empty()
            && !name.starts_with(['.', ' '])
            && !name.ends_with(['.', ' '])
            && !name.contains(|it: char| it.is_control() || "\\:*?\"<>|~".contains(it))
    };
    path.split('/').all(is_plain).then(|| format!("{}/{path}", folder.trim_end_matches('/')))
}

pub const TEXT: &str = "text/plain; charset=utf-8";
pub const HTML: &str = "text/html; charset=utf-8";
pub const BYTES: &str = "application/octet-stream";

pub fn media_type_of(file: &str) -> &'static str {
    match &*file.rsplit('.').next().unwrap_or_default().to_ascii_lowercase() {
        "html" | "htm" => HTML,
        "txt" | "log" | "md" | "lsp" | "lisp" => TEXT,
        "css" => "text/css; charset=utf-8",
        "csv" => "text/csv; charset=utf-8",
        "js" | "mjs" => "text/javascript; charset=utf-8",
        "json" => "application/json",
        "pdf" => "application/pdf",
        "wasm" => "application/wasm",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "svg" => "image/svg+xml",
        "ico" => "image/x-icon",
        "wav" => "audio/wav",
        _ => BYTES,
    }
}
