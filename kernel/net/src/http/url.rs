//! Addresses on the web (RFC 3986), and the escapes that they use.

use alloc::{format, string::String, vec::Vec};
use core::fmt::{self, Write};

const USUAL_PORT: u16 = 80;

/// No part holds a space or a control character, so each can go into a request as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Url {
    pub host: String,
    pub port: u16,
    /// The path, which starts with `/`, and any query.
    pub target: String,
}

impl Url {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let rest = match text.trim().split_once("://") {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("http") => rest,
            Some((scheme, _)) if scheme.eq_ignore_ascii_case("https") => {
                return Err("https needs TLS, which Scute does not have");
            }
            _ => return Err("an address must start with http://"),
        };
        let (authority, target) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
        if authority.contains('@') {
            return Err("a name and password go in an authorization header, not in the address");
        } else if authority.starts_with('[') {
            return Err("Scute does not have IPv6");
        }
        let (host, port) = match authority.split_once(':') {
            Some((host, port)) => (host, port.parse().ok().filter(|&port| port != 0)),
            None => (authority, Some(USUAL_PORT)),
        };
        let is_name = |byte: u8| byte.is_ascii_alphanumeric() || b"-._".contains(&byte);
        if host.is_empty() || !host.bytes().all(is_name) {
            return Err("the address does not name a machine");
        }
        let port = port.ok_or("a port is a number from 1 to 65535")?;
        Ok(Self { host: host.to_ascii_lowercase(), port, target: tidy_target(target) })
    }

    /// Where a link leads from here.
    pub fn join(&self, link: &str) -> Result<Self, &'static str> {
        let first_part = link.split(['/', '?', '#']).next().unwrap_or_default();
        let path = self.target.split('?').next().unwrap_or_default();
        let base = match link.as_bytes() {
            _ if first_part.contains(':') => return Self::parse(link),
            [b'/', b'/', ..] => return Self::parse(&format!("http:{link}")),
            [b'/', ..] => "",
            [b'?', ..] => path,
            [] | [b'#', ..] => &self.target,
            _ => path.trim_end_matches(|last| last != '/'),
        };
        Ok(Self { target: tidy_target(&format!("{base}{link}")), ..self.clone() })
    }

    /// What the `host` header says.
    pub fn authority(&self) -> String {
        let Self { host, port, .. } = self;
        if *port == USUAL_PORT { host.clone() } else { format!("{host}:{port}") }
    }
}

impl fmt::Display for Url {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "http://{}{}", self.authority(), self.target)
    }
}

/// Drops any `#` part, follows `.` and `..`, and escapes what may not be sent.
fn tidy_target(target: &str) -> String {
    let target = target.split('#').next().unwrap_or_default();
    let (path, query) = target.split_at(target.find('?').unwrap_or(target.len()));
    let mut kept = Vec::new();
    for segment in path.split('/').skip(1) {
        match segment {
            "." => {}
            ".." => _ = kept.pop(),
            _ => kept.push(segment),
        }
    }
    if path.ends_with("/.") || path.ends_with("/..") {
        kept.push("");
    }
    let is_plain = |byte: u8| byte.is_ascii_graphic() && !b"\"<>\\^`{|}".contains(&byte);
    escaped(&format!("/{}{query}", kept.join("/")), is_plain)
}

fn escaped(text: &str, is_plain: impl Fn(u8) -> bool) -> String {
    let mut out = String::new();
    for byte in text.bytes() {
        if is_plain(byte) { out.push(byte.into()) } else { _ = write!(out, "%{byte:02X}") }
    }
    out
}

/// Makes any text fit to be one part of a path or a query.
pub fn encode(text: &str) -> String {
    escaped(text, |byte| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte))
}

/// Undoes escapes. A `%` that does not start one stands for itself.
pub fn decode(mut text: &[u8]) -> String {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let mut bytes = Vec::with_capacity(text.len());
    while let [first, rest @ ..] = text {
        text = rest;
        if let (b'%', [high, low, rest @ ..]) = (first, rest)
            && let Some((high, low)) = digit(high).zip(digit(low))
        {
            bytes.push((high * 16 + low) as u8);
            text = rest;
        } else {
            bytes.push(*first);
        }
    }
    String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into())
}
