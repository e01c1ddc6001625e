//! The kernel: the Raspberry Pi board, wired to the shell and the compiler.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg(target_os = "none")]
scute_pi::entry!(main);

#[cfg(target_os = "none")]
fn main(board: scute_pi::Board) -> ! {
    let compiler = scute_native::extension(board.sampler);
    scute_shell::run_with(board, compiler)
}

/// Lets `cargo build --workspace` pass on the desktop.
#[cfg(not(target_os = "none"))]
fn main() -> std::process::ExitCode {
    eprintln!("This is the Pi's kernel. Build it with `make kernel`, or run `scute-hosted` here.");
    std::process::ExitCode::FAILURE
}
