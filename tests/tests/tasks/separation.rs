//! What each task has to itself, and how little its failure harms the others.

use scute_tests::{Card, Pi, Setup};

#[test]
fn each_task_has_its_own_bindings() {
    let mut pi = Pi::boot();
    pi.value("(fluid '(depth)) (setq depth 'global) (de peek () depth)");
    assert_eq!(pi.value("(let ((depth 'mine)) (await (spawn 'peek)))"), "global");
    pi.value("(de count_from (depth) (dotimes (i 50) (yield) (setq depth (add1 (peek)))) depth)");
    let both = "(mapcar (list (spawn 'count_from 100) (spawn 'count_from 200)) 'await)";
    assert_eq!(pi.value(both), "(150 250)");
    assert_eq!(pi.value("depth"), "global");
}

#[test]
fn each_task_has_its_own_handlers_and_exits() {
    let mut pi = Pi::boot();
    let error = pi.error("(catch 'out (await (spawn 'throw 'out 1)))");
    assert_eq!(error, "throw: no catch has the tag out");
    assert!(pi.error("(errorset '(await (spawn 'car 1)) nil nil)").starts_with("car: "));

    pi.value("(common!-lisp)");
    let outside = "(handler-case (await (spawn #'error \"mine\")) (error () :caught))";
    assert!(pi.reply(outside).ends_with("Value: NIL\n"));
    pi.value("(defun try (n) (handler-case (progn (yield) (error \"~D\" n))\n(error (e) (yield) (princ-to-string e))))");
    let both = "(mapcar #'await (list (spawn #'try 1) (spawn #'try 2)))";
    assert_eq!(pi.value(both), r#"("1" "2")"#);
    let text = "(with-output-to-string (*standard-output*) (princ 1) (await (spawn #'princ 2)))";
    assert_eq!(pi.value(text), r#""1""#);
}

#[test]
fn tasks_write_their_own_files_at_once() {
    let card = Card::new();
    let mut pi = Setup::new().card(&card).boot();
    pi.value(
        "(de write_rows (name first)
           (let ((file (open name 'output)))
             (wrs file)
             (dotimes (i 300) (print (plus first i)) (when (zerop (remainder i 100)) (flush file)))
             (close file)))
         (switchstress 7)
         (mapc (list (spawn 'write_rows \"a\" 0) (spawn 'write_rows \"b\" 1000)) 'await)",
    );
    drop(pi);
    for (name, first) in [("a", 0), ("b", 1000)] {
        let rows: String = (first..first + 300).map(|row| format!("{row}\n")).collect();
        assert_eq!(card.read_text(name), rows);
    }
    card.check();
}

#[test]
fn a_failure_is_reported_and_ends_only_its_task() {
    let mut pi = Setup::new().with_little_ram().boot();
    pi.value("(setq queue (mkqueue) bystander (spawn 'receive queue) lock (mklock))");
    pi.value("(de wrong () (car 1)) (de deep () (add1 (deep)))");
    pi.value("(de greedy () (let ((all nil)) (while t (setq all (cons (mkvect 100000) all)))))");
    pi.value("(de locked (work) (withlock lock (apply work nil)))");
    let failures = [
        ("wrong", "car: expected a pair, but got 1"),
        ("deep", "stack overflow"),
        ("greedy", "out of memory: the heap is full"),
    ];
    for (number, (work, message)) in (2..).zip(failures) {
        let reply = pi.reply(&format!("(await (setq task (spawn 'locked '{work})))"));
        assert!(reply.starts_with(&format!("+++ Error: {message}\n")), "{reply}");
        assert!(reply.ends_with(&format!("That ended task {number} locked.\nValue: nil\n")));
        assert_eq!(pi.value("(list (taskstatus task) lock)"), "(failed #<lock>)");
    }
    assert_eq!(pi.value("(send queue 'well) (await bystander)"), "well");
}

#[test]
fn misuse_is_a_clear_error() {
    let mut pi = Pi::boot();
    for (form, message) in [
        ("(spawn 'missing)", "undefined function: missing"),
        ("(spawn 3)", "spawn: expected a function, but got 3"),
        ("(await (spawn 'car))", "car takes 1 argument, but got 0"),
        ("(await 3)", "await: expected a task, but got 3"),
        ("(await (thistask))", "await: a task cannot wait for itself"),
        ("(kill (mkqueue))", "kill: expected a task, but got #<queue of 0>"),
        ("(kill (thistask))", "kill: the prompt's task cannot be killed"),
        ("(send (mklock) 1)", "send: expected a queue, but got #<lock>"),
        ("(receive (mkqueue) 'soon)", "receive: expected a number, but got soon"),
        ("(withlock 3 4)", "expected a lock, but got 3"),
        ("(settimer 0 'list)", "settimer: expected 0.001 milliseconds or more, but got 0"),
        ("(onpin 14 'both 'list)", "onpin: pin 14 carries the serial console"),
        ("(onpin 17 'up 'list)", "onpin: expected rising, falling or both, but got up"),
        ("(onpin 17 'both 'list -1)", "onpin: expected from 0 to 10000 milliseconds, but got -1"),
        ("(await (spawn 'restart!-csl nil))", "restart-csl: only the prompt's task can restart"),
    ] {
        assert_eq!(pi.error(form), message);
    }
    assert_eq!(pi.value("(tasks)"), "nil");
}
