//! `(selftest)`.

use scute_tests::{Board, Card, Setup, Trace, Watch, boards, wait_until};

use crate::DEVICES;

#[track_caller]
fn verdict<'a>(report: &'a str, device: &str) -> &'a str {
    let line = report.lines().find(|line| line.starts_with(&format!("{device} ")));
    line.unwrap_or_else(|| panic!("no {device}:\n{report}")).split_whitespace().nth(1).unwrap()
}

#[test]
fn every_board_passes_and_keeps_its_report_beside_the_users_files() {
    for board in boards() {
        let card = Card::new();
        card.write("selftest.txt", "mine");
        let mut pi = Setup::new().board(board).card(&card).boot();
        let report = pi.reply("(selftest)");
        println!("{report}");
        assert!(report.ends_with("on the card, as selftest-2.txt\nValue: t\n"), "{report}");
        for device in ["Board", "Memory", "Clock", "Timer", "Serial", "Screen", "Slot", "Files"] {
            assert_eq!(verdict(&report, device), "ok", "{report}");
        }
        let is_pi4 = board == Board::Pi4B;
        assert_eq!(verdict(&report, "Random"), if is_pi4 { "absent" } else { "ok" });
        assert_eq!(verdict(&report, "USB"), "unproven");
        assert_eq!(verdict(&report, "PCIe"), "absent");
        assert!(report.lines().all(|line| line.len() < 80), "{report}");
        drop(pi);

        card.check();
        assert_eq!(card.paths().len(), 2);
        assert_eq!(card.read_text("selftest.txt"), "mine");
        assert_eq!(card.read_text("selftest-2.txt"), report.split("This report").next().unwrap());
    }
}

#[test]
fn it_needs_no_card_and_no_screen_and_works_in_common_lisp() {
    let mut pi = Setup::new().options(&["-global", "bcm2835-fb.vcram-size=0x200000"]).boot();
    pi.run("(common!-lisp)");
    let report = pi.reply("(selftest)");
    assert_eq!(["Screen", "Slot", "Files"].map(|device| verdict(&report, device)), ["absent"; 3]);
    assert!(report.ends_with("not saved: there is no card.\nValue: T\n"), "{report}");
    assert_eq!(pi.value("(defun selftest () 'mine) (selftest)"), "MINE");
}

#[test]
fn it_finds_a_keyboard_and_leaves_every_pin_of_the_header_alone() {
    let (setup, trace) = Trace::of(Setup::new().options(&["-device", "usb-kbd"]));
    let mut pi = setup.boot();
    pi.value("(digitalwrite 17 t) (pwm 18 0.5)");
    wait_until("the keyboard was found", || pi.value("(keyboards)") == "1");
    let before = trace.writes().len();
    let report = pi.reply("(selftest)");
    assert_eq!(verdict(&report, "USB"), "ok");
    assert!(report.contains("iiiiiiiiiiiiiiddiodiiiiiiiii"), "{report}");

    let (pull, pull_clock, serial_input) = (0x20_0094, 0x20_0098, 1 << 15);
    for (address, value) in trace.writes().into_iter().skip(before) {
        let is_harmless = match address.wrapping_sub(DEVICES) {
            offset if offset == pull_clock => value & !serial_input == 0,
            // The edge detector, which only listens.
            0x20_0040..0x20_0090 => true,
            offset @ 0x20_0000..0x20_0100 => offset == pull,
            // PWM, and the registers that start a transfer by SPI or I2C.
            0x20_c000..0x20_c100 | 0x20_4000 | 0x20_4004 | 0x80_4000 => false,
            _ => true,
        };
        assert!(is_harmless, "{value:#x} was written to {address:#x}");
    }
}

#[test]
fn a_broken_device_is_named() {
    const SYSTEM_TIMER: u64 = DEVICES + 0x3004;
    const RANDOM_NUMBER: u64 = DEVICES + 0x10_4008;
    let (mut pi, mut debugger) = Setup::new().switch_on_in_debugger();
    pi.send("(selftest)\n");
    for (register, readings) in [(SYSTEM_TIMER, 2), (RANDOM_NUMBER, 32)] {
        debugger.watch(&[Watch::Read(register)]);
        for _ in 0..readings {
            debugger.run();
            debugger.answer_load(0x0f0f_0f0f);
        }
    }
    debugger.release();
    let report = pi.wait_for("Value: nil");
    assert!(report.contains("\nFailed: Clock, Random.\n"), "{report}");
    assert_eq!(verdict(&report, "Random"), "FAILED");
}
