//! `scute run --forward`.

use super::Folder;
use scute_tests::{Forward, wait_until};
use std::{net::TcpListener, process::Command, thread};

#[test]
fn a_forwarded_port_of_loopback_reaches_a_server() {
    let program = "(network) (setq asked (mkqueue))
        (httpserver 80 (lambda (request) (send asked (requestpath request))))
        (while (not (equal (receive asked) \"/last\")))
        (mapc (cdr (tasks)) 'await)";
    let port = Forward::to(80, false).unwrap().host_port;
    let run = thread::spawn(move || {
        Folder::with(&[("a.lsp", program)]).run(&["a.lsp", "--forward", &format!("{port}:80")], "")
    });
    let fetch = |path: &str| {
        let url = format!("http://127.0.0.1:{port}{path}");
        Command::new("curl")
            .args(["-q", "-s", "-m", "5", "--noproxy", "*", &url])
            .output()
            .unwrap()
            .stdout
    };
    wait_until("the server answered", || fetch("/first") == b"/first");
    assert_eq!(fetch("/last"), b"/last");
    assert_eq!(run.join().unwrap().status, 0);
}

#[test]
fn a_port_that_is_malformed_or_in_use_is_refused() {
    let folder = Folder::with(&[]);
    for ports in ["0", "80:", "70000", "0.0.0.0:80:80", "80/sctp"] {
        assert_eq!(folder.run(&["--forward", ports], "").status, 2, "{ports}");
    }
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    let done = folder.run(&["--forward", &port], "");
    assert_eq!(done.status, 1);
    assert!(done.messages.contains(&format!("cannot listen on port {port}")), "{}", done.messages);
}
