//! The notices that go with the command and with a card.

use crate::{Home, making::home_with_firmware, name_of};
use scute_tests::{Card, root};
use std::{collections::BTreeSet, fs, process::Command};

/// All that cargo says is linked, but for our own crates, as `name vVERSION`.
fn crates_by_cargo(arguments: &[&str]) -> BTreeSet<String> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["tree", "--edges=normal,no-proc-macro", "--prefix=none"]).args(arguments);
    let tree = String::from_utf8(cargo.current_dir(root()).output().unwrap().stdout).unwrap();
    let others = tree.lines().filter(|line| !line.starts_with("scute"));
    others.map(|line| line.trim_end_matches(" (*)").to_owned()).collect()
}

/// The crates whose source files a program names in the messages of its panics.
fn crates_named_in(program: &[u8]) -> BTreeSet<String> {
    let text = String::from_utf8_lossy(program);
    let folders =
        text.split("/registry/src/").skip(1).filter_map(|path| path.split(['/', '\0']).nth(1));
    let versioned = folders.filter_map(|folder| folder.rsplit_once('-'));
    versioned.map(|(name, version)| format!("{name} v{version}")).collect()
}

#[track_caller]
fn assert_covers(notices: &[u8], crates: BTreeSet<String>) {
    let notices = String::from_utf8_lossy(notices);
    assert!(crates.len() > 5, "{crates:?}");
    for name in crates {
        let is_its_licence = |section: &str| {
            let (owners, text) = section.split_once('\n').unwrap();
            let grants = [
                "Permission",
                "TERMS AND CONDITIONS",
                "Mozilla Public License",
                "Redistribution and use",
                "no notice",
            ];
            owners.split(", ").any(|owner| owner == name)
                && grants.iter().any(|words| text.contains(words))
        };
        assert!(notices.split("\n======== ").skip(1).any(is_its_licence), "{name} has no licence");
    }
}

#[test]
fn no_dependency_is_missed() {
    let home = home_with_firmware();
    home.scute(&["licences", "out"]);
    home.scute(&["image", "card.img", "--firmware", "boot"]);
    let card = Card::at(&home.path("card.img"));
    let (of_kernel, of_command) =
        (home.read("out/kernel-crates.txt"), home.read("out/scute-crates.txt"));

    assert_covers(
        &of_kernel,
        crates_by_cargo(&["-p", "scute-kernel", "--target=aarch64-unknown-none"]),
    );
    assert_covers(&of_kernel, crates_named_in(&card.read("kernel8.img")));
    assert_covers(&of_command, crates_by_cargo(&["-p", "scute"]));
    let command = fs::read(env!("CARGO_BIN_EXE_scute")).unwrap();
    assert_covers(&[&of_kernel[..], &of_command].concat(), crates_named_in(&command));

    assert!(card.read("licences/kernel-crates.txt") == of_kernel);
    for (name, words) in [
        ("kernel-crates.txt", "public domain fonts"),
        ("rust-library.html", "The Rust Project Developers"),
        ("GPL-2.0.txt", "GNU GENERAL PUBLIC LICENSE"),
        ("about-scute.txt", "LICENCE.broadcom"),
    ] {
        assert!(card.read_text(&format!("licences/{name}")).contains(words), "{name}");
    }
    assert!(!String::from_utf8_lossy(&of_kernel).contains("<copyright holders>"));
}

#[test]
fn a_new_kernel_brings_its_notices() {
    let card = Card::new();
    card.write("kernel8.img", "an old Scute");
    card.write("licences/kernel-crates.txt", "old");
    Home::new().scute(&["upgrade", name_of(&card)]);
    assert!(card.read_text("licences/kernel-crates.txt").contains("hadris-fat"));
}
