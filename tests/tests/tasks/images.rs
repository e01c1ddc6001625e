//! Images of a world in which tasks are running.

use scute_tests::{Card, Setup};

#[test]
fn tasks_come_back_finished_locks_free_and_queues_full() {
    let card = Card::new();
    let setup = Setup::new().card(&card);
    let mut pi = setup.clone().boot();
    pi.value(
        "(setq full (mkqueue) empty (mkqueue) lock (mklock)) (send full 'a) (send full 'b)
         (de hold () (withlock lock (unwind!-protect (receive empty) (print (times 6 7)))))
         (setq holder (spawn 'hold) done (spawn 'plus 1 2) timer (settimer 50 'list))
         (onpin 17 'both 'list) (await done) (while (eq (taskstatus holder) 'running))",
    );
    assert_eq!(pi.value("(preserve) (list (length (tasks)) (taskstatus holder))"), "(3 waiting)");
    assert!(pi.reply("(restart!-csl t)").contains("42\n"), "a restart runs the cleanups");

    let state = "(list (tasks) (taskstatus holder) (taskstatus timer) (await done) lock)";
    let uses = "(send full 'c) (send empty 'd) (kill (onpin 17 'both 'list))
        (withlock lock (mapcar (list full full full empty) (lambda (q) (await (spawn 'receive q)))))";
    let check = |mut pi: scute_tests::Pi| {
        assert_eq!(pi.value(state), "(nil finished finished 3 #<lock>)");
        assert_eq!(pi.value(uses), "(a b c d)");
    };
    check(pi);
    check(setup.boot());
    card.check();
}
