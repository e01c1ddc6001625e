//! `scute console`: a terminal for a Pi on the end of a serial cable.

use crate::{
    input::{self, EndOfKeys},
    serial,
    terminal::{self, RawMode, Signals},
};
use anyhow::{Context, Result, bail};
use std::{
    io::ErrorKind,
    process::ExitCode,
    thread,
    time::{Duration, Instant},
};

/// How often to stop listening to the Pi and see whether it is time to leave.
const GLANCE: Duration = Duration::from_millis(50);
const WRITE_LIMIT: Duration = Duration::from_secs(60);
/// When piped input ends, the Pi's answer is over after this much silence.
const SILENCE: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub struct Options {
    /// The serial port, such as /dev/ttyUSB0
    port: String,
}

pub fn console(Options { port }: Options) -> Result<ExitCode> {
    let mut from_pi = serial::open(&port, GLANCE)?;
    let mut to_pi = from_pi.try_clone()?;
    to_pi.set_timeout(WRITE_LIMIT)?;

    let signals = Signals::catch()?;
    let _raw_mode = RawMode::enter()?;
    eprint!("Connected to {port}. Enter brings up a prompt, and Ctrl-] leaves.\r\n");
    let mut keyboard = Some(thread::spawn(move || input::forward_keys(&mut to_pi)));
    let mut last_heard = Instant::now();
    let mut buffer = [0; 4096];
    loop {
        match from_pi.read(&mut buffer) {
            Ok(0) => bail!("{port} has been disconnected"),
            Ok(count) => {
                terminal::show(&buffer[..count])?;
                last_heard = Instant::now();
            }
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {}
            Err(error) => bail!("{port} has been disconnected: {error}"),
        }
        if let Some(status) = signals.exit_status() {
            return Ok(status.into());
        }
        if let Some(finished) = keyboard.take_if(|thread| thread.is_finished()) {
            let end = finished.join().expect("the keyboard's thread panicked");
            if end.with_context(|| format!("cannot write to {port}"))? == EndOfKeys::LeaveKey {
                terminal::show(b"\r\n")?;
                return Ok(ExitCode::SUCCESS);
            }
            last_heard = Instant::now();
        }
        if keyboard.is_none() && last_heard.elapsed() > SILENCE {
            return Ok(ExitCode::SUCCESS);
        }
    }
}
