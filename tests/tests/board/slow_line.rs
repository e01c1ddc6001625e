//! The kernel on a serial line that has stalled. QEMU's never does, so a debugger tells the kernel
//! that the UART is full. `boards/hal/tests/outbox.rs` has the finer points, at the real speed.

use std::time::Duration;

use scute_tests::{Card, Debugger, Ending, Pi, Setup, Watch, text_on};

use crate::{DEVICES, GPIO_CLEAR, GPIO_SET, NO_CODE, UART_DATA, UART_FLAGS};

const INTERRUPTS_ENABLED: u64 = UART_DATA + 0x38;
const CLEAR_INTERRUPTS: u64 = UART_DATA + 0x44;
/// This bit is "full" among the flags, and "wants more" among the interrupts.
const TRANSMIT: u32 = 1 << 5;
const DISABLE_ALL_INTERRUPTS: u64 = DEVICES + 0xb21c;
const NOTICE: &str = "[Some output was not sent.";
const ROWS: usize = 60;

/// A pin marks the start of the flood, and another write to it the end.
fn program(ending: &str) -> String {
    format!(
        "(linelength 10000) (setq row \"{}\")
         (progn (princ row) (princ row) (terpri) (digitalwrite 17 t)
           (dotimes (i {ROWS}) (princ i) (princ row) (terpri))
           (princ 'finished) (terpri) (sleep 200) (digitalwrite 17 nil) {ending})",
        "-".repeat(1000),
    )
}

fn rows_from(first: usize) -> String {
    (first..ROWS).map(|number| format!("{number}{}\n", "-".repeat(1000))).collect()
}

struct Stalled {
    pi: Pi,
    debugger: Debugger,
    _card: Card,
}

impl Stalled {
    fn start(setup: Setup, ending: &str, prepare: fn(&mut Pi, &mut Debugger)) -> Self {
        let card = Card::new();
        card.write("init.lsp", program(ending));
        let (mut pi, mut debugger) = setup.card(&card).switch_on_in_debugger();
        prepare(&mut pi, &mut debugger);
        debugger.watch(&[Watch::Write(GPIO_SET)]);
        debugger.run();
        debugger.write(CLEAR_INTERRUPTS, TRANSMIT);
        debugger.watch(&[Watch::Read(UART_FLAGS), Watch::Write(GPIO_CLEAR)]);
        Self { pi, debugger, _card: card }
    }

    /// Keeps the UART full until some other watch is met, or the kernel has been quiet for a time.
    fn hold(&mut self, patience: Duration) -> Option<Watch> {
        loop {
            match self.debugger.run_for(patience) {
                Some(Watch::Read(UART_FLAGS)) => {
                    let flags = self.debugger.read(UART_FLAGS);
                    self.debugger.answer_load(flags | TRANSMIT);
                }
                other => return other,
            }
        }
    }

    /// With nobody on the line, at the end of the flood.
    fn unheard(ending: &str) -> Self {
        let mut stalled = Self::start(Setup::new(), ending, |_, _| ());
        assert_eq!(stalled.hold(Duration::from_secs(60)), Some(Watch::Write(GPIO_CLEAR)));
        stalled
    }

    /// The UART has room again, and interrupts to say so, as QEMU's does when it sends a byte.
    fn move_on(mut self) -> Pi {
        self.debugger.write(UART_DATA, b'\r'.into());
        self.debugger.release();
        self.pi
    }
}

#[track_caller]
fn assert_the_last_rows_follow_a_notice(pi: &mut Pi) {
    pi.wait_for(NOTICE);
    assert!(pi.wait_for("finished\n").ends_with(&rows_from(ROWS - 15)));
}

#[test]
fn the_screen_goes_on_without_the_line_which_catches_up_by_interrupt() {
    let mut stalled = Stalled::unheard("(sleep 1000000)");
    assert!(text_on(&stalled.pi.screen()).contains("finished"));
    assert!(!stalled.pi.output.text().contains("finished"));
    assert_the_last_rows_follow_a_notice(&mut stalled.move_on());
}

#[test]
fn stopping_sends_all_that_was_waiting() {
    let mut stalled = Stalled::unheard("(stop 7)");
    stalled.debugger.watch(&[Watch::Read(UART_FLAGS), Watch::Write(DISABLE_ALL_INTERRUPTS)]);
    assert!(stalled.hold(Duration::from_secs(60)).is_some());
    let Stalled { mut pi, debugger, _card } = stalled;
    debugger.release();
    assert_the_last_rows_follow_a_notice(&mut pi);
    pi.wait_for("Stopped with status 7\n");
    assert_eq!(pi.wait_for_ending(), Ending::Halted);
}

#[test]
fn a_fault_is_reported_after_all_that_was_waiting() {
    let Stalled { mut pi, mut debugger, _card } = Stalled::unheard("");
    debugger.jump(NO_CODE);
    debugger.release();
    assert_the_last_rows_follow_a_notice(&mut pi);
    pi.wait_for("+++ Kernel fault: cannot run code");
}

#[test]
fn a_key_a_cable_or_the_lack_of_a_screen_makes_the_kernel_wait() {
    let no_screen = Setup::new().options(&["-global", "bcm2835-fb.vcram-size=0x200000"]);
    let press_key: fn(&mut Pi, &mut Debugger) = |pi, debugger| {
        pi.send(" ");
        debugger.watch(&[Watch::Read(UART_DATA)]);
        debugger.run();
    };
    // In QEMU this sets the level of a pin, whatever its job.
    let plug_in: fn(&mut Pi, &mut Debugger) = |_, debugger| debugger.write(GPIO_SET, 1 << 15);

    for (setup, prepare) in
        [(Setup::new(), press_key), (Setup::new(), plug_in), (no_screen, |_, _| ())]
    {
        let mut stalled = Stalled::start(setup, "", prepare);
        while stalled.debugger.read(INTERRUPTS_ENABLED) & TRANSMIT == 0 {
            assert_eq!(stalled.hold(Duration::from_millis(500)), None, "it did not wait");
        }
        assert!(stalled.move_on().wait_for("finished\n").ends_with(&rows_from(0)));
    }
}
