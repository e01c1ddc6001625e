//! What a program has let go of is freed, although the collector guesses at the stack.

use scute_tests::{Board, Pi, Setup};

/// More than definitions and their code take, and less than any of the lists here.
const SLACK: u64 = 500_000;
/// The last turn collects, since only a full collection tells old garbage from what is kept.
const QUEUE_STEP: &str =
    "(rplacd tail (list i)) (setq tail (cdr tail) head (cdr head)) (when (eq i 299999) (reclaim))";

/// The bytes that survived the last collection.
fn live_bytes(pi: &mut Pi) -> u64 {
    pi.value("(cadr (gcstats))").parse().unwrap()
}

#[track_caller]
fn assert_keeps_nothing(pi: &mut Pi, program: &str) {
    let collections = pi.value("(reclaim) (car (gcstats))");
    let before = live_bytes(pi);
    pi.value(program);
    assert_ne!(pi.value("(car (gcstats))"), collections, "it never collected: {program}");
    let after = live_bytes(pi);
    assert!(after < before + SLACK, "from {before} bytes to {after}: {program}");
}

/// One stale pointer to an old cell would keep every cell that came after it.
#[test]
fn a_queue_of_one_item_takes_constant_space() {
    // The cells of so many turns take more room than the ballast leaves.
    let turns = "dotimes (i 300000)";
    let programs = [
        format!("(setq head (list 0) tail head) ({turns} {QUEUE_STEP})"),
        format!("(progn (setq head (list 0) tail head) ({turns} {QUEUE_STEP}))"),
        format!("(let!* ((head (list 0)) (tail head)) ({turns} {QUEUE_STEP}))"),
        format!(
            "(de turn (i) {QUEUE_STEP} (set 'last i))
             (de run () (let!* ((head (list 0)) (tail head)) ({turns} (turn i))))
             (run)"
        ),
        "(de follow (cell n)
           (if (zerop n) (reclaim) (follow (cdr (rplacd cell (list n))) (sub1 n))))
         (follow (list 0) 300000)"
            .into(),
    ];
    let mut pi = Setup::new().with_little_ram().boot();
    pi.value("(null (setq ballast (mkbytes (difference (caddr (gcstats)) 4500000))))");
    for switch in ["t", "nil"] {
        pi.value(&format!("(setq !*comp {switch})"));
        programs.iter().for_each(|program| assert_keeps_nothing(&mut pi, program));
    }
}

/// Its counter, and the kernel's counts of bytes, pass through every physical address of the heap.
#[test]
#[ignore = "takes most of a minute"]
fn a_long_run_of_the_queue_takes_constant_space_on_the_smallest_board() {
    let mut pi = Setup::new().board(Board::Pi3APlus).boot();
    let step = QUEUE_STEP.replace("299999", "29999999");
    let watch = "(when (zerop (logand i 65535)) (setq most (max most (cadr (gcstats)))))";
    let program =
        format!("(setq head (list 0) tail head most 0) (dotimes (i 30000000) {watch} {step})");
    assert_keeps_nothing(&mut pi, &program);
    let most: u64 = pi.value("most").parse().unwrap();
    assert!(most < 40 << 20, "{most} bytes were in use, of the 480 MB that it made");
}

const MAKE_JUNK: &str = "(setq junk nil) (dotimes (i 100000) (setq junk (cons i junk)))";

/// The stack holds integers that, taken as addresses, are 80 KB apart all through RAM.
#[test]
fn no_integer_keeps_a_dropped_list_alive() {
    let mut pi = Setup::new().board(Board::Pi3APlus).boot();
    pi.value(
        "(de count_up (n) (if (greaterp n 70000000) (reclaim) (logand n (count_up (plus n 10000)))))",
    );
    assert_keeps_nothing(&mut pi, &format!("{MAKE_JUNK} (setq junk nil) (count_up 0)"));
}

/// `carry` leaves the list's address all down the stack, where the frames of `dive` have gaps.
#[test]
fn no_call_that_has_returned_keeps_a_dropped_list_alive() {
    let mut pi = Pi::boot();
    for switch in ["t", "nil"] {
        pi.value(&format!(
            "(setq !*comp {switch})
             (de carry (l n) (if (zerop n) 0 (plus (carry l (sub1 n)) (car l))))
             (de dive (n) (if (zerop n) (reclaim) (plus 0 (dive (sub1 n)))))"
        ));
        for program in [
            "(carry junk 5000) (setq junk nil) (dive 1000)",
            "(progn (carry junk 5000) (setq junk nil) (dive 1000))",
        ] {
            assert_keeps_nothing(&mut pi, &format!("{MAKE_JUNK} {program}"));
        }
    }
}
