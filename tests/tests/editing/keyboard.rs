//! A whole sitting, with nothing but a USB keyboard and the screen.

use std::{
    thread,
    time::{Duration, Instant},
};

use scute_tests::{Card, Drawing, Pi, Setup, text_on};

/// Each character of a US keyboard that the test needs, with QEMU's names for its keys.
const SYMBOLS: [(char, &str); 6] = [
    ('(', "shift-9"),
    (')', "shift-0"),
    ('"', "shift-apostrophe"),
    ('.', "dot"),
    (' ', "spc"),
    ('\n', "ret"),
];

/// Waits for each chord to show, because QEMU's keyboard remembers few.
#[track_caller]
fn press(pi: &mut Pi, chords: &str) {
    for chord in chords.split(' ') {
        let before = pi.screen();
        pi.tap(chord);
        pi.wait_for_screen(|screen| screen.pixels != before.pixels);
    }
}

#[track_caller]
fn type_text(pi: &mut Pi, text: &str) {
    for character in text.chars() {
        let symbol = SYMBOLS.iter().find(|(symbol, _)| *symbol == character);
        press(pi, &symbol.map_or(character.to_string(), |(_, chord)| chord.to_string()));
    }
}

/// Waits for a boot, and then for keys to have an effect.
fn await_keyboard(pi: &mut Pi) {
    // The one use of the serial line: a screenshot before the screen is set up crashes QEMU 7.2.
    pi.wait_for("Ctrl-C interrupts");
    let deadline = Instant::now() + pi.output.time_limit;
    while !text_on(&pi.screen()).contains("\n> x") {
        assert!(Instant::now() < deadline, "the keyboard never works");
        pi.tap("x");
        thread::sleep(Duration::from_millis(200));
    }
    press(pi, "ctrl-u");
}

fn has_square(drawing: &Drawing) -> bool {
    let sides = [(50.0, 0.0), (100.0, 50.0), (50.0, 100.0), (0.0, 50.0)];
    sides.iter().all(|&(x, y)| drawing.touches(x, y)) && !drawing.touches(50.0, 50.0)
}

#[test]
fn a_program_is_written_mended_run_and_found_again() {
    let card = Card::new();
    let setup = Setup::new().card(&card).options(&["-device", "usb-kbd"]).may_reboot();
    let pi = &mut setup.switch_on();
    await_keyboard(pi);

    type_text(pi, "(edit \"box.lsp\")\n");
    pi.wait_for_screen_text("box.lsp  line 1,");
    type_text(pi, "(de side ()\n(draw 100) (turn 90))\n(dotimes (i 4) (sied))\n(home)\n");
    press(pi, "ctrl-r");
    pi.wait_for_screen_text("In box.lsp, line 3");

    type_text(pi, "(edit)\n");
    pi.wait_for_screen_text("F1 Help");
    press(pi, "end left left backspace backspace d e");
    pi.wait_for_screen_text("(changed)  line 3, column 21");
    press(pi, "f5");
    pi.wait_for_screen(|screen| has_square(&Drawing::on(screen)));

    type_text(pi, "(reboot)");
    pi.tap("ret");
    await_keyboard(pi);
    assert!(!has_square(&pi.drawing()));
    type_text(pi, "(listfiles)\n");
    pi.wait_for_screen_text("Value: (\"box.lsp\")");
    type_text(pi, "(load \"box.lsp\")\n");
    pi.wait_for_screen(|screen| has_square(&Drawing::on(screen)));
    card.check();
}
