//! The way to a Pi over the network. The system's `ssh` sees to the keys and the known hosts.

use super::Wire;
use anyhow::{Context, Result, ensure};
use scute_link::SUBSYSTEM_READY;
use std::{
    env,
    io::{self, Read, Write},
    process::{Child, Command, Stdio},
};

/// More words for `ssh`'s command line, such as `-i key`. They win over ours.
const OPTIONS_VARIABLE: &str = "SCUTE_SSH_OPTIONS";
/// The terminal sends Ctrl-C's signal to `ssh` too, and we still need it to call a run off.
const DEAF_SSH: &str = r#"trap '' INT; exec ssh "$@""#;
/// The Pi gives one session to a connection, so a connection cannot be shared.
const SETTINGS: [&str; 3] = ["ControlPath=none", "ConnectTimeout=30", "ServerAliveInterval=20"];

pub fn is_address(place: &str) -> bool {
    place.starts_with("ssh://")
}

/// Returns once `ssh` has been let in, so until then it has the terminal for its questions.
pub fn open(address: &str, subsystem: &str) -> Result<Wire> {
    let mut ssh = Command::new("sh")
        .args(["-c", DEAF_SSH, "scute"])
        .args(env::var(OPTIONS_VARIABLE).unwrap_or_default().split_whitespace())
        .args(SETTINGS.into_iter().flat_map(|setting| ["-o", setting]))
        .args(["-T", "-e", "none", "-s", "--", address, subsystem])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .context("cannot run ssh")?;
    let mut from_pi = Box::new(ssh.stdout.take().expect("it is piped"));
    let to_pi = Box::new(Client(ssh));
    let mut first_words = [0; SUBSYSTEM_READY.len()];
    ensure!(
        from_pi.read_exact(&mut first_words).is_ok() && first_words == SUBSYSTEM_READY,
        "ssh cannot reach Scute at {address}; has it run (sshserver), and has it your key?"
    );
    Ok(Wire { name: address.into(), from_pi, to_pi })
}

/// A running `ssh`, as the way to its input.
struct Client(Child);

impl Write for Client {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.stdin.as_mut().expect("it is piped").write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Client {
    /// If its input were only closed, it would complain that the Pi had hung up.
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}
