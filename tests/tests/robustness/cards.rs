//! Cards that fail, or are taken out, while the machine is on.

use scute_tests::{Card, Pi, Setup};
use serde_json::json;
use std::{fs::File, os::unix::fs::FileExt};

const NOTE: &str = "(de note (path text) (wrs (open path 'output)) (princ text) (close (wrs nil)))";

fn take_out(pi: &mut Pi) {
    pi.machine.execute("eject", json!({ "device": "sd0", "force": true })).unwrap();
}

fn put_in(pi: &mut Pi, card: &Card) {
    let medium = json!({ "device": "sd0", "filename": card.path(), "format": "raw" });
    pi.machine.execute("blockdev-change-medium", medium).unwrap();
}

#[track_caller]
fn assert_fails(pi: &mut Pi, form: &str, message: &str) {
    let error = pi.error(form);
    assert!(error.contains(message), "{form}: {error}");
}

#[test]
fn a_card_may_visit_another_computer() {
    for board in scute_tests::boards() {
        let card = Card::new();
        let mut pi = Setup::new().board(board).card(&card).boot();
        pi.value(NOTE);
        pi.value(r#"(note "mine" "1") (setq unfinished (open "mine" 'output)) (listfiles)"#);

        take_out(&mut pi);
        for form in ["(listfiles)", r#"(filep "mine")"#, r#"(load "mine")"#, "(preserve)"] {
            assert_fails(&mut pi, form, "the card does not answer");
        }
        card.write("theirs", "2");
        put_in(&mut pi, &card);
        assert_fails(&mut pi, "(close unfinished)", "the card was taken out");
        pi.value(r#"(note "later" "3")"#);

        // This time nothing notices that it has gone.
        take_out(&mut pi);
        card.write("theirs too", "4");
        put_in(&mut pi, &card);
        pi.value(r#"(note "last" "5")"#);
        drop(pi);
        card.check();
        let texts =
            ["mine", "theirs", "later", "theirs too", "last"].map(|path| card.read_text(path));
        assert_eq!(texts, ["1", "2", "3", "4", "5"]);
    }
}

#[test]
fn work_in_the_editor_can_be_saved_on_another_card() {
    let (first, exfat, second) = (Card::new(), Card::new(), Card::formatted(128, 16));
    let image = File::options().write(true).open(exfat.path()).unwrap();
    image.write_all_at(b"\xeb\x76\x90EXFAT   ", 1 << 20).unwrap();
    let mut pi = Setup::new().card(&first).boot();
    pi.send("(edit \"work.lsp\")\n");
    pi.wait_for("F1 Help");
    pi.send("precious");
    pi.wait_for("precious");

    take_out(&mut pi);
    // Ctrl-L has the whole message drawn, and not only what differs from the last.
    let mut save = |card: Option<&Card>, message| {
        card.inspect(|card| put_in(&mut pi, card));
        pi.send("\x0c\x13");
        pi.wait_for(message);
    };
    save(None, "the card does not answer");
    save(Some(&exfat), "exFAT");
    save(Some(&second), "Saved");
    drop(pi);
    second.check();
    assert_eq!(second.read_text("work.lsp"), "precious");
}

#[test]
fn a_damaged_card_is_not_written_to() {
    let card = Card::formatted(64, 16);
    card.write("lisp.img", [0; 20_000]);
    let image = File::options().read(true).write(true).open(card.path()).unwrap();
    let mut reserved = [0; 2];
    image.read_exact_at(&mut reserved, (1 << 20) + 14).unwrap();
    let table = (1 << 20) + 512 * u64::from(u16::from_le_bytes(reserved));
    image.write_all_at(&[0, 0], table + 2 * 4).unwrap();
    let before = std::fs::read(card.path()).unwrap();

    let mut pi = Setup::new().card(&card).boot();
    assert!(pi.output.text().contains("cannot read lisp.img: the card is damaged"));
    pi.value(NOTE);
    for form in ["(preserve)", r#"(note "new" "text")"#, r#"(deletefile "lisp.img")"#] {
        assert_fails(&mut pi, form, "repair it on another computer");
    }
    drop(pi);
    assert!(std::fs::read(card.path()).unwrap() == before);
}
