//! `scute run` and `scute console` on a terminal.

use super::Folder;
use rustix::{
    process::{Pid, Signal, kill_process},
    pty::{self, OpenptFlags},
    termios::{LocalModes, tcgetattr},
};
use scute_tests::{Setup, Transcript, wait_until};
use std::{
    fs::File,
    io::Write,
    process::{Child, Command, Stdio},
};

pub const LEAVE: &str = "\x1d";

/// A program on a pseudo-terminal.
pub struct Session {
    program: Child,
    keyboard: File,
    pub output: Transcript,
}

impl Session {
    pub fn start(mut command: Command) -> Self {
        let ours = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        pty::grantpt(&ours).and_then(|()| pty::unlockpt(&ours)).unwrap();
        let name = pty::ptsname(&ours, []).unwrap().into_string().unwrap();
        let theirs = || File::options().read(true).write(true).open(&name).unwrap();
        let program = command.stdin(theirs()).stdout(theirs()).stderr(theirs()).spawn().unwrap();
        let keyboard = File::from(ours);
        Self { program, output: Transcript::new(keyboard.try_clone().unwrap()), keyboard }
    }

    pub fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    fn interrupt_a_loop(&mut self) {
        self.press("(progn (print (times 6 7)) (while t nil))\r");
        self.output.wait_for("42\n");
        self.press("\x03");
        self.output.wait_for("interrupted");
    }

    /// Also checks that the terminal has been put right.
    pub fn status(&mut self) -> i32 {
        wait_until("it had ended", || self.program.try_wait().unwrap().is_some());
        let modes = tcgetattr(&self.keyboard).unwrap().local_modes;
        assert!(modes.contains(LocalModes::ECHO | LocalModes::ICANON));
        self.program.wait().unwrap().code().unwrap()
    }

    fn terminate(&mut self) {
        if self.program.try_wait().unwrap().is_none() {
            kill_process(Pid::from_child(&self.program), Signal::TERM).unwrap();
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.terminate();
    }
}

#[test]
fn control_c_goes_to_lisp_and_a_reboot_goes_on() {
    let folder = Folder::with(&[]);
    let mut session = Session::start(folder.scute(&["run", "--card", "card.img"]));
    assert!(session.output.wait_for_line_start("> ").contains("Ctrl-]"));
    session.interrupt_a_loop();
    let second = folder.run(&["--card", "card.img"], "");
    assert!(second.status == 1 && second.messages.contains("is using it"), "{}", second.messages);
    session.press("(reboot)\r");
    session.output.wait_for("Scute");
    session.output.wait_for_line_start("> ");
    session.press(LEAVE);
    assert_eq!(session.status(), 0);
}

#[test]
fn a_signal_ends_qemu_too() {
    let folder = Folder::with(&[]);
    let mut session = Session::start(folder.scute(&["run", "--card", "card.img"]));
    session.output.wait_for_line_start("> ");
    session.terminate();
    assert_eq!(session.status(), 128 + 15);
    // A QEMU that was left behind would still hold the card.
    assert_eq!(folder.run(&["--card", "card.img"], "").status, 0);
}

#[test]
fn qemu_does_not_outlive_a_scute_that_is_killed() {
    let folder = Folder::with(&[]);
    let mut scute = folder.scute(&["run", "--card", "card.img"]);
    scute.env("TMPDIR", folder.path("")).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut scute = scute.spawn().unwrap();
    let mut output = Transcript::new(scute.stdout.take().unwrap());
    output.wait_for_line_start("> ");
    scute.kill().and_then(|()| scute.wait()).unwrap();
    wait_until("QEMU had let go of the card", || {
        folder.run(&["--card", "card.img"], "").status == 0
    });
}

#[test]
fn the_console_talks_to_a_pi() {
    let folder = Folder::with(&[]);
    let (machine, port) = Setup::new().switch_on_with_pty();
    let mut session = Session::start(folder.scute(&["console", &port]));
    session.output.wait_for("Ctrl-]");
    session.interrupt_a_loop();
    session.press(LEAVE);
    assert_eq!(session.status(), 0);

    let mut session = Session::start(folder.scute(&["console", &port]));
    session.output.wait_for("Ctrl-]");
    drop(machine);
    session.output.wait_for("disconnected");
    assert_eq!(session.status(), 1);

    let absent = folder.finish(&mut folder.scute(&["console", "absent"]), "");
    assert!(absent.status == 1 && absent.messages.contains("absent"), "{}", absent.messages);
}
