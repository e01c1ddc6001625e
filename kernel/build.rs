//! Links the Pi's kernel with its linker script.

use std::env;

fn main() {
    let script = format!("{}/../linker/kernel.ld", env::var("CARGO_MANIFEST_DIR").unwrap());
    println!("cargo::rerun-if-changed={script}");
    if env::var("CARGO_CFG_TARGET_OS").unwrap() == "none" {
        println!("cargo::rustc-link-arg-bins=--script={script}");
    }
}
