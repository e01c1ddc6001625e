//! The kernel: the Raspberry Pi board, wired to the shell.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg(target_os = "none")]
scute_pi::entry!(main);

#[cfg(target_os = "none")]
fn main(mut board: scute_hal::Board) -> ! {
    extern crate alloc;
    let sectors = board.card.as_ref().map(|card| card.sector_count());
    let screen = board.screen.as_ref().map(|screen| (screen.width(), screen.height()));
    let noise = board.random.next();
    let text = alloc::format!("{}: {sectors:?} {screen:?} {noise:?}\r\n", board.name);
    board.serial.write(text.as_bytes());
    loop {
        match board.serial.read() {
            Some(b'q') => board.power.halt(0),
            Some(byte) => board.serial.write(&[byte]),
            None => board.clock.idle(None),
        }
    }
}

/// Lets `cargo build --workspace` pass on the desktop.
#[cfg(not(target_os = "none"))]
fn main() -> std::process::ExitCode {
    eprintln!("This is the Pi's kernel. Build it with `make kernel`, or run `scute-hosted` here.");
    std::process::ExitCode::FAILURE
}
