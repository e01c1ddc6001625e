//! The QEMU Machine Protocol: one JSON object a line, with events mixed in among the replies.

use anyhow::{Result, bail};
use serde_json::{Value, json};
use std::{
    io::{BufRead, BufReader, Write},
    os::unix::net::UnixStream,
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

const REPLY_LIMIT: Duration = Duration::from_secs(30);

/// Why the guest is no longer running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Halted,
    Rebooted,
    WindowClosed,
    /// QEMU crashed or was killed.
    Lost,
}

pub struct Monitor {
    socket: UnixStream,
    messages: Receiver<Value>,
    ending: Option<Ending>,
}

impl Monitor {
    pub fn new(socket: UnixStream) -> Result<Self> {
        let (sender, messages) = mpsc::channel();
        let lines = BufReader::new(socket.try_clone()?).lines().map_while(Result::ok);
        thread::spawn(move || {
            lines.flat_map(|line| serde_json::from_str(&line)).try_for_each(|m| sender.send(m))
        });
        let mut monitor = Self { socket, messages, ending: None };
        monitor.execute("qmp_capabilities", json!({}))?;
        Ok(monitor)
    }

    pub fn execute(&mut self, command: &str, arguments: Value) -> Result<Value> {
        let request = json!({ "execute": command, "arguments": arguments });
        self.socket.write_all(format!("{request}\n").as_bytes())?;
        let deadline = Instant::now() + REPLY_LIMIT;
        while let Some(mut message) = self.receive(deadline) {
            if let Some(error) = message.get("error") {
                bail!("QEMU refused {command}: {}", error["desc"]);
            }
            if let Some(result) = message.get_mut("return") {
                return Ok(result.take());
            }
        }
        bail!("QEMU did not answer {command}")
    }

    pub fn wait_for_ending(&mut self, patience: Duration) -> Option<Ending> {
        let deadline = Instant::now() + patience;
        while self.ending.is_none() && self.receive(deadline).is_some() {}
        self.ending
    }

    /// The next message. Notes the end of the run in passing.
    fn receive(&mut self, deadline: Instant) -> Option<Value> {
        let received = self.messages.recv_timeout(deadline.duration_since(Instant::now()));
        let ending = match &received {
            Ok(message) if message["event"] == "SHUTDOWN" => {
                Some(match message["data"]["reason"].as_str() {
                    Some("guest-shutdown") => Ending::Halted,
                    Some("guest-reset") => Ending::Rebooted,
                    Some("host-ui" | "host-qmp-quit") => Ending::WindowClosed,
                    _ => Ending::Lost,
                })
            }
            Err(RecvTimeoutError::Disconnected) => Some(Ending::Lost),
            _ => None,
        };
        self.ending = self.ending.or(ending);
        received.ok()
    }
}
