//! The kernel: `lib.rs` on a Raspberry Pi.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg(target_os = "none")]
scute_pi::entry!(scute_kernel::run);

/// Lets `cargo build --workspace` pass on the desktop.
#[cfg(not(target_os = "none"))]
fn main() -> std::process::ExitCode {
    eprintln!("This is the Pi's kernel. Build it with `make kernel`, or run `scute-hosted` here.");
    std::process::ExitCode::FAILURE
}
