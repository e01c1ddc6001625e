//! Builds the kernel and lists the examples and drivers, for `src/contents.rs` to include.

mod notices;

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

const KERNEL_SOURCES: [&str; 7] =
    ["kernel", "boards", "examples", "linker", "tools/setup", "Cargo.toml", "Cargo.lock"];

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("tools/ is in the checkout");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    build_kernel(root, &out);
    list_programs(&root.join("examples"), &out.join("examples.rs"));
    list_programs(&root.join("drivers"), &out.join("drivers.rs"));
    notices::write(root, &out);
}

fn build_kernel(root: &Path, out: &Path) {
    for source in KERNEL_SOURCES {
        println!("cargo::rerun-if-changed={}", root.join(source).display());
    }
    let mut script = Command::new(root.join("tools/setup/build-kernel.sh"));
    script.arg(out.join("kernel8.img")).current_dir(root);
    // In a checkout, share the work of `make kernel`. Under `cargo install`, write nothing there.
    if !out.starts_with(root.join("target")) {
        script.arg(out.join("kernel"));
    }
    let status = script.status().expect("cannot run build-kernel.sh");
    assert!(status.success(), "the kernel did not build");
}

fn list_programs(folder: &Path, list: &Path) {
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut paths: Vec<PathBuf> = fs::read_dir(folder)
        .expect("cannot list the programs")
        .map(|entry| entry.expect("cannot list the programs").path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "lsp"))
        .collect();
    paths.sort();
    let entry = |path: &PathBuf| {
        format!("({:?}, include_str!({path:?})),", path.file_name().unwrap_or_default())
    };
    let entries: String = paths.iter().map(entry).collect();
    fs::write(list, format!("&[{entries}]")).expect("cannot write to OUT_DIR");
}
