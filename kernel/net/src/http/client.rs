//! The client's side: one request on each connection, and where a redirect leads.

use alloc::{format, string::String, vec::Vec};

use httparse::Status;

use super::{
    Fault, Headers, Reader, Transport,
    headers::is_token,
    message::{Framing, malformed},
    server::may_have_body,
    url::Url,
};
use crate::limits::HEADERS;

/// These are for one server alone, so a redirect to another does not take them along.
const PRIVATE: [&str; 3] = ["authorization", "cookie", "host"];
/// Replies such as 100 Continue, which come before the real one.
const MOST_INTERIM_REPLIES: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    method: String,
    pub url: Url,
    pub headers: Headers,
    pub body: Option<Vec<u8>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reply {
    pub status: u16,
    pub headers: Headers,
    pub body: Vec<u8>,
}

fn parse_head<E>(bytes: &[u8]) -> Result<Option<(usize, Reply)>, Fault<E>> {
    let mut room = [httparse::EMPTY_HEADER; HEADERS];
    let mut parsed = httparse::Response::new(&mut room);
    let Status::Complete(used) = parsed.parse(bytes)? else { return Ok(None) };
    let status = parsed.code.unwrap_or_default();
    Ok(Some((used, Reply { status, headers: Headers::received(parsed.headers), body: Vec::new() })))
}

impl Call {
    pub fn new(method: &str, url: &str) -> Result<Self, &'static str> {
        if !is_token(method) {
            return Err("a method is one word, such as GET");
        }
        let method = method.to_ascii_uppercase();
        Ok(Self { method, url: Url::parse(url)?, headers: Headers::default(), body: None })
    }

    fn head(&self) -> String {
        let mut head = format!("{} {} HTTP/1.1\r\n", self.method, self.url.target);
        if self.headers.get("host").is_none() {
            head += &format!("host: {}\r\n", self.url.authority());
        }
        let mut headers = self.headers.clone();
        headers.suggest("user-agent", "Scute");
        headers.suggest("accept", "*/*");
        headers.write(&mut head);
        if self.body.is_some() || ["POST", "PUT", "PATCH"].contains(&&*self.method) {
            head += &format!("content-length: {}\r\n", self.body.as_ref().map_or(0, Vec::len));
        }
        head + "connection: close\r\n\r\n"
    }

    /// Sends it on a new connection, and reads the reply.
    pub fn make<T: Transport>(
        &self,
        server: &mut T,
        body_limit: usize,
    ) -> Result<Reply, Fault<T::Error>> {
        server.write(self.head().as_bytes()).map_err(Fault::Transport)?;
        self.body.iter().try_for_each(|body| server.write(body)).map_err(Fault::Transport)?;
        let mut reader = Reader::default();
        for _ in 0..=MOST_INTERIM_REPLIES {
            let mut reply = reader.head(server, parse_head)?;
            if reply.status >= 200 {
                if self.method != "HEAD" && may_have_body(reply.status) {
                    let framing = Framing::of(&reply.headers, body_limit)?;
                    reply.body = reader.body(server, framing, body_limit)?;
                }
                return Ok(reply);
            }
        }
        Err(malformed("the reply never begins"))
    }

    /// Becomes the call that a redirect asks for. It gives false if the reply is not one.
    pub fn follow(&mut self, reply: &Reply) -> Result<bool, String> {
        let is_redirect = [301, 302, 303, 307, 308].contains(&reply.status);
        let Some(link) = reply.headers.get("location").filter(|_| is_redirect) else {
            return Ok(false);
        };
        let url = self.url.join(link).map_err(|why| {
            // The link is a stranger's, and is about to be shown on a terminal.
            let shown: String = link.chars().filter(char::is_ascii_graphic).take(200).collect();
            format!("it has moved to {shown}, and {why}")
        })?;
        if url.authority() != self.url.authority() {
            PRIVATE.iter().for_each(|name| self.headers.remove(name));
        }
        let is_see_other = reply.status == 303 && self.method != "HEAD";
        if is_see_other || reply.status <= 302 && self.method == "POST" {
            self.method = "GET".into();
            self.body = None;
            self.headers.remove("content-type");
        }
        self.url = url;
        Ok(true)
    }
}
