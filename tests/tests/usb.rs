//! USB keyboards in QEMU. Split transactions, which it lacks, are tested in boards/usb.

use scute_tests::{Board, Card, Pi, Setup, Trace, wait_until};
use serde_json::json;

fn boot(board: Board, devices: &[&str]) -> Pi {
    let options: Vec<_> = devices.iter().flat_map(|&device| ["-device", device]).collect();
    Setup::new().board(board).options(&options).boot()
}

#[track_caller]
fn await_keyboards(pi: &mut Pi, count: usize) {
    wait_until(&format!("there were {count} keyboards"), || {
        pi.value("(keyboards)") == count.to_string()
    });
}

/// Waits for each echo, because QEMU's keyboard remembers only 16 events.
#[track_caller]
fn type_keys(pi: &mut Pi, chords: &str, echo: &str) {
    for (chord, symbol) in chords.split(' ').zip(echo.chars()) {
        pi.tap(chord);
        pi.wait_for(&symbol.to_string());
    }
}

#[track_caller]
fn enter(pi: &mut Pi) -> String {
    pi.tap("ret");
    pi.wait_for("Value: ");
    pi.wait_for_prompt().trim().to_owned()
}

#[track_caller]
fn assert_types(pi: &mut Pi) {
    type_keys(pi, "shift-9 shift-8 spc 6 spc 7 shift-0", "(* 6 7)");
    assert_eq!(enter(pi), "42");
}

#[test]
fn a_keyboard_works_directly_behind_a_hub_and_behind_three() {
    let chain =
        ["usb-hub,port=1", "usb-hub,port=1.2", "usb-hub,port=1.2.8", "usb-kbd,port=1.2.8.3"];
    let mut machines = [
        boot(Board::Pi3APlus, &["usb-kbd,port=1"]),
        boot(Board::Pi3B, &["usb-kbd"]),
        boot(Board::Pi3B, &[&chain[..], &["usb-mouse,port=1.1"]].concat()),
    ];
    for pi in &mut machines {
        await_keyboards(pi, 1);
        assert_types(pi);
    }
}

#[test]
fn a_keyboard_can_come_and_go_while_the_serial_line_carries_on() {
    for (devices, port) in [(&[][..], "1"), (&["usb-hub,port=1"], "1.4")] {
        let mut pi = boot(Board::Pi3B, devices);
        for id in ["first", "second"] {
            let keyboard = json!({ "driver": "usb-kbd", "id": id, "port": port });
            pi.machine.execute("device_add", keyboard).unwrap();
            await_keyboards(&mut pi, 1);
            assert_types(&mut pi);
            pi.machine.execute("device_del", json!({ "id": id })).unwrap();
            await_keyboards(&mut pi, 0);
        }
    }
}

#[test]
fn layouts_editing_keys_and_repeating_reach_the_prompt() {
    let mut pi = boot(Board::Pi3B, &["usb-kbd,port=1"]);
    await_keyboards(&mut pi, 1);
    assert_eq!(pi.value("(keyboard)"), "us");
    assert!(pi.error("(keyboard 'fr)").contains("us, uk or de"));

    assert_eq!(pi.value("(keyboard 'uk)"), "uk");
    type_keys(&mut pi, "shift-2 shift-3 shift-apostrophe shift-2", "\"£@\"");
    assert_eq!(enter(&mut pi), "\"£@\"");

    assert_eq!(pi.value("(keyboard 'de)"), "de");
    type_keys(&mut pi, "shift-2 y semicolon alt_r-q shift-2", "\"zö@\"");
    assert_eq!(enter(&mut pi), "\"zö@\"");

    type_keys(&mut pi, "1 2 3", "123");
    for chord in ["left", "backspace", "home", "9"] {
        pi.tap(chord);
    }
    assert_eq!(enter(&mut pi), "913");

    pi.move_keys([("7", true)]);
    pi.wait_for("77777");
    pi.move_keys([("7", false)]);
    assert!(enter(&mut pi).starts_with("77777"));
}

#[test]
fn control_c_stops_a_computation() {
    let mut pi = boot(Board::Pi3B, &["usb-kbd,port=1"]);
    await_keyboards(&mut pi, 1);
    pi.send("(progn (print (* 11 11)) (while t))\n");
    pi.wait_for("121\n");
    pi.tap("ctrl-c");
    pi.wait_for("+++ Error: interrupted");
    pi.wait_for_prompt();
    assert_types(&mut pi);
}

#[test]
fn control_c_stops_start_up_code_that_never_reaches_the_prompt() {
    let card = Card::new();
    card.write("init.lsp", "(while (zerop (keyboards))) (print 'found) (while t)");
    let mut pi = Setup::new().card(&card).options(&["-device", "usb-kbd,port=1"]).switch_on();
    pi.wait_for("found\n");
    pi.tap("ctrl-c");
    pi.wait_for_prompt();
    assert_types(&mut pi);
}

#[test]
fn the_controller_is_left_alone_until_the_prompt_has_appeared() {
    let (setup, trace) = Trace::of(Setup::new().counting_instructions());
    let mut pi = setup.options(&["-device", "usb-kbd,port=1"]).boot();
    await_keyboards(&mut pi, 1);
    drop(pi);

    let log = trace.text();
    let before_usb = &log[..log.find("'dwc2-io'").expect("the controller is never written to")];
    assert!(before_usb.contains(&format!("addr 0x3f201000 value {:#x} ", b'>')));
}
