//! The two ways to get the `scute` command. Each builds the last commit from nothing, which takes
//! minutes, so only `make test-release` runs them.

use scute_tests::{Card, Setup, root};
use std::{
    env, fs,
    os::unix::fs::symlink,
    path::{Path, PathBuf},
    process::Command,
};
use tempfile::TempDir;

#[track_caller]
fn succeed(folder: &Path, command: &mut Command) -> String {
    let done = command.current_dir(folder).output().unwrap();
    assert!(done.status.success(), "{command:?}: {}", String::from_utf8_lossy(&done.stderr));
    String::from_utf8_lossy(&done.stdout).into_owned()
}

fn clone_into(folder: &Path) -> PathBuf {
    succeed(folder, Command::new("git").arg("clone").arg(root()).arg("checkout"));
    folder.join("checkout")
}

fn check_tool(scute: &Path) {
    let elsewhere = TempDir::new().unwrap();
    fs::write(elsewhere.path().join("try.lsp"), r#"(load "examples/tak.lsp")"#).unwrap();
    let batch = ["run", "--timeout", "60", "try.lsp"];
    let output = succeed(elsewhere.path(), Command::new(scute).args(batch));
    assert!(output.contains("(tak 18 12 6) is 7"), "{output}");
}

#[test]
#[ignore = "slow: run `make test-release`"]
fn cargo_install_gives_a_tool_that_needs_no_checkout() {
    let folder = TempDir::new().unwrap();
    let (folder, checkout) = (folder.path(), clone_into(folder.path()));
    // Cargo keeps a checkout of its own in its home, so it gets a home that can be deleted.
    let home = folder.join("cargo");
    fs::create_dir(&home).unwrap();
    for shared in ["registry", "config.toml"] {
        let usual_home = PathBuf::from(env::var_os("CARGO_HOME").expect("cargo sets this"));
        symlink(usual_home.join(shared), home.join(shared)).unwrap();
    }
    let mut install = Command::new("cargo");
    install.args(["install", "--locked", "--root", ".", "scute", "--git"]);
    succeed(folder, install.arg(format!("file://{}", checkout.display())).env("CARGO_HOME", &home));
    fs::remove_dir_all(checkout).unwrap();
    fs::remove_dir_all(home).unwrap();
    check_tool(&folder.join("bin/scute"));
}

#[test]
#[ignore = "slow: run `make test-release`"]
fn make_dist_gives_a_tool_and_a_card_that_need_no_checkout() {
    let folder = TempDir::new().unwrap();
    let (folder, checkout) = (folder.path(), clone_into(folder.path()));
    succeed(&checkout, Command::new("make").arg("dist"));
    let unpack = "tar -xzf checkout/target/dist/*.tar.gz --strip-components 1 \
                  && xz -dc checkout/target/dist/scute-sdcard.img.xz >card.img";
    succeed(folder, Command::new("sh").args(["-c", unpack]));
    fs::remove_dir_all(checkout).unwrap();
    check_tool(&folder.join("scute"));

    let card = Card::at(&folder.join("card.img"));
    card.check();
    for path in ["start.elf", "LICENCE.broadcom", "COPYING.linux", "licences/kernel-crates.txt"] {
        assert!(card.has(path), "{path}");
    }
    assert!(folder.join("licences/scute-crates.txt").is_file());
    let kernel = folder.join("kernel8.img");
    fs::write(&kernel, card.read("kernel8.img")).unwrap();
    let mut pi = Setup::new().kernel(&kernel).card(&card).boot();
    assert_eq!(pi.value(r#"(load "examples/tak.lsp") (tak 12 8 4)"#), "5");
}
