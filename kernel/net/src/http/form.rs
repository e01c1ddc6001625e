//! The fields of a query or a form: `a=1&b=2`, or the parts of RFC 7578, which may be files.

use alloc::{format, string::String, vec::Vec};

use httparse::Status;

use super::{Headers, url};
use crate::limits::FIELDS;

pub const MEDIA_TYPE: &str = "application/x-www-form-urlencoded";
const MULTIPART: &str = "multipart/form-data";
/// RFC 2046 allows no more, and a longer one would make the search for it slow.
const LONGEST_BOUNDARY: usize = 70;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Text(String),
    File(Vec<u8>),
}

pub type Fields = Vec<(String, Content)>;

/// Those of the query, and then those of the body if it is a form.
pub fn fields_of(query: &str, headers: &Headers, body: &[u8]) -> Result<Fields, &'static str> {
    let mut fields: Fields = pairs(query.as_bytes()).take(FIELDS + 1).collect();
    let content_type = headers.get("content-type").unwrap_or_default();
    let media_type = content_type.split(';').next().unwrap_or_default().trim();
    if media_type.eq_ignore_ascii_case(MEDIA_TYPE) {
        fields.extend(pairs(body).take(FIELDS + 1));
    } else if media_type.eq_ignore_ascii_case(MULTIPART) {
        let boundary =
            parameter(content_type, "boundary").filter(|it| it.len() <= LONGEST_BOUNDARY);
        let added = boundary.and_then(|boundary| add_parts(body, boundary, &mut fields));
        added.ok_or("the form is malformed")?;
    }
    if fields.len() > FIELDS { Err("the form has too many fields") } else { Ok(fields) }
}

fn pairs(text: &[u8]) -> impl Iterator<Item = (String, Content)> {
    let decode = |part: Option<&[u8]>| {
        let spaced = part.unwrap_or_default().iter().map(|&it| if it == b'+' { b' ' } else { it });
        url::decode(&spaced.collect::<Vec<u8>>())
    };
    text.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()).map(move |pair| {
        let mut sides = pair.splitn(2, |&byte| byte == b'=');
        (decode(sides.next()), Content::Text(decode(sides.next())))
    })
}

/// Adds a field to a query or a form.
pub fn add_field(form: &mut String, name: &str, value: &str) {
    let joint = if form.is_empty() { "" } else { "&" };
    form.extend([joint, &url::encode(name), "=", &url::encode(value)]);
}

/// The `x` of `something; name=x` or `something; name="x"`.
fn parameter<'a>(header: &'a str, name: &str) -> Option<&'a str> {
    let mut is_quoted = false;
    let mut parts = header.split(|character| {
        is_quoted ^= character == '"';
        character == ';' && !is_quoted
    });
    parts.find_map(|part| {
        let (found, value) = part.trim().split_once('=')?;
        found.eq_ignore_ascii_case(name).then(|| value.trim_matches('"'))
    })
}

fn split_at<'a>(bytes: &'a [u8], mark: &[u8]) -> Option<(&'a [u8], &'a [u8])> {
    let start = bytes.windows(mark.len()).position(|it| it[0] == mark[0] && it == mark)?;
    Some((&bytes[..start], &bytes[start + mark.len()..]))
}

fn add_parts(body: &[u8], boundary: &str, fields: &mut Fields) -> Option<()> {
    let separator = format!("\r\n--{boundary}");
    // The first needs no line end before it.
    let (_, mut rest) = split_at(body, separator.trim_start().as_bytes())?;
    while !rest.starts_with(b"--") && fields.len() <= FIELDS {
        let (part, after) = split_at(rest.strip_prefix(b"\r\n")?, separator.as_bytes())?;
        let mut room = [httparse::EMPTY_HEADER; 8];
        let Status::Complete((used, headers)) = httparse::parse_headers(part, &mut room).ok()?
        else {
            return None;
        };
        let headers = Headers::received(headers);
        let disposition = headers.get("content-disposition")?;
        let content = match parameter(disposition, "filename") {
            Some(_) => Content::File(part[used..].into()),
            None => Content::Text(String::from_utf8_lossy(&part[used..]).into()),
        };
        fields.push((parameter(disposition, "name")?.into(), content));
        rest = after;
    }
    Some(())
}
