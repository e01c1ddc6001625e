//! What a program has let go of is freed, although the collector guesses at the stack.

use scute_tests::{Board, Pi, Setup};

fn live_bytes(pi: &mut Pi) -> u64 {
    pi.value("(cadr (gcstats))").parse().unwrap()
}

/// One stale pointer to an old cell would keep every cell that came after it.
#[test]
fn a_queue_of_one_item_takes_constant_space() {
    let step = "(rplacd tail (list i)) (setq tail (cdr tail) head (cdr head))";
    let programs = [
        format!("(setq head (list 0) tail head) (dotimes (i 4000000) {step})"),
        format!("(progn (setq head (list 0) tail head) (dotimes (i 4000000) {step}))"),
        format!("(let!* ((head (list 0)) (tail head)) (dotimes (i 4000000) {step}))"),
        format!(
            "(de turn (i) {step} (set 'last i))
             (de run () (let!* ((head (list 0)) (tail head)) (dotimes (i 4000000) (turn i))))
             (run)"
        ),
        "(de follow (cell n) (unless (zerop n) (follow (cdr (rplacd cell (list n))) (sub1 n))))
         (follow (list 0) 4000000)"
            .into(),
    ];
    let mut pi = Setup::new().with_little_ram().boot();
    for switch in ["t", "nil"] {
        for program in &programs {
            pi.value(&format!("(restart!-csl nil) (setq !*comp {switch}) {program}"));
            assert!(live_bytes(&mut pi) < 1 << 20, "{program} with !*comp {switch}");
        }
    }
}

#[test]
fn no_integer_keeps_a_dropped_list_alive() {
    let mut pi = Setup::new().board(Board::Pi3APlus).boot();
    pi.value(
        "(de count_up (n) (if (greaterp n 70000000) (reclaim) (logand n (count_up (plus n 10000)))))
         (setq junk nil)
         (dotimes (i 8000000) (setq junk (cons i junk)))
         (setq junk nil)
         (count_up 0)",
    );
    assert!(live_bytes(&mut pi) < 1 << 20);
    pi.value("(setq head (list 0) tail head)");
    pi.value(
        "(dotimes (i 30000000) (rplacd tail (list i)) (setq tail (cdr tail) head (cdr head)))",
    );
    assert!(live_bytes(&mut pi) < 1 << 20);
}
