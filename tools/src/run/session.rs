//! A running machine, with its serial line joined to our input and output.

use super::{Options, keys::Keys, output::Output};
use crate::{
    input::{self, EndOfKeys},
    link::{Heard, Link, Wire},
    live::Live,
    terminal::{self, RawMode},
};
use anyhow::Result;
use scute_qemu::{Hardware, Machine, Sound};
use std::{
    env,
    io::{self, IsTerminal, Write},
    sync::mpsc::{self, Receiver},
    thread,
};

pub struct Session {
    pub machine: Machine,
    pub link: Link,
    pub output: Output,
    leave: Option<Receiver<()>>,
    raw_mode: Option<RawMode>,
}

impl Session {
    pub fn interactive(hardware: Hardware, options: &Options, live: Live) -> Result<Self> {
        let hardware = Hardware { may_reboot: true, ..hardware };
        let mut machine = start(hardware, options)?;
        if io::stdin().is_terminal() {
            eprintln!("Ctrl-] switches the machine off.");
            match &options.card {
                Some(card) => eprintln!("Your files are kept in {}.", card.display()),
                None => eprintln!("Without --card, your files will not be kept."),
            }
        }
        let raw_mode = RawMode::enter()?;
        let (link, line) = link_to(&mut machine);
        let mut keys = Keys::new(link.keyboard());
        let (leaving, leave) = mpsc::channel();
        let outlasts_input = live.is_wanted();
        thread::spawn(move || match input::forward_keys(&mut keys) {
            Ok(EndOfKeys::LeaveKey) => leaving.send(()).is_ok(),
            _ => outlasts_input || keys.stop_when_done().is_ok(),
        });
        live.start(&link);
        Ok(Self { machine, link, output: Output::of_session(line), leave: Some(leave), raw_mode })
    }

    /// Types the `driver`. Our own input follows it, for a program that reads.
    pub fn batch(hardware: &Hardware, options: &Options, driver: String) -> Result<Self> {
        let mut machine = start_with_sound(hardware, options)?;
        let (link, line) = link_to(&mut machine);
        let mut keys = Keys::new(link.keyboard());
        thread::spawn(move || {
            keys.write_all(driver.as_bytes())?;
            io::copy(&mut input::text()?, &mut keys)?;
            keys.end_input()
        });
        let output = Output::of_batch(line);
        Ok(Self { machine, link, output, leave: None, raw_mode: None })
    }

    pub fn user_has_left(&self) -> bool {
        self.leave.as_ref().is_some_and(|leave| leave.try_recv().is_ok())
    }

    /// Switches off, puts the terminal right, and gives the end of the machine's output.
    pub fn finish(self) -> Result<String> {
        drop(self.machine);
        let last_words = self.output.finish()?;
        if self.raw_mode.is_some() && !last_words.ends_with('\n') {
            terminal::show(b"\r\n")?;
        }
        Ok(last_words)
    }
}

fn link_to(machine: &mut Machine) -> (Link, Heard) {
    let (to_pi, from_pi) = machine.take_serial();
    Link::start(Wire { name: "QEMU".into(), from_pi: Box::new(from_pi), to_pi: Box::new(to_pi) })
}

/// A display that is named but out of reach, as it often is over ssh, does not stop the run.
fn start(hardware: Hardware, options: &Options) -> Result<Machine> {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let has_display = cfg!(target_os = "macos") || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY");
    if !options.no_window && has_display {
        match scute_qemu::window_system() {
            None => eprintln!("scute: no window, as this QEMU has none; install qemu-system-gui"),
            window => match start_with_sound(&Hardware { window, ..hardware.clone() }, options) {
                Ok(machine) => return Ok(machine),
                Err(error) => eprintln!("scute: no window, as {error:#}"),
            },
        }
    }
    start_with_sound(&hardware, options)
}

/// Nor does the lack of speakers, or a sound server that does not answer.
fn start_with_sound(hardware: &Hardware, options: &Options) -> Result<Machine> {
    if hardware.sound.is_none() && !options.no_sound {
        for system in scute_qemu::sound_systems() {
            let sound = Some(Sound::Speakers(system));
            if let Ok(machine) = Machine::start(&Hardware { sound, ..hardware.clone() }) {
                return Ok(machine);
            }
        }
    }
    Machine::start(hardware)
}
