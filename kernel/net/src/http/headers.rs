//! The headers of a request or a reply, and the meanings of statuses.

use alloc::{string::String, vec::Vec};

/// These say where a message ends, so only the code that sends it may write them.
const FRAMING: [&str; 3] = ["content-length", "transfer-encoding", "connection"];

/// Names are in lower case. Nothing in a name or a value can start another line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Headers(Vec<(String, String)>);

pub fn is_token(text: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
    !text.is_empty() && text.bytes().all(is_allowed)
}

impl Headers {
    /// httparse has refused control characters.
    pub(super) fn received(headers: &[httparse::Header]) -> Self {
        let own = |header: &httparse::Header| {
            (header.name.to_ascii_lowercase(), String::from_utf8_lossy(header.value).into_owned())
        };
        Self(headers.iter().map(own).collect())
    }

    pub fn add(&mut self, name: &str, value: &str) -> Result<(), &'static str> {
        if !is_token(name) {
            return Err("the name of a header is one word, with no colon");
        } else if value.bytes().any(|byte| byte.is_ascii_control() && byte != b'\t') {
            return Err("a header may not hold a line end or another control character");
        }
        self.0.push((name.to_ascii_lowercase(), value.into()));
        Ok(())
    }

    /// For our own headers, which give way to a program's.
    pub fn suggest(&mut self, name: &'static str, value: &str) {
        if self.get(name).is_none() {
            let _ = self.add(name, value);
        }
    }

    pub fn remove(&mut self, name: &str) {
        self.0.retain(|(other, _)| other != name);
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (&**name, &**value))
    }

    pub fn all(&self, name: &'static str) -> impl Iterator<Item = &str> {
        self.iter().filter(move |&(other, _)| other == name).map(|(_, value)| value)
    }

    pub fn get(&self, name: &'static str) -> Option<&str> {
        self.all(name).next()
    }

    /// Whether a word is in a header's list, as `close` may be in `connection`.
    pub fn lists(&self, name: &'static str, word: &str) -> bool {
        self.all(name)
            .flat_map(|list| list.split(','))
            .any(|it| it.trim().eq_ignore_ascii_case(word))
    }

    pub(super) fn write(&self, head: &mut String) {
        for (name, value) in self.iter().filter(|(name, _)| !FRAMING.contains(name)) {
            head.extend([name, ": ", value, "\r\n"]);
        }
    }
}

/// Empty for a status that is rare.
pub fn reason_for(status: u16) -> &'static str {
    match status {
        200 => "OK",
        201 => "Created",
        202 => "Accepted",
        204 => "No Content",
        301 => "Moved Permanently",
        302 => "Found",
        303 => "See Other",
        304 => "Not Modified",
        307 => "Temporary Redirect",
        308 => "Permanent Redirect",
        400 => "Bad Request",
        401 => "Unauthorized",
        403 => "Forbidden",
        404 => "Not Found",
        405 => "Method Not Allowed",
        408 => "Request Timeout",
        409 => "Conflict",
        413 => "Content Too Large",
        429 => "Too Many Requests",
        431 => "Request Header Fields Too Large",
        500 => "Internal Server Error",
        501 => "Not Implemented",
        502 => "Bad Gateway",
        503 => "Service Unavailable",
        _ => "",
    }
}
