//! Cards laid out as other systems lay them out, with what those systems leave on them. The
//! disk tools make the imitations.

use scute_tests::{Card, Setup};

/// Each file's name, and another way of writing it.
const NAMES: [(&str, &str); 5] = [
    ("lower.lsp", "LOWER.LSP"),
    ("My Game.Lsp", "my game.lsp"),
    ("Ελπίδα.lsp", "ΕΛΠΊΔΑ.lsp"),
    ("Черепаха.lsp", "черепаха.LSP"),
    ("亀.lsp", "亀.LSP"),
];

/// Boots, lists, loads and replaces the user's files. Nothing else may show or change.
fn work_on(card: &Card) {
    let others = card.paths();
    card.write("INIT.LSP", "(setq started t)\r\n");
    for (number, (name, _)) in NAMES.iter().enumerate() {
        card.write(name, format!("(setq number {number})"));
    }
    let before = card.paths();

    let mut pi = Setup::new().card(card).boot();
    assert_eq!(pi.value("started"), "t");
    let names = NAMES.map(|(name, _)| format!(r#" "{name}""#)).concat();
    assert_eq!(pi.value("(listfiles)"), format!(r#"("INIT.LSP"{names})"#), "beside {others:?}");
    for (number, (_, other_way)) in NAMES.iter().enumerate() {
        assert_eq!(pi.value(&format!(r#"(load "{other_way}") number"#)), number.to_string());
        pi.value(&format!(r#"(wrs (open "{other_way}" 'output)) (princ 'new) (close (wrs nil))"#));
    }
    drop(pi);

    card.check();
    assert_eq!(card.paths(), before);
    assert!(NAMES.iter().all(|(name, _)| card.read_text(name) == "new"));
}

#[test]
fn from_windows() {
    let card = Card::blank(4096).partition("start=8192,type=b");
    let card = card.make_volume(4..4096, &["-F", "32", "-s", "64", "-n", "SDCARD"]);
    card.write("System Volume Information/IndexerVolumeGuid", "{}");
    card.mark("System Volume Information", "+h");
    work_on(&card);
}

#[test]
fn from_macos() {
    let card = Card::blank(1024).partition(
        "label:gpt\nstart=1MiB,size=200MiB,type=U\n\
         start=201MiB,type=EBD0A0A2-B9E5-4433-87C0-68B6B72699C7",
    );
    let card = card.make_volume(1..201, &["-F", "32", "-n", "EFI"]);
    let card = card.make_volume(201..1023, &["-F", "32", "-n", "UNTITLED"]);
    for path in ["._INIT.LSP", "._My Game.Lsp", ".DS_Store", ".fseventsd/fseventsd-uuid"] {
        card.write(path, b"\0\x05\x16\x07");
    }
    card.mark(".fseventsd", "+h");
    work_on(&card);
}

#[test]
fn from_raspberry_pi_imager() {
    let card = Card::blank(1024).partition("start=4MiB,size=512MiB,type=c\nstart=516MiB,type=83");
    work_on(&card.make_volume(4..516, &["-F", "32", "-s", "4", "-n", "bootfs"]));
}

#[test]
fn without_a_partition_table() {
    for fat_bits in ["16", "32"] {
        work_on(&Card::blank(64).make_volume(0..64, &["-F", fat_bits]));
    }
}
