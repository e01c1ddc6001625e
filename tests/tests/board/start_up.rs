//! The signs that start-up gives, when it goes well and when a debugger stops it part-way.

use scute_tests::{Board, Card, Debugger, Pi, Setup, Trace, Watch, can_emulate, wait_until};

use crate::{DEVICES, GPIO_CLEAR, GPIO_SET, LOAD_ADDRESS, NO_CODE, UART_DATA, kernel_words};

/// The colour of what the board itself writes on the screen.
const PAPER: [u8; 3] = [0xe0; 3];

/// A board with its LED on a pin, which has just announced `step`. Idle time passes at once.
fn at_step(step: u32) -> (Pi, Debugger) {
    let setup = Setup::new().board(Board::Pi3APlus).counting_instructions();
    let (pi, mut debugger) = setup.switch_on_in_debugger();
    debugger.watch(&[Watch::Write(UART_DATA)]);
    debugger.run();
    while debugger.value_to_store() != u32::from(b'0') + step {
        debugger.run();
    }
    debugger.finish_access();
    (pi, debugger)
}

/// The loop in which the other cores are parked.
fn endless_loop() -> u64 {
    const WAIT_AND_GO_BACK: [u32; 2] = [0xd503_207f, 0x17ff_ffff];
    let index = kernel_words().windows(2).position(|pair| pair == WAIT_AND_GO_BACK);
    LOAD_ADDRESS + 4 * index.unwrap() as u64
}

/// For how many milliseconds the LED is next lit.
fn next_blink(debugger: &mut Debugger) -> u32 {
    const SYSTEM_TIMER: u64 = DEVICES + 0x3004;
    let [on, off] = [GPIO_SET, GPIO_CLEAR].map(|register| {
        debugger.watch(&[Watch::Write(register)]);
        debugger.run();
        debugger.read(SYSTEM_TIMER)
    });
    (off - on) / 1000
}

#[test]
fn a_hang_or_a_fault_names_its_step_on_the_line_the_screen_and_the_led() {
    let hang = (endless_loop(), "+++ Kernel fault: stuck for 30 seconds\nat pc 0x");
    let fault = (NO_CODE, "\nat pc 0x1000,");
    for (step, job, (place, complaint)) in [
        (1, "asking the firmware", hang),
        (2, "switching on the MMU", fault),
        (3, "setting the clock", hang),
        (4, "opening the screen", fault),
        (5, "starting the card", hang),
        (6, "reading the card", fault),
    ] {
        let (mut pi, mut debugger) = at_step(step);
        if step == 1 {
            // The first number comes even before the interrupt controller has been set up.
            debugger.watch(&[Watch::Write(DEVICES + 0xb8a0)]);
            debugger.run();
        }
        debugger.jump(place);
        let is_slow = |milliseconds| milliseconds > 200;
        let blinks: Vec<bool> =
            (0..13 + step).map(|_| is_slow(next_blink(&mut debugger))).collect();
        assert_eq!(blinks, [vec![false; 12], vec![true; step as usize], vec![false]].concat());

        let trail: String = (1..=step).map(|number| format!(" {number}")).collect();
        let report = pi.wait_for("The machine has stopped.");
        assert!(report.starts_with(&format!("Starting:{trail}\n+++ ")), "{report}");
        assert!(report.contains(complaint), "{report}");
        assert!(report.contains(&format!("Start-up got as far as step {step}, {job}")), "{report}");
        assert_eq!(pi.screen().positions_of(PAPER).len() > 20_000, step > 4);
    }
}

#[test]
fn a_core_that_locks_up_has_left_a_trail_which_a_good_start_wipes_off_the_screen() {
    const CARD_CONTROLLER: u64 = DEVICES + 0x30_0000;
    let card = Card::new();
    let (mut pi, mut debugger) = Setup::new().card(&card).switch_on_in_debugger();
    debugger.watch(&[Watch::Any(CARD_CONTROLLER, 0x40)]);
    debugger.run();
    assert_eq!(pi.wait_for("5"), "Starting: 1 2 3 4 ");
    assert!(pi.screen().positions_of(PAPER).len() > 500);

    debugger.release();
    assert_eq!(pi.wait_for("Scute"), " 6\n");
    pi.wait_for_screen_text("(stop 0)");
    assert_eq!(pi.screen().positions_of(PAPER).len(), 0);
}

#[test]
fn start_up_code_may_take_as_long_as_it_likes() {
    let card = Card::new();
    card.write("init.lsp", "(dotimes (i 100) (sleep 1000))");
    assert_eq!(Setup::new().card(&card).counting_instructions().boot().value("(+ 1 2)"), "3");
}

#[test]
fn the_power_light_of_a_pi_400_rests_lit() {
    const MAILBOX: u64 = 0xfe00_b8a0;
    const REVISION_OF_A_400: u32 = 0xc0_3130;
    const PIN_42: u64 = 1 << 10;
    if !can_emulate(Board::Pi4B) {
        return;
    }
    let card = Card::new();
    let (setup, trace) = Trace::of(Setup::new().board(Board::Pi4B).card(&card));
    let (mut pi, mut debugger) = setup.switch_on_in_debugger();
    // The first message to the firmware asks for the revision, which comes back in its sixth word.
    debugger.watch(&[Watch::Write(MAILBOX)]);
    debugger.run();
    let message = u64::from(debugger.value_to_store() & 0x3fff_fff0);
    debugger.finish_access();
    debugger.write(message + 20, REVISION_OF_A_400);
    debugger.release();
    pi.wait_for("on Raspberry Pi 400\n");

    let states = || {
        let is_lit = |write| match write {
            (0xfe20_0020, PIN_42) => Some(true),
            (0xfe20_002c, PIN_42) => Some(false),
            _ => None,
        };
        let mut states: Vec<bool> = trace.writes().into_iter().filter_map(is_lit).collect();
        states.dedup();
        states
    };
    wait_until("it had blinked three times", || states().len() == 7);
    assert!(states()[0]);
    pi.value("(makefolder \"new\")");
    assert!(states().len() > 7 && states().ends_with(&[false, true]));
}
