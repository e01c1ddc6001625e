//! A key that is still held when a program stops reading.

use crate::{LEFT, rig::*};

/// A program has read `keys`, a frame apart, and has just ended.
fn after_game(keys: &[&str]) -> Rig {
    let rig = Rig::sized(24, 80);
    for key in keys {
        let frame_end = rig.now() + 40_000;
        rig.play([send(key).after(33)], || rig.console.sleep_until(frame_end)).unwrap();
        assert!(rig.console.poll_key().unwrap().is_some());
    }
    rig
}

/// The first comes after `delay` milliseconds, and the rest `gap` apart.
fn held(key: &str, delay: u64, gap: u64) -> impl Iterator<Item = Step> {
    (0..20).map(move |count| send(key).after(if count == 0 { delay } else { gap }))
}

#[test]
fn repeats_are_dropped_at_any_usual_rate_and_typing_goes_on() {
    for key in ["w", " ", "\r", "é", "\x1bOq"] {
        for gap in [15, 33, 100] {
            for (read, delay) in [(5, gap), (1, 250), (1, 660)] {
                let script = held(key, delay, gap).chain([send("ok"), send("w")]);
                assert_eq!(after_game(&vec![key; read]).read_form(script), "okw", "{key:?} {gap}");
            }
        }
    }
}

#[test]
fn repeats_that_piled_up_after_the_last_reading_are_dropped() {
    let rig = after_game(&["w", "s"]);
    rig.play([write("").after(3000)], || rig.console.sleep_until(rig.now() + 3_000_000)).unwrap();
    rig.type_ahead(&"w".repeat(60));
    assert_eq!(rig.read_form(held("w", 30, 30).chain([send("ok")])), "ok");
}

#[test]
fn what_was_typed_after_a_pile_of_arrows_survives() {
    let rig = after_game(&[LEFT, "\x1bOA"]);
    rig.type_ahead(&("\x1bOA".repeat(9) + &LEFT.repeat(9) + "ab" + LEFT + "x"));
    assert_eq!(rig.read_form([]), "axb");
}

#[test]
fn type_ahead_that_starts_with_the_same_key_survives() {
    for (key, ahead) in [("(", "((lambda"), ("a", "aaaaaab"), ("a", "a"), ("1", "2111")] {
        let rig = after_game(&[key]);
        rig.type_ahead(ahead);
        assert_eq!(rig.read_form([send("!").after(1000)]), format!("{ahead}!"));
    }
    let rig = after_game(&["\r"]);
    rig.type_ahead("\r\r\rlast\r");
    assert_eq!([(); 4].map(|()| rig.read_form([])), ["", "", "", "last"]);
}

#[test]
fn the_key_works_when_it_is_pressed_again() {
    let again = [send("w").after(300), send("w").after(100), send("!")];
    assert_eq!(after_game(&["w"; 5]).read_form(held("w", 30, 30).chain(again)), "ww!");
    assert_eq!(after_game(&["w"; 5]).read_form(held("w", 1000, 30)), "w".repeat(20));
}
