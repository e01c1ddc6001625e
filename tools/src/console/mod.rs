//! `scute console`: a terminal for a Pi on the end of a serial cable.

mod script;

use crate::{
    crash::Watch,
    input::{self, EndOfKeys},
    serial,
    terminal::{self, RawMode, Signals},
};
use anyhow::{Context, Result, bail};
use script::Script;
use std::{
    io::{ErrorKind, Read},
    process::ExitCode,
    thread,
    time::Duration,
};

/// How often to stop listening to the Pi and see whether it is time to leave.
const GLANCE: Duration = Duration::from_millis(50);
const WRITE_LIMIT: Duration = Duration::from_secs(60);

#[derive(clap::Args)]
pub struct Options {
    /// The serial port, such as /dev/ttyUSB0
    port: String,
}

pub fn console(Options { port }: Options) -> Result<ExitCode> {
    let line = serial::open(&port, GLANCE)?;
    let mut to_pi = line.try_clone()?;
    to_pi.set_timeout(WRITE_LIMIT)?;
    let watch = Watch::default();
    let mut script = Script::new(to_pi.try_clone()?, watch.clone());
    let mut from_pi = watch.listen(line);

    let signals = Signals::catch()?;
    let _raw_mode = RawMode::enter()?;
    eprint!("Connected to {port}. Enter brings up a prompt, and Ctrl-] leaves.\r\n");
    let mut keyboard = Some(thread::spawn(move || input::forward_keys(&mut to_pi)));
    let mut buffer = [0; 4096];
    loop {
        match from_pi.read(&mut buffer) {
            Ok(0) => bail!("{port} has been disconnected"),
            Ok(count) => script.hear(&buffer[..count])?,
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
            script.end_input()?;
        }
        if let Some(status) = script.exit_status()? {
            return Ok(status.into());
        }
    }
}
