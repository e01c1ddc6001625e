//! A letter with combining accents is one character.

use crate::{LEAVE, LEFT, UP, rig::*};

const RIGHT: &str = "\x1b[C";
const ACCENTED: &str = "e\u{323}\u{302}";

/// With `E` for the accented letter.
fn spelt(text: &str) -> String {
    text.replace('E', ACCENTED)
}

#[test]
fn the_prompt_moves_over_it_and_deletes_it_whole() {
    for (keys, shown) in [
        ("\x02\x02x", "ax|Eb"),
        ("\x01\x06\x06x", "aEx|b"),
        ("\x02\x7f", "a|b"),
        ("\x01\x06\x04", "a|b"),
        ("\x14", "abE|"),
        ("\x02\x02e\x04", "ae|b"),
        ("\x02\u{301}", "aE\u{301}|b"),
    ] {
        for rig in [Rig::plain(), Rig::sized(24, 80)] {
            let typed = spelt("aEb") + keys;
            let script = typed.chars().map(|key| send(&key.to_string()));
            let line = rig.read_form(script.chain([expect(&format!("> {}", spelt(shown)))]));
            assert_eq!(line, spelt(shown).replace('|', ""), "{keys:?}");
        }
    }
}

#[test]
fn it_takes_one_column_at_the_end_of_a_row() {
    let shown = format!("> {}\n{}|", ACCENTED.repeat(17), ACCENTED.repeat(3));
    Rig::sized(24, 20).read_form([send(&ACCENTED.repeat(20)), expect(&shown)]);
}

#[test]
fn the_editor_counts_it_as_one_column() {
    let script = [
        send(&RIGHT.repeat(2)),
        send(UP),
        act(|rig| assert!(rig.shown().starts_with(&spelt("EE|E\nabc\n")), "{}", rig.shown())),
        act(|rig| assert!(rig.shown().contains("line 1, column 3"))),
        send(&format!("\x7f{LEFT}x")),
        // A search for the bare letter selects its accents too.
        send("\x06e\ry\x13"),
        send(LEAVE),
    ];
    assert_eq!(Rig::sized(6, 60).edit(&spelt("EEE\nabc"), 2, script), spelt("xyE\nabc"));
}

#[test]
fn an_accent_that_starts_a_line_can_be_seen_and_deleted() {
    let script = [
        act(|rig| assert!(rig.shown().starts_with("a\n|?\u{302}b\n"))),
        send(&format!("{RIGHT}\x7f\x13")),
        send(LEAVE),
    ];
    assert_eq!(Rig::sized(6, 60).edit("a\n\u{301}\u{302}b", 2, script), "a\nb");
}

#[test]
fn what_is_shown_never_drifts_from_what_is_there() {
    let keys =
        ["a", "(", "\u{301}", "\u{308}", "\x7f", "\x04", "\x14", "\x17", "\x02", "\x06", "\x1bb"];
    let mut random = fastrand::Rng::with_seed(5);
    for round in 0..400 {
        let rig = if round % 2 == 0 { Rig::plain() } else { Rig::sized(24, 80) };
        let typed = (0..12).map(|_| keys[random.usize(..keys.len())]);
        let line = rig.read_form(["x ", "y"].into_iter().chain(typed).map(send));
        let has_few_marks = !line.split(['a', 'x', 'y', '(', ' ']).any(|marks| marks.len() > 8);
        if has_few_marks {
            assert_eq!(rig.shown(), format!("> {line}").trim_end().to_owned() + "\n|");
        }
    }
}
