//! `settimer`.

use crate::with_steady_clock;

/// The milliseconds after its start at which a timer of 10 ms makes each call, which does `work`.
const TICKS: &str = "(de ticks (count work)
    (let!* ((seen (mkqueue)) (calls 0) (result nil) (began (microseconds))
            (timer (settimer 10 (lambda () (send seen (microseconds))
                                           (apply work (list (setq calls (add1 calls))))))))
      (dotimes (i count)
        (setq result (cons (quotient (difference (receive seen) began) 1000) result)))
      (kill timer)
      (reverse result)))";

#[test]
fn a_timer_does_not_drift() {
    let mut pi = with_steady_clock();
    pi.value(&format!("{TICKS} (de slow (call) (sleep 7)) (ticks 1 'slow)"));
    let expected: Vec<String> = (1..=500).map(|call| (call * 10).to_string()).collect();
    assert_eq!(pi.value("(ticks 500 'slow)"), format!("({})", expected.join(" ")));
}

#[test]
fn a_late_timer_catches_up_unless_it_is_a_second_behind() {
    let mut pi = with_steady_clock();
    pi.value(&format!("{TICKS} (de stall (call) (when (eq call 1) (sleep delay)))"));
    pi.value("(setq delay 0) (ticks 2 'stall)");
    assert_eq!(pi.value("(setq delay 25) (ticks 5 'stall)"), "(10 35 35 40 50)");
    assert_eq!(pi.value("(setq delay 2005) (ticks 4 'stall)"), "(10 2015 2020 2030)");
}

#[test]
fn a_timer_that_can_never_keep_up_leaves_time_for_the_others() {
    let mut pi = with_steady_clock();
    pi.value("(setq timer (settimer 0.001 (lambda () (dotimes (i 10000)))))");
    assert_eq!(pi.value("(await (spawn 'plus 1 2))"), "3");
    assert_eq!(pi.value("(kill timer)"), "t");
}

#[test]
fn a_quick_timer_keeps_up_beside_busy_tasks_which_share_the_rest() {
    let mut pi = with_steady_clock();
    pi.value(
        "(fluid '(calls)) (setq calls 0 counts (list (list 0) (list 0)))
         (de count_in (cell) (while t (rplaca cell (add1 (car cell)))))
         (de tick () (dotimes (i 50000)) (setq calls (add1 calls)))
         (de race ()
           (mapc counts (lambda (cell) (spawn 'count_in cell)))
           (settimer 1 'tick)
           (sleep 100.9)
           (prog1 calls (stoptasks)))",
    );
    assert_eq!(pi.value("(race)"), "100");
    let ratio: f64 = pi.value("(quotient (float (caar counts)) (caadr counts))").parse().unwrap();
    assert!((0.6..1.6).contains(&ratio), "{ratio}");
}
