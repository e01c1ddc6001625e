//! `kill`, `stoptasks` and Ctrl-C.

use scute_tests::Pi;

use crate::{CONTROL_C, with_steady_clock};

/// `start` returns once the task is inside its `unwind-protect`, and holds the lock.
const GUARDED: &str = "(fluid '(cleaned)) (setq lock (mklock) begun (mkqueue) cleaned nil)
    (de guarded (work cleanup)
      (withlock lock
        (unwind!-protect (progn (send begun t) (eval work))
          (setq cleaned (cons work cleaned))
          (eval cleanup))))
    (de start (work cleanup) (prog1 (spawn 'guarded work cleanup) (receive begun)))";

fn interrupt(pi: &mut Pi) -> String {
    pi.send(CONTROL_C);
    pi.wait_for("+++ Error: interrupted by Ctrl-C")
}

#[test]
fn kill_runs_cleanups_and_frees_locks_whatever_the_task_is_doing() {
    let mut pi = with_steady_clock();
    pi.value(GUARDED);
    for work in [
        "(while t)",
        "(sleep 1.0e12)",
        "(receive (mkqueue))",
        "(while t (errorset (quote (receive (mkqueue))) nil nil))",
    ] {
        // In one form, because idle time passes at once.
        let kill = format!("(progn (setq task (start '{work} nil)) (sleep 1) (kill task))");
        assert_eq!(pi.value(&kill), "t");
        let state = format!("(list (equal (car cleaned) '{work}) (taskstatus task) lock)");
        assert_eq!(pi.value(&state), "(t killed #<lock>)");
    }
    assert_eq!(pi.value("(list (kill task) (await task) (length cleaned))"), "(t nil 4)");
}

#[test]
fn no_handler_of_common_lisp_can_refuse_a_kill() {
    let mut pi = with_steady_clock();
    pi.value("(common!-lisp)\n(defvar *cleaned* nil)");
    pi.value(
        "(defun stubborn ()
           (unwind-protect (loop (handler-case (receive (mkqueue)) (condition () nil)))
             (setf *cleaned* t)))",
    );
    let kill = "(let ((task (spawn #'stubborn))) (sleep 0.1) (list (kill task) *cleaned*))";
    assert_eq!(pi.value(kill), "(T T)");
}

#[test]
fn a_cleanup_that_never_ends_is_cut_short() {
    let mut pi = with_steady_clock();
    pi.value(GUARDED);
    let endless = "(start '(while t) '(while t (sleep 100)))";
    let twice = format!("(let ((task {endless})) (list (kill task) (kill task) lock))");
    assert_eq!(pi.value(&twice), "(nil t #<lock>)");
    assert_eq!(pi.value(&format!("{endless} (stoptasks) (list (tasks) lock)")), "(nil #<lock>)");
}

#[test]
fn stoptasks_ends_a_task_that_starts_itself_again() {
    let mut pi = with_steady_clock();
    pi.value("(de phoenix () (unwind!-protect (receive (mkqueue)) (spawn 'phoenix)))");
    pi.value("(let ((task (spawn 'phoenix))) (sleep 50) (kill task) (sleep 50))");
    assert_eq!(pi.value("(length (tasks))"), "1");
    assert_eq!(pi.value("(stoptasks) (tasks)"), "nil");
}

#[test]
fn control_c_goes_to_the_prompts_work() {
    let mut pi = Pi::boot();
    pi.value(GUARDED);
    pi.value("(setq task (start '(while t) nil))");
    for work in ["(while t)", "(await task)", "(withlock lock 1)", "(receive (mkqueue))"] {
        pi.send(format!("(progn (print (times 6 7)) {work})\n"));
        pi.wait_for("42\n");
        interrupt(&mut pi);
        assert_eq!(pi.value("(list (taskstatus task) cleaned)"), "(running nil)");
    }
}

#[test]
fn a_third_control_c_stops_every_task_and_a_fourth_their_cleanups() {
    // The busy task keeps the clock slow, so the presses are in quick succession.
    let mut pi = with_steady_clock();
    pi.value(GUARDED);
    pi.value("(spawn 'receive (mkqueue))");
    pi.value("(start '(while t) '(progn (print (times 6 7)) (while t)))");
    (0..2).for_each(|_| _ = interrupt(&mut pi));
    pi.send(CONTROL_C);
    pi.wait_for("Stopping every task.");
    pi.wait_for("42\n");
    pi.send(CONTROL_C);
    pi.wait_for("Stopping every task.");
    pi.wait_for("+++ Error: interrupted by Ctrl-C");
    // That may have been the third's report, with the fourth's to come.
    pi.run("nil");
    assert_eq!(pi.value("(mapc (tasks) 'await) (list (tasks) lock)"), "(nil #<lock>)");
}
