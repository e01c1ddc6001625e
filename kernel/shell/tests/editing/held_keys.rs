//! `keydown` and `waitkey`, over a line that tells of no key's release.

use crate::{ESCAPE, LEFT, RIGHT, desk::Desk};

const REPEAT_GAP: u64 = 30;

/// `(watch n)` looks 50 times a second, and gives each different set of keys that it saw down.
fn watcher() -> Desk {
    let mut desk = Desk::plain();
    desk.paste(
        "(de down () (mapcan '(left right space a escape) (lambda (k) (and (keydown k) (list k)))))
         (de watch (n) (let ((seen (list nil)))
           (dotimes (i n) (sleep 20) (let ((now (down))) (unless (equal now (car seen)) (push now seen))))
           (cdr (reverse seen))))\n",
    );
    desk
}

/// What a terminal sends for keys that are each held for some repeats, after a pause.
fn play(desk: &mut Desk, form: &str, keys: &[(u64, &str, usize)]) -> String {
    let mut script = vec![(200, form), (200, "\r")];
    for &(pause, key, repeats) in keys {
        script.push((pause, key));
        script.extend(vec![(REPEAT_GAP, key); repeats]);
    }
    desk.send_after_pauses(&script)
}

#[test]
fn a_key_is_down_while_it_repeats_and_while_another_is_tapped() {
    let mut desk = watcher();
    for (keys, wanted) in [
        (&[(100, LEFT, 20)][..], "((left) nil)"),
        (&[(100, "A", 0), (400, ESCAPE, 0)], "((a) nil (escape) nil)"),
        (&[(100, LEFT, 9), (30, " ", 0)], "((left) (left space) (left) nil)"),
        (&[(100, LEFT, 9), (30, RIGHT, 9)], "((left) (right) nil)"),
    ] {
        let output = play(&mut desk, "(watch 100)", keys);
        assert!(output.ends_with(&format!("Value: {wanted}\r\n> ")), "{output}");
    }
}

#[test]
fn what_was_overheard_can_still_be_read() {
    let output = play(&mut watcher(), "(list (watch 30) (readkey) (readkey))", &[(100, "a", 0)]);
    assert!(output.contains("Value: (((a) nil) a nil)"), "{output}");
}

#[test]
fn text_that_is_typed_ahead_survives() {
    let mut desk = watcher();
    let output = desk.paste("(progn (watch 9) 1)\n(length '(a a a a))\n(keydown 'a)\n777\n");
    assert!(output.contains("Value: 4") && output.contains("Value: 777"), "{output}");

    let keys = [(100, "a", 3), (100, LEFT, 0), (900, " \r", 0), (0, "(+ 1 2)\r", 0)];
    let output = play(&mut desk, "(progn (watch 30) (sleep 2000))", &keys);
    assert!(output.ends_with("Value: nil\r\n> (+ 1 2)\r\nValue: 3\r\n> "), "{output}");
}

#[test]
fn waitkey_waits_for_a_fresh_key_or_until_its_time_is_up() {
    let mut desk = watcher();
    let form = "(progn (watch 30) (list (waitkey 100) (waitkey)))";
    let output = play(&mut desk, form, &[(100, "a", 5), (3000, "\x01", 0), (100, RIGHT, 0)]);
    assert!(output.contains("Value: (nil right)"), "{output}");

    let output = play(&mut desk, "(await (spawn 'waitkey))", &[(500, " ", 0)]);
    assert!(output.contains("Value: space"), "{output}");
    assert!(play(&mut desk, "(waitkey)", &[(500, "\x03", 0)]).contains("interrupted"));
}

#[test]
fn keys_have_names_in_both_dialects() {
    let mut desk = Desk::plain();
    let output = desk.paste("(keydown 'banana)\n");
    assert!(output.contains("expected the name of a key, such as a, left or space"), "{output}");
    desk.paste("(common!-lisp)\n");
    let form = r#"(progn (sleep 0.5) (mapcar (lambda (k) (keydown k)) '(#\7 :left "F12" space)))"#;
    let output = play(&mut desk, form, &[(100, "7", 0), (0, LEFT, 0), (0, "\x1b[24~", 0)]);
    assert!(output.contains("Value: (T T T NIL)"), "{output}");
}
