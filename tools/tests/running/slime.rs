//! `--swank`, with the real Emacs and SLIME, and with callers that are not.

use super::{Folder, interactive::Session};
use scute_tests::{Setup, skip};
use std::{
    fs,
    io::{Read, Write},
    net::{Ipv4Addr, TcpStream},
    process::Command,
    time::Duration,
};

/// Gives the port too.
pub fn listening(folder: &Folder, arguments: &[&str]) -> (Session, u16) {
    let mut scute = folder.scute(arguments);
    scute.args(["--swank", "0"]);
    let mut session = Session::start(scute);
    session.output.wait_for("SLIME can connect to 127.0.0.1:");
    let port = session.output.wait_for("\n").trim().parse().unwrap();
    (session, port)
}

#[test]
fn emacs_does_all_that_the_manual_says() {
    let folder = Folder::with(&[
        (".slime-secret", "open sesame\n"),
        ("shapes.lisp", include_str!("shapes.lisp")),
        ("game.lsp", "% A game.\n(de speed (level) (times level 10))\n(de lives () 3)\n"),
        ("checks.el", include_str!("slime.el")),
    ]);
    let (mut session, port) = listening(&folder, &["run", "game.lsp"]);
    let mut emacs = Command::new("emacs");
    emacs.args(["--batch", "--load", "checks.el"]).current_dir(folder.path(""));
    emacs.env("HOME", folder.path("")).env("SCUTE_SWANK", port.to_string());
    let Ok(done) = emacs.output() else { return skip("there is no Emacs") };
    let [output, messages] = [done.stdout, done.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(done.status.success() && output.contains("check-inspector passed"), "{messages}");

    session.press("(progn (while (tasks) (sleep 10)) (speed 3))\r");
    session.output.wait_for("Value: 300\n");
}

pub struct Caller(TcpStream);

impl Caller {
    pub fn new(port: u16) -> Self {
        let socket = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap();
        socket.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        Self(socket)
    }

    /// It is no error that the other end has gone.
    fn send(&mut self, text: &str) -> &mut Self {
        let _ = self.0.write_all(format!("{:06x}{text}", text.len()).as_bytes());
        self
    }

    pub fn evaluate(&mut self, form: &str) -> Option<String> {
        self.send(&format!("(:emacs-rex (swank:interactive-eval {form:?}) nil t 1)")).receive()
    }

    fn receive(&mut self) -> Option<String> {
        let mut header = [0; 6];
        self.0.read_exact(&mut header).ok()?;
        let mut text = vec![0; usize::from_str_radix(str::from_utf8(&header).ok()?, 16).ok()?];
        self.0.read_exact(&mut text).ok()?;
        String::from_utf8(text).ok()
    }
}

#[test]
fn only_a_caller_with_the_secret_is_heard_and_nonsense_does_no_harm() {
    let folder = Folder::with(&[]);
    let (_pi, cable) = Setup::new().may_reboot().switch_on_with_pty();
    let (_console, port) = listening(&folder, &["console", &cable]);
    let spoil = "(defparameter *spoilt* t)";

    let mut browser = Caller::new(port);
    browser.0.write_all(b"POST / HTTP/1.1\r\n\r\n").unwrap();
    assert_eq!(browser.evaluate(spoil), None);
    fs::write(folder.path(".slime-secret"), "sésame\nnot this line\n").unwrap();
    assert_eq!(Caller::new(port).evaluate(spoil), None);
    assert_eq!(Caller::new(port).send("sésam").evaluate(spoil), None);

    let mut user = Caller::new(port);
    user.send("sésame");
    for nonsense in ["", "(", ")", "\"", "5", "(:emacs-rex \0)", "(:emacs-rex (a) nil t x)", "#"] {
        let reply = user.send(nonsense).receive().unwrap();
        assert!(reply.starts_with("(:reader-error "), "{nonsense}: {reply}");
    }
    // Only requests can be called, and not any function of Lisp's.
    let unknown = user.send("(:emacs-rex (cl:stop 1) nil t 2)").receive().unwrap();
    assert!(unknown.contains("does not answer") && user.receive().unwrap().contains(":abort"));
    assert_eq!(user.evaluate("(boundp '*spoilt*)").unwrap(), r#"(:return (:ok "=> NIL") 1)"#);

    assert_eq!(user.evaluate("(reboot)"), None);
    let again = Caller::new(port).send("sésame").evaluate("(+ 1 2)");
    assert_eq!(again.unwrap(), r#"(:return (:ok "=> 3") 1)"#);
}
