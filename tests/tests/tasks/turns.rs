//! Tasks take turns without being asked, and see what the others change.

use scute_tests::Pi;

#[test]
fn a_loop_that_calls_nothing_gives_way_and_sees_a_variable_change() {
    let mut pi = Pi::boot();
    pi.value("(fluid '(begun done))");
    for compiles in ["t", "nil"] {
        pi.value(&format!("(setq !*comp {compiles} begun nil done nil)"));
        pi.value("(de spin () (prog () (setq begun t) again (if done (return done)) (go again)))");
        // The prompt's loop must give way as well.
        pi.value("(setq task (spawn 'spin)) (while (not begun))");
        assert_eq!(pi.value("(taskstatus task)"), "running");
        assert_eq!(pi.value("(setq done 'seen) (await task)"), "seen");
    }
}

#[test]
fn a_running_task_sees_a_new_definition() {
    let mut pi = Pi::boot();
    pi.value("(fluid '(seen))");
    let loops = [
        "(de work (n) (while (neq n 0) (setq seen (small n))))",
        "(de work (n) (unless (zerop n) (setq seen (small n)) (work n)))",
    ];
    for work in loops {
        // The first call compiles it while there is one task, and so with `small` inside it.
        pi.value(&format!("(de small (n) (add1 n))\n{work}\n(work 0) (setq seen nil)"));
        pi.value("(spawn 'work 10) (while (neq seen 11))");
        pi.value("(de small (n) (sub1 n))");
        assert_eq!(pi.value("(while (eq seen 11)) seen"), "9");
        pi.value("(stoptasks)");
    }
}

#[test]
fn a_running_task_sees_a_new_definition_in_common_lisp() {
    let mut pi = Pi::boot();
    pi.value("(common!-lisp)\n(defvar *seen* nil) (defun small (n) (1+ n))");
    pi.value("(defun work (n) (loop until (zerop n) do (setf *seen* (small n)))) (work 0)");
    pi.value("(spawn #'work 10) (loop until *seen*)");
    pi.value("(defun small (n) (1- n))");
    assert_eq!(pi.value("(loop while (eql *seen* 11)) *seen*"), "9");
}

#[test]
fn the_list_of_tasks_says_what_each_is_doing() {
    let mut pi = Pi::boot();
    pi.value("(setq lock (mklock)) (de spin () (while t))");
    pi.value("(de hold () (withlock lock (sleep 1000000)))");
    pi.value("(de settle (task) (while (eq (taskstatus task) 'running)) task)");
    pi.value("(spawn 'await (spawn 'spin)) (settle (spawn 'hold)) (settle (spawn 'hold))");
    pi.value("(settle (spawn 'receive (mkqueue))) (settle (onpin 17 'both 'list))");
    let expected = [
        "1 spin: running",
        "2 await: waiting for a task",
        "3 hold: sleeping",
        "4 hold: waiting for a lock",
        "5 receive: waiting for a queue",
        "6 list: waiting for a pin",
    ];
    let expected = expected.map(|task| format!("#<task {task}>")).join(" ");
    assert_eq!(pi.value("(tasks)"), format!("({expected})"));
    assert_eq!(pi.value("lock"), "#<lock held by task 3 hold>");
}
