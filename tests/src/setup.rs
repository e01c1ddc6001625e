//! Chooses the machine that a test boots. By default it is a Pi 3B with no card.

use crate::{Board, Card, Debugger, Machine, Pi, Recorder, root};
use scute_qemu::{Forward, Hardware, Sound};
use std::path::Path;
use tempfile::TempDir;

#[derive(Clone)]
pub struct Setup(Hardware);

impl Default for Setup {
    fn default() -> Self {
        Self(Hardware { kernel: root().join("target/kernel8.img"), ..Hardware::default() })
    }
}

impl Setup {
    pub fn new() -> Self {
        Self::default()
    }

    /// Take the board from [`crate::boards`], or ask [`crate::can_emulate`] first.
    pub fn board(mut self, board: Board) -> Self {
        self.0.board = board;
        self
    }

    /// Instead of `target/kernel8.img`.
    pub fn kernel(mut self, image: &Path) -> Self {
        self.0.kernel = image.to_owned();
        self
    }

    pub fn card(mut self, card: &Card) -> Self {
        self.0.card = Some(card.path().to_owned());
        self
    }

    /// Plugs in a USB sound card.
    pub fn recorder(mut self, recorder: &Recorder) -> Self {
        self.0.sound = Some(Sound::Recording(recorder.path()));
        self
    }

    /// Adds arguments to QEMU's command line.
    pub fn options(mut self, options: &[&str]) -> Self {
        self.0.options.extend(options.iter().map(|&option| option.to_owned()));
        self
    }

    /// A USB adapter on a network that leads nowhere, but for these ports of 127.0.0.1.
    pub fn forwarding(mut self, forwards: &[Forward]) -> Self {
        self.0.options.extend(Forward::qemu_options(forwards).unwrap());
        self
    }

    /// A Pi 3A+ whose GPU has all but 64 MB, so that each of the heaps is quick to fill.
    pub fn with_little_ram(self) -> Self {
        self.board(Board::Pi3APlus).options(&["-global", "bcm2835-fb.vcram-size=0x1c000000"])
    }

    /// Makes each instruction take one guest nanosecond, and lets [`Pi::instructions`] count them.
    pub fn counting_instructions(self) -> Self {
        self.options(&["-icount", "shift=0,sleep=off"])
    }

    /// Counts instructions too, but idles in real time. Otherwise an idle guest races through its
    /// timer's interrupts, so that a small [`Pi::cost`] depends on how soon the host asks.
    pub fn counting_while_idling(self) -> Self {
        self.options(&["-icount", "shift=0,sleep=on"])
    }

    /// Without this, a reboot ends the run.
    pub fn may_reboot(mut self) -> Self {
        self.0.may_reboot = true;
        self
    }

    /// Switches on and waits for the first prompt.
    pub fn boot(self) -> Pi {
        let mut pi = self.switch_on();
        pi.wait_for_prompt();
        pi
    }

    /// Holds the guest before its first instruction, for the debugger to run.
    pub fn switch_on_in_debugger(mut self) -> (Pi, Debugger) {
        let folder = TempDir::with_prefix("scute-").unwrap();
        let socket = folder.path().join("debugger");
        let device = format!("socket,id=debugger,server=on,wait=off,path={}", socket.display());
        self.0.starts_paused = true;
        let pi = self.options(&["-chardev", &device, "-gdb", "chardev:debugger"]).switch_on();
        (pi, Debugger::attach(&socket))
    }

    /// Switches on and waits only for the serial line to work.
    pub fn switch_on(self) -> Pi {
        Pi::new(self.start())
    }

    /// Switches on with the serial line on a pseudo-terminal, and gives that terminal's path.
    /// QEMU discards output until it notices, within a second, that the terminal is open.
    pub fn switch_on_with_pty(mut self) -> (Machine, String) {
        self.0.serial_on_pty = true;
        let mut machine = self.start();
        let port = machine.serial_port().unwrap();
        (machine, port)
    }

    fn start(&self) -> Machine {
        assert!(self.0.kernel.exists(), "there is no kernel to test: run `make kernel`");
        Machine::start(&self.0).unwrap()
    }
}
