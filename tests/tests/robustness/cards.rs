//! Cards that are damaged, that fail, or that are taken out while the machine is on.

use scute_tests::{Card, Pi, Setup};
use serde_json::json;
use std::fs;

const NOTE: &str = "(de note (path text) (wrs (open path 'output)) (princ text) (close (wrs nil)))
                    (de add (path text) (wrs (open path 'append)) (princ text) (close (wrs nil)))";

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
        pi.value(r#"(add "log" "a") (add "log" "b")"#);
        take_out(&mut pi);
        card.write("theirs too", "4");
        card.write("log", "c".repeat(1000));
        put_in(&mut pi, &card);
        pi.value(r#"(note "last" "5") (add "log" "d")"#);
        drop(pi);
        card.check();
        let texts =
            ["mine", "theirs", "later", "theirs too", "last"].map(|path| card.read_text(path));
        assert_eq!(texts, ["1", "2", "3", "4", "5"]);
        assert_eq!(card.read_text("log"), "c".repeat(1000) + "d");
    }
}

#[test]
fn work_in_the_editor_can_be_saved_on_another_card() {
    let (first, second) = (Card::new(), Card::formatted(128, 16));
    let exfat = Card::new().disguise_as_exfat();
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

/// QEMU's card has no other way to fail. Whichever request comes next gets no answer.
#[test]
fn a_card_that_goes_in_the_middle_of_reading_or_writing_loses_nothing() {
    let card = Card::new();
    let text = "% A line of a program.\n".repeat(10_000);
    card.write("work", &text);
    let mut pi = Setup::new().card(&card).boot();
    pi.value(NOTE);
    pi.value(r#"(null (setq text (outputstring (dotimes (i 10000) (printc "% A line of a program.")))))"#);
    for work in [r#"(note "work" text)"#, r#"(load "work")"#] {
        pi.send(format!("(progn {work} (print (times 6 7)) (while t {work}))\n"));
        pi.wait_for("42\n");
        take_out(&mut pi);
        let output = pi.wait_for_prompt();
        assert!(output.contains("work") && output.contains("the card does not answer"), "{output}");
        assert!(card.read_text("work") == text);
        put_in(&mut pi, &card);
        pi.value(work);
    }
}

/// Every way of writing must fail with `message`, and leave the card as it was.
fn assert_is_never_written(card: &Card, message: &str) -> String {
    let before = fs::read(card.path()).unwrap();
    let mut pi = Setup::new().card(card).boot();
    let banner = pi.output.text();
    pi.value(NOTE);
    for form in [
        "(preserve)",
        r#"(note "new" "text")"#,
        r#"(add "one" "text")"#,
        r#"(deletefile "one")"#,
        r#"(renamefile "one" "new")"#,
        r#"(makefolder "new")"#,
    ] {
        assert_fails(&mut pi, form, message);
    }
    drop(pi);
    assert!(fs::read(card.path()).unwrap() == before);
    banner
}

/// A card whose first file, at `path`, has `link` after its first cluster. The next starts at 3.
fn card_with_bad_link(path: &str, link: u16) -> Card {
    let card = Card::formatted(16, 16);
    card.write(path, "text");
    card.write("one", "text");
    card.poke(card.layout().tables[0] + 2 * 2, &link.to_le_bytes());
    card
}

#[test]
fn damage_that_is_met_at_boot_is_reported_and_ends_all_writing() {
    let card = card_with_bad_link("lisp.img", 0);
    let banner = assert_is_never_written(&card, "repair it on another computer");
    assert!(banner.contains("cannot read lisp.img: the card is damaged"), "{banner}");
}

#[test]
fn damage_in_a_file_that_is_never_opened_ends_all_writing_too() {
    assert_is_never_written(&card_with_bad_link("two", 3), "two files share clusters");
    assert_is_never_written(&card_with_bad_link("two", 4), "a chain of clusters is broken");
}

#[test]
fn exfat_is_refused_by_name() {
    let card = Card::formatted(16, 16).disguise_as_exfat();
    let banner = assert_is_never_written(&card, "the card is formatted as exFAT");
    assert!(banner.contains("No files: the card is formatted as exFAT"), "{banner}");
}
