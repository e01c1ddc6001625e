//! `onpin`. QEMU has no edge detector, but the kernel notices the edges that it writes itself.

use scute_tests::{Pi, Setup, boards};

use crate::with_steady_clock;

const COUNTING: &str = "(fluid '(calls)) (setq calls 0) (de note () (setq calls (add1 calls)))
    (de pulses (pin count) (dotimes (i count) (digitalwrite pin t) (digitalwrite pin nil)))
    (de settle (task) (sleep 1) (while (eq (taskstatus task) 'running) (sleep 1)) calls)
    (digitalwrite 17 nil) (digitalwrite 27 nil)";

#[test]
fn the_edges_that_are_asked_for_are_served_on_every_board() {
    for board in boards() {
        let mut pi = Setup::new().board(board).boot();
        pi.value(COUNTING);
        for (edge, calls) in [("rising", "4"), ("falling", "3"), ("both", "7")] {
            pi.value(&format!(
                "(digitalwrite 17 nil) (setq calls 0 task (onpin 17 '{edge} 'note))"
            ));
            let counted = pi.value("(pulses 17 3) (pulses 27 5) (digitalwrite 17 t) (settle task)");
            assert_eq!(counted, calls, "{edge} on {board}");
            assert!(pi.error("(onpin 17 'both 'note)").contains("pin 17 has a task already"));
            pi.value("(kill task)");
        }
    }
}

#[test]
fn a_bouncing_button_counts_once() {
    let mut pi = with_steady_clock();
    pi.value(COUNTING);
    pi.value("(onpin 17 'rising 'note 20) (de bounce () (dotimes (i 9) (pulses 17 1) (sleep 5)))");
    assert_eq!(pi.value("(progn (bounce) (sleep 100) calls)"), "0");
    let press = "(progn (bounce) (digitalwrite 17 t) (sleep 19) (list calls (sleep 2) calls))";
    assert_eq!(pi.value(press), "(0 nil 1)");
}

#[test]
fn edges_wait_for_a_busy_task_and_a_loss_is_reported() {
    let mut pi = Pi::boot();
    pi.value(COUNTING);
    pi.value("(setq gate (mklock) task (onpin 17 'both (lambda () (withlock gate (note)))))");
    assert_eq!(pi.value("(withlock gate (pulses 17 8000)) (settle task)"), "16000");

    // The task is held in its first call, so the rest fill the board's queue.
    pi.value("(setq calls 0)");
    let output = pi.run(
        "(withlock gate (digitalwrite 17 t) (settle task) (digitalwrite 17 nil) (pulses 17 8200))
         (settle task)",
    );
    assert!(output.contains("Pins changed too fast: 17 or more edges were lost."), "{output}");
    assert_eq!(pi.value("calls"), "16385");
}

#[test]
fn two_pins_are_served_beside_a_busy_task() {
    let mut pi = Pi::boot();
    pi.value(COUNTING);
    pi.value("(setq seen (mkqueue)) (spawn (lambda () (while t)))");
    pi.value(
        "(setq one (onpin 17 'rising 'note) other (onpin 27 'rising (lambda () (send seen t))))",
    );
    pi.value("(dotimes (i 100) (pulses 17 2) (pulses 27 3)) (settle other)");
    assert_eq!(pi.value("(list (settle one) (queuelength seen))"), "(200 300)");
}

#[test]
fn a_task_that_waits_for_a_pin_can_be_broken_into() {
    let mut pi = Pi::boot();
    pi.value(COUNTING);
    pi.value("(setq task (onpin 17 'both 'note)) (settle task)");
    pi.send("(break task)\n");
    pi.wait_for("In task 1 note");
    pi.wait_for("1> ");
    pi.send("(pulses 17 2)\n(continue)\n");
    assert_eq!(pi.value("(settle task)"), "4");
}
