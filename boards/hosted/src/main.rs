//! `scute-hosted [CARD_IMAGE]`: the shell on standard input and output.

#![forbid(unsafe_code)]

use std::{
    env,
    io::{self, IsTerminal, Read},
    path::PathBuf,
    process::{Command, ExitCode, Stdio},
    thread,
};

use scute_hosted::{Desktop, Ending, FileCard, MemoryScreen, Terminal};

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if arguments.len() > 1 || arguments.iter().any(|word| word.to_string_lossy().starts_with('-')) {
        eprintln!("usage: scute-hosted [CARD_IMAGE]");
        return ExitCode::from(2);
    }

    let terminal = Terminal::on_standard_output();
    let _raw_keys = io::stdin().is_terminal().then(RawKeys::start);
    forward_input(terminal.clone());
    loop {
        let mut desktop = Desktop::new(&terminal);
        // Nobody sees this screen, but programs that draw can run.
        desktop.screen = Some(MemoryScreen::new(640, 480));
        if let Some(image) = arguments.first() {
            match FileCard::open(image) {
                Ok(card) => desktop.card = Some(Box::new(card)),
                Err(error) => {
                    eprintln!("scute-hosted: {}: {error}", image.display());
                    return ExitCode::FAILURE;
                }
            }
        }
        if let Ending::Halted(status) = desktop.run(scute_kernel::run) {
            return ExitCode::from(status as u8);
        }
    }
}

fn forward_input(terminal: Terminal) {
    thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(count @ 1..) = io::stdin().read(&mut buffer) {
            terminal.send(&buffer[..count]);
        }
        terminal.hang_up();
    });
}

/// While this lives, the terminal passes on every key, Ctrl-C too, and echoes none.
struct RawKeys {
    saved_settings: String,
}

impl RawKeys {
    fn start() -> Self {
        let saved_settings = stty(&["-g"]);
        stty(&["-icanon", "-isig", "-echo"]);
        Self { saved_settings }
    }
}

impl Drop for RawKeys {
    fn drop(&mut self) {
        stty(&[self.saved_settings.trim()]);
    }
}

/// Without stty, the terminal merely edits and echoes lines as well.
fn stty(arguments: &[&str]) -> String {
    let done = Command::new("stty").args(arguments).stdin(Stdio::inherit()).output();
    done.map(|done| String::from_utf8_lossy(&done.stdout).into_owned()).unwrap_or_default()
}
