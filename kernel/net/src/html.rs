//! Writes HTML in which text stays text: whatever it holds, it cannot become a tag or a script.

use alloc::{string::String, vec::Vec};

use crate::limits::NESTING;

/// These have no content and no closing tag.
const EMPTY: [&str; 13] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track",
    "wbr",
];
/// A browser takes the content of these as it is, so it cannot be escaped.
const CODE: [&str; 2] = ["script", "style"];
/// The attributes whose values a browser may follow.
const LINKS: [&str; 5] = ["href", "src", "action", "formaction", "data"];

pub type Refusal = &'static str;

#[derive(Default)]
pub struct Page {
    text: String,
    /// The elements that have not been closed, each with where its content starts.
    open: Vec<(String, usize)>,
    is_within_tag: bool,
}

impl Page {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Any attributes come next.
    pub fn open(&mut self, tag: &str) -> Result<(), Refusal> {
        let tag = checked_name(tag)?;
        self.begin_content()?;
        if self.is_in_code() {
            return Err("a script or a style can hold only text");
        } else if self.open.len() == NESTING {
            return Err("the page is nested too deeply");
        }
        self.text.extend(["<", &tag]);
        self.open.push((tag, self.text.len()));
        self.is_within_tag = true;
        Ok(())
    }

    pub fn attribute(&mut self, name: &str, value: &str) -> Result<(), Refusal> {
        debug_assert!(self.is_within_tag);
        let name = checked_name(name)?;
        if LINKS.contains(&&*name) && is_script_link(value) {
            return Err("a link may not start with javascript:");
        }
        self.text.extend([" ", &name, "=\""]);
        escape(value, &mut self.text);
        self.text.push('"');
        Ok(())
    }

    pub fn write(&mut self, text: &str) -> Result<(), Refusal> {
        self.begin_content()?;
        if self.is_in_code() {
            self.text += text
        } else {
            escape(text, &mut self.text)
        }
        Ok(())
    }

    /// Closes the innermost element.
    pub fn close(&mut self) -> Result<(), Refusal> {
        self.end_tag();
        let Some((tag, start)) = self.open.pop() else { return Ok(()) };
        if CODE.contains(&&*tag) && has_markup(&self.text[start..]) {
            return Err("in a script or a style, < may not come just before a letter, / or !");
        } else if !EMPTY.contains(&&*tag) {
            self.text.extend(["</", &tag, ">"]);
        }
        Ok(())
    }

    fn end_tag(&mut self) {
        if core::mem::take(&mut self.is_within_tag) {
            self.text.push('>');
            self.open.last_mut().into_iter().for_each(|(_, start)| *start = self.text.len());
        }
    }

    fn begin_content(&mut self) -> Result<(), Refusal> {
        self.end_tag();
        let is_empty = self.open.last().is_some_and(|(tag, _)| EMPTY.contains(&&**tag));
        if is_empty { Err("an element such as br or img can hold nothing") } else { Ok(()) }
    }

    fn is_in_code(&self) -> bool {
        self.open.last().is_some_and(|(tag, _)| CODE.contains(&&**tag))
    }
}

fn checked_name(name: &str) -> Result<String, Refusal> {
    let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    let why = "the name of a tag or an attribute has only letters, digits and hyphens";
    if is_name { Ok(name.to_ascii_lowercase()) } else { Err(why) }
}

/// Browsers ignore case, spaces and control characters in the first word of a link.
fn is_script_link(link: &str) -> bool {
    const SCHEME: &str = "javascript:";
    let letters = link.bytes().filter(|&byte| byte > b' ').map(|byte| byte.to_ascii_lowercase());
    letters.take(SCHEME.len()).eq(SCHEME.bytes())
}

/// Within SVG a browser looks for tags even in a script, so opening ones count too.
fn has_markup(code: &str) -> bool {
    let starts_markup = |next: char| next.is_ascii_alphabetic() || "/!".contains(next);
    code.split('<').skip(1).any(|rest| rest.starts_with(starts_markup))
}

fn escape(text: &str, out: &mut String) {
    for character in text.chars() {
        match character {
            '&' => *out += "&amp;",
            '<' => *out += "&lt;",
            '>' => *out += "&gt;",
            '"' => *out += "&quot;",
            '\'' => *out += "&#39;",
            _ => out.push(character),
        }
    }
}
