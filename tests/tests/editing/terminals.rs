//! Held keys, other terminals' keys, accents and resized windows.

use std::{thread, time::Duration};

use scute_tests::{Pi, Setup, wait_until};

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
const SIZE_QUERY: &str = "\x1b[6n";
/// Ends once it has read three Ups. Any that follow pile up during its last words.
const GAME: &str = "(de game () (printc 'ready) (dotimes (i 3) (while (neq (readkey) 'up) (sleep 5))) (sleep 300) 'over)";

fn count(pi: &mut Pi, text: &str) -> usize {
    String::from_utf8_lossy(pi.output.raw()).matches(text).count()
}

#[test]
fn a_held_key_of_the_serial_line_stops_with_the_game_and_type_ahead_goes_on() {
    let pi = &mut Pi::boot();
    pi.value(GAME);
    pi.send(format!("(game)\n{}(plus 40 2)\n", UP.repeat(20)));
    pi.wait_for_screen_text("Value: over\n> (plus 40 2)\nValue: 42\n>\n");
}

#[test]
fn a_held_key_of_the_keyboard_stops_with_the_game() {
    // The guest's clock follows its instructions, so a busy host cannot break the key's rhythm.
    let pi = &mut Setup::new().counting_instructions().options(&["-device", "usb-kbd"]).boot();
    wait_until("the keyboard works", || pi.value("(keyboards)") == "1");
    pi.value(GAME);
    pi.send("(game)\n");
    pi.wait_for("ready");
    pi.move_keys([("up", true)]);
    pi.wait_for("Value: over");
    thread::sleep(Duration::from_millis(200));
    pi.move_keys([("up", false)]);
    pi.tap("x");
    pi.wait_for_screen_text("Value: over\n> x\n");
}

#[test]
fn rxvts_keys_the_keypad_and_accents_work_at_the_prompt() {
    let pi = &mut Pi::boot();
    pi.send(format!("'(b u\u{308}\x1bOd\x1bOda \x1bOw{LEFT}\x1bOq\x1bOw\x1bOx\x05)\n"));
    pi.wait_for_screen_text("> '(a b 178ü)\nValue: ");
}

#[test]
fn a_resized_window_is_noticed_at_the_next_key() {
    let pi = &mut Pi::boot();
    pi.send("\x1b[24;80R(edit)\n");
    pi.wait_for("F1");
    pi.send("\x1b[24;80R");
    let queries = count(pi, SIZE_QUERY);
    wait_until("the size is asked for", || {
        thread::sleep(Duration::from_millis(600));
        pi.send(LEFT);
        count(pi, SIZE_QUERY) > queries
    });
    let footers = count(pi, "^Q");
    pi.send("\x1b[12;60R");
    wait_until("the footer is drawn again", || count(pi, "^Q") > footers);
}
