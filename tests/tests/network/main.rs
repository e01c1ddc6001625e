//! The network on the real kernel, with the real curl. `docs/network.md` has the promises.
//!
//! QEMU's network reaches nothing. Tests come in by ports of 127.0.0.1, or the guest talks to itself.

mod load;
mod sockets;
mod web;

use std::{
    net::TcpStream,
    process::{Command, Output},
    time::Duration,
};

use scute_tests::{Forward, Pi, Setup};

const CONTROL_C: &str = "\x03";
/// It is there to catch a hang.
const PATIENCE: Duration = Duration::from_secs(120);

/// A port of ours that leads to the guest's port 80.
#[derive(Clone, Copy)]
struct Site(u16);

/// The network is still off.
fn with_site(setup: Setup) -> (Pi, Site) {
    let forward = Forward::to(80, false).unwrap();
    (setup.forwarding(&[forward]).boot(), Site(forward.host_port))
}

impl Site {
    fn command(self, options: &[&str], path: &str) -> Command {
        let mut curl = Command::new("curl");
        curl.args([
            "-q",
            "-sS",
            "--noproxy",
            "*",
            "--path-as-is",
            "-m",
            &PATIENCE.as_secs().to_string(),
        ]);
        curl.args(options).arg(format!("http://127.0.0.1:{}{path}", self.0));
        curl
    }

    #[track_caller]
    fn bytes(self, options: &[&str], path: &str) -> Vec<u8> {
        let Output { status, stdout, stderr } = self.command(options, path).output().unwrap();
        assert!(status.success(), "{path}: {}", String::from_utf8_lossy(&stderr));
        stdout
    }

    #[track_caller]
    fn text(self, options: &[&str], path: &str) -> String {
        String::from_utf8(self.bytes(options, path)).unwrap()
    }

    #[track_caller]
    fn status(self, options: &[&str], path: &str) -> String {
        self.text(&[options, &["-o", "/dev/null", "-w", "%{http_code}"]].concat(), path)
    }

    fn connect(self) -> TcpStream {
        let stream = TcpStream::connect(("127.0.0.1", self.0)).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }
}
