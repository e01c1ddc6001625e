//! The built-in functions of the network and the web.
//!
//! | File | Has |
//! |---|---|
//! | `values` | Ports, times, names and bytes, as arguments and results |
//! | `starting` | The address, names, and the time from a server |
//! | `streams`, `tcp`, `udp` | Sockets |
//! | `serving` | A task that accepts, and one for each connection |
//! | `messages`, `replies` | Requests and replies, which are plain lists |
//! | `json`, `pages` | From Lisp's data to the web's formats |
//! | `web_server`, `web_client` | HTTP |
//! | `ssh` | The SSH server |

mod json;
mod messages;
mod pages;
mod replies;
mod serving;
mod ssh;
mod starting;
mod streams;
mod tcp;
mod udp;
mod values;
mod web_client;
mod web_server;

use scute_lisp::Library;

pub use {
    json::JSON, messages::MESSAGES, replies::REPLIES, ssh::SSH, starting::STARTING, tcp::TCP,
    udp::UDP, web_client::CLIENT, web_server::SERVER,
};

const NETWORK: &str = "The network";
const WEB: &str = "The web";

pub const LIBRARY: Library =
    Library { title: WEB, text: include_str!("../../../library/network.lsp") };
