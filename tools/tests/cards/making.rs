//! `scute image`, `flash` and `upgrade`.

use crate::{Home, name_of};
use scute_tests::{Card, Setup};
use std::{fs::File, os::unix::fs::FileExt};

const IMAGE: [&str; 4] = ["image", "card.img", "--firmware", "boot"];

pub fn home_with_firmware() -> Home {
    let home = Home::new();
    for name in ["bootcode.bin", "start.elf", "fixup.dat", "start4.elf", "fixup4.dat"] {
        home.write(&format!("boot/{name}"), format!("\x7fELF {name}"));
    }
    home
}

/// Checks that the card is clean and has one FAT32 partition, from sector 2048 to its end.
fn check_bootable(card: &Card) {
    card.check();
    assert_eq!(card.read("start.elf"), b"\x7fELF start.elf");
    assert!(card.has("config.txt") && card.has("examples/dragon.lsp"));

    let (file, mut mbr) = (File::open(card.path()).unwrap(), [0; 512]);
    file.read_exact_at(&mut mbr, 0).unwrap();
    let field = |at: usize| u64::from(u32::from_le_bytes(mbr[at..at + 4].try_into().unwrap()));
    assert_eq!((mbr[450], field(454), &mbr[510..]), (0x0c, 2048, &[0x55, 0xaa][..]));
    assert_eq!((2048 + field(458)) / 2048, file.metadata().unwrap().len() >> 20);
}

#[test]
fn an_image_holds_a_kernel_that_boots_and_reads_it() {
    let home = home_with_firmware();
    home.scute(&IMAGE);
    let card = Card::at(&home.path("card.img"));
    check_bootable(&card);

    home.write("kernel8.img", card.read("kernel8.img"));
    let kernel = home.path("kernel8.img");
    let setup = Setup::new().kernel(&kernel).card(&card);
    let banner = setup.switch_on().wait_for_prompt();
    assert!(banner.contains("Scute") && !banner.contains("No files"), "{banner}");
}

#[test]
fn an_image_replaces_another_only_by_force() {
    let home = home_with_firmware();
    home.write("card.img", "precious");
    home.refuses(&IMAGE, "card.img exists");
    home.refuses(&[&IMAGE[..], &["--force", "--size", "100"]].concat(), "power of two");
    assert_eq!(home.read("card.img"), b"precious");

    home.scute(&[&IMAGE[..], &["--force", "--size", "32768"]].concat());
    check_bootable(&Card::at(&home.path("card.img")));
}

#[test]
fn flashing_asks_first_and_fills_the_card() {
    let (home, card) = (home_with_firmware(), Card::formatted(200, 16));
    card.write("old.txt", "old");
    let flash = ["flash", name_of(&card), "--firmware", "boot"];
    for answer in ["", "y\n", "no\n"] {
        assert!(!home.answering(answer, &flash).status.success());
        assert_eq!(card.paths(), ["old.txt"]);
    }

    let done = home.answering("yes\n", &flash);
    assert!(String::from_utf8_lossy(&done.stdout).contains("written and verified"));
    check_bootable(&card);
    assert!(!card.has("old.txt"));
}

#[test]
fn flashing_takes_the_odd_sizes_of_real_cards() {
    let home = home_with_firmware();
    for bytes in [64_000_000, 15_931_539_456] {
        File::create(home.path("sd")).unwrap().set_len(bytes).unwrap();
        home.scute(&["flash", "sd", "--yes", "--firmware", "boot"]);
        check_bootable(&Card::at(&home.path("sd")));
    }
}

#[test]
fn flashing_refuses_what_cannot_become_a_card() {
    let home = home_with_firmware();
    home.write("notes.txt", "notes");
    for (target, reason) in
        [("notes.txt", "64 MB"), ("boot", "neither a card"), ("no", "cannot use")]
    {
        home.refuses(&["flash", target, "--yes", "--firmware", "boot"], reason);
    }
    assert_eq!(home.read("notes.txt"), b"notes");
}

/// On a Pi 4 that would leave a monitor on the second socket dark.
#[test]
fn a_monitor_is_forced_only_on_boards_with_one_socket() {
    let home = home_with_firmware();
    home.scute(&IMAGE);
    let config = Card::at(&home.path("card.img")).read_text("config.txt");
    let mut section = "[all]";
    let mut forced = Vec::new();
    for line in config.lines() {
        if line.starts_with('[') {
            section = line;
        } else if line.starts_with("hdmi_force_hotplug") {
            forced.push(section);
        }
    }
    assert_eq!(forced, ["[pi3]", "[pi02]"]);
    assert_eq!(section, "[all]", "lines that a user adds must reach every board");
}

#[test]
fn upgrading_replaces_the_kernel_and_keeps_the_rest() {
    let (home, card) = (home_with_firmware(), Card::new());
    let kept = ["lisp.img", "config.txt", "My work/a game.lsp", "examples/dragon.lsp"];
    kept.iter().for_each(|path| card.write(path, path));
    card.write("kernel8.img", "an old Scute");
    home.scute(&["upgrade", name_of(&card)]);

    card.check();
    kept.iter().for_each(|path| assert_eq!(card.read_text(path), *path));
    home.scute(&IMAGE);
    let fresh = Card::at(&home.path("card.img"));
    assert!(card.read("kernel8.img") == fresh.read("kernel8.img"));
    let examples = |card: &Card| -> Vec<String> {
        card.paths().into_iter().filter(|path| path.starts_with("examples/")).collect()
    };
    assert_eq!(examples(&card), examples(&fresh));
    assert_eq!(card.read_text("drivers/ds3231.lsp"), fresh.read_text("drivers/ds3231.lsp"));
}

#[test]
fn upgrading_spares_another_system() {
    let card = Card::new();
    card.write("kernel8.img", "Linux");
    Home::new().refuses(&["upgrade", name_of(&card)], "has no Scute kernel");
    assert_eq!(card.read_text("kernel8.img"), "Linux");
}
