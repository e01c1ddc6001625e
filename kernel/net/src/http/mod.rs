//! HTTP/1.1 (RFC 9110 and 9112), over anything that can carry bytes. httparse splits the heads.
//!
//! | Module | Job |
//! |---|---|
//! | `headers` | Names and values that are safe to send |
//! | `message` | Reading heads and bodies, within limits |
//! | `url`, `form` | Addresses, queries and forms |
//! | `paths` | Routes, and the files that a path may reach |
//! | `server`, `client` | Each side of an exchange |

pub mod client;
pub mod form;
mod headers;
mod message;
pub mod paths;
pub mod server;
pub mod url;

pub use headers::{Headers, reason_for};
pub use message::{Fault, Reader, Transport};
