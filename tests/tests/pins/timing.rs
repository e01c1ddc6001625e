//! Pulses and the watchdog. While QEMU counts instructions, its time does not depend on the host's.

use scute_tests::{Ending, Setup, Trace};

#[test]
fn pulses_are_made_and_timed_to_the_microsecond() {
    let mut pi = Setup::new().counting_instructions().boot();
    let mut is_about = |form: &str, wanted: u64, slack: u64| {
        let microseconds: u64 = pi.value(form).parse().unwrap();
        assert!(microseconds.abs_diff(wanted) <= slack, "{form} gave {microseconds}");
    };
    is_about("(pulsein 23 t 50 (lambda () (pulseout 23 t 10)))", 10, 2);
    // It takes the first whole pulse to that level.
    is_about("(pulsein 23 nil 50 (lambda () (pulseout 23 t 9) (pulseout 23 nil 700)))", 700, 50);
    is_about("(pulsein 4 nil 50 (lambda () (onewiresearch 4)))", 480, 2);
    let echo = "(de echo () (sleep 5) (digitalwrite 24 t) (sleep 30) (digitalwrite 24 nil))";
    is_about(&format!("{echo} (pulsein 24 t 500 (lambda () (spawn 'echo)))"), 30_000, 500);
    is_about("(let ((start (time))) (or (pulsein 24 t 200) (- (time) start)))", 200, 5);

    assert_eq!(pi.value("(pulsein 24 t 20 (lambda () (digitalwrite 24 t)))"), "nil");
    assert!(pi.error("(pulsein 24 t 20 (lambda () (car 5)))").contains("car"));
    assert!(pi.error("(onpin 24 'both 'list) (pulsein 24 t)").contains("has a task already"));
}

#[test]
fn the_watchdog_reboots_a_machine_that_stops_feeding_it() {
    const BITE: &str = "+++ The watchdog was not fed in time";
    let mut pi = Setup::new().counting_instructions().may_reboot().boot();
    let fed =
        "(progn (watchdog 300) (dotimes (n 9) (sleep 200) (watchdog)) (watchdog nil) (sleep 900)
        (watchdog 25000) (sleep 24000) (list (watchdog) (watchdog nil) (watchdog)))";
    assert_eq!(pi.value(fed), "(25000 nil nil)");
    for neglect in ["(watchdog 25000) (sleep 26000) (watchdog nil)", "(watchdog 100) (while t)"] {
        pi.send(format!("(progn (setq old t) {neglect})\n"));
        pi.wait_for(BITE);
        pi.wait_for("Scute");
        pi.wait_for_prompt();
        assert_eq!(pi.value("(boundp 'old)"), "nil");
    }
}

/// A counter at a real board's rate hides QEMU from the kernel. QEMU's watchdog then bites at once.
#[test]
fn on_a_board_the_chips_own_watchdog_stands_behind_it() {
    const POWER: u64 = 0x3f10_0000;
    let real_rate = ["-global", "cortex-a53-arm-cpu.cntfrq=19200000"];
    let (setup, trace) = Trace::of(Setup::new().options(&real_rate));
    let mut pi = setup.boot();
    pi.send("(progn (watchdog nil) (watchdog 2000) (sleep 60000))\n");
    assert_eq!(pi.wait_for_ending(), Ending::Rebooted);
    let mut writes = trace.writes();
    writes.retain(|(address, _)| [POWER + 0x1c, POWER + 0x24].contains(address));
    let three_seconds = 0x5a00_0000 | 3 << 16;
    assert_eq!(
        writes,
        [(POWER + 0x1c, 0x5a00_0102), (POWER + 0x24, three_seconds), (POWER + 0x1c, 0x5a00_0122)]
    );
}
