//! QEMU's functions are found when it loads the plugin. Apple's linker has to be told so.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_VENDOR").unwrap() == "apple" {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-undefined,dynamic_lookup");
    }
}
