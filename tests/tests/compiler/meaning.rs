//! What only compiled code could get wrong: its short cuts must end when their reasons do.

use std::{thread, time::Duration};

use scute_tests::Pi;

fn is_closed(pi: &mut Pi, name: &str) -> bool {
    pi.run(&format!("(disassemble '{name})")).contains("is closed")
}

#[test]
fn redefining_anything_that_was_inlined_takes_effect() {
    let mut pi = Pi::boot();
    pi.value(
        "(de inner (l) (add1 (cadr l))) (de middle (l) (inner l)) (de outer (l) (list (middle l)))",
    );
    assert_eq!(pi.value("(outer '(1 2))"), "(3)");
    assert!(is_closed(&mut pi, "outer"));
    assert_eq!(pi.value("(de add1 (n) (times 10 n)) (outer '(1 2))"), "(20)");
    assert_eq!(pi.value("(de cadr (l) 7) (outer '(1 2))"), "(70)");
    assert_eq!(pi.value("(dm inner (form) ''macro) (outer '(1 2))"), "(macro)");
    assert!(
        pi.run("(trace '(middle)) (outer 5)").contains("Calling: middle\nArg1: 5\nmiddle = macro")
    );
    assert_eq!(
        pi.error("(untrace '(middle)) (remd 'middle) (outer 5)"),
        "undefined function: middle"
    );
}

#[test]
fn a_variable_leaves_its_register_when_a_callee_comes_to_need_it() {
    let mut pi = Pi::boot();
    assert_eq!(pi.value("(de callee () 0) (de caller (x) (callee) x) (caller 1)"), "1");
    assert_eq!(pi.value("(de callee () (setq x 2)) (caller 1)"), "2");
    assert!(is_closed(&mut pi, "caller"));
    assert_eq!(pi.value("(de callee () (set 'x 3)) (list (caller 1) (boundp 'x))"), "(3 nil)");
    assert!(!is_closed(&mut pi, "caller"));
    assert_eq!(pi.value("(de callee () 0) (caller 1)"), "1");
    assert!(is_closed(&mut pi, "caller"));
}

#[test]
fn a_callees_macro_does_not_run_before_the_callee_does() {
    let mut pi = Pi::boot();
    pi.value("(setq runs 0) (dm counted (form) (setq runs (add1 runs)) 5) (de rare () (counted))");
    assert_eq!(pi.value("(de choose (x) (and x (rare))) (list (choose nil) runs)"), "(nil 0)");
    assert_eq!(pi.value("(list (choose t) (choose t) runs)"), "(5 5 1)");
    assert!(is_closed(&mut pi, "choose"));
}

#[test]
fn tail_calls_between_compiled_and_evaluated_code_take_no_space() {
    let mut pi = Pi::boot();
    pi.value("(setq !*comp nil) (de ping (n a) (if (zerop n) (list a b) (pong (sub1 n) n)))");
    pi.value("(de pong (n b) (apply 'ping (list n b))) (compile '(ping))");
    assert_eq!(pi.value("(list (ping 1500000 0) (boundp 'a) (boundp 'b))"), "((1 1) nil nil)");
}

#[test]
fn control_c_stops_every_kind_of_loop() {
    let mut pi = Pi::boot();
    pi.value("(de spin () (spin)) (de tick (n) (tock n)) (de tock (n) (funcall next n)) (setq next 'tick)");
    pi.value("(de wide (n) (if (zerop n) 0 (plus (wide (sub1 n)) (wide (sub1 n))))) (setq ring (list 1))");
    pi.value("(setq x 'outer) (null (rplacd ring ring))");
    for endless in [
        "(while t)",
        "(spin)",
        "(tick 1)",
        "(wide 90)",
        "(length ring)",
        "(let ((y 0.5)) (while t (setq y (times y 1.0))))",
    ] {
        pi.send(format!("(let ((x 1)) (printc (add1 41)) (eval 'x) {endless})\n"));
        pi.wait_for("42\n");
        thread::sleep(Duration::from_millis(200));
        pi.send([3]);
        pi.wait_for("+++ Error: interrupted");
        pi.wait_for_prompt();
        assert_eq!(pi.value("x"), "outer", "{endless}");
    }
}

#[test]
fn holding_control_c_stops_cleanups_that_start_the_work_again() {
    let mut pi = Pi::boot();
    let again = "(de again () (printc (add1 41)) (unwind!-protect (while t) (again))) (again)";
    let swallowed =
        "(while t (catch 'on (printc (add1 41)) (unwind!-protect (while t) (throw 'on))))";
    for (switch, endless) in ["nil", "t"].into_iter().flat_map(|it| [(it, again), (it, swallowed)])
    {
        pi.send(format!("(setq !*comp {switch}) {endless}\n"));
        // How soon each arrives depends on the host, so it may take more than three.
        let mut line = String::new();
        while !line.contains("+++ Error: interrupted") {
            line = pi.wait_for("\n");
            if line == "42" {
                thread::sleep(Duration::from_millis(100));
                pi.send([3]);
            }
        }
        assert_eq!(pi.value("(add1 1)"), "2");
    }
}

#[test]
fn a_backtrace_shows_inlined_calls_and_the_arguments_that_are_left() {
    let mut pi = Pi::boot();
    pi.value("(de head (l) (car l)) (de both (a b) (cons (head a) b)) (de lost (n) (list (both (add1 n) 'b)))");
    let output = pi.run("(lost 4) (backtrace)");
    assert!(
        output.contains(
            "Calling: (car 5)\nCalling: (head 5)\nCalling: (both 5 b)\nCalling: (lost ?)\n"
        ),
        "{output}"
    );
}

#[test]
fn a_shift_by_a_negative_count_keeps_its_value_and_its_name() {
    let mut pi = Pi::boot();
    pi.value("(common!-lisp) (defun quarter (n) (ash n -2))");
    let quarters = pi.value("(mapcar #'quarter (list 9 -9 (expt 2 63) (expt 2 70)))");
    assert_eq!(quarters, format!("(2 -3 {} {})", 1u128 << 61, 1u128 << 68));
    let error = pi.error("(quarter nil)");
    assert!(error.contains("ASH: expected an integer"), "{error}");
}

#[test]
fn a_function_that_is_passed_along_stays_known() {
    let mut pi = Pi::boot();
    pi.value("(de each (fn l) (and l (cons (funcall fn (car l)) (each fn (cdr l))))) (de step (n) (add1 n))");
    pi.value("(de both (n) (each 'step (each (lambda (x) (times x n)) '(1 2 3 4))))");
    assert_eq!(pi.value("(both 10)"), "(11 21 31 41)");
    assert!(is_closed(&mut pi, "both") && !is_closed(&mut pi, "each"));
    assert_eq!(pi.value("(de step (n) (length l)) (both 10)"), "(4 3 2 1)");
}

#[test]
fn a_value_that_is_never_read_does_not_take_the_place_of_one_that_is() {
    let mut pi = Pi::boot();
    pi.value(
        "(common!-lisp)
         (defvar *free* 1)
         (defun other (x) (eval x))
         (defun unread (j) (setq j *free*) (other (other 3)))",
    );
    assert_eq!(pi.value("(unread 50)"), "3");
}

#[test]
#[ignore = "takes half a minute"]
fn a_loop_that_only_piles_up_data_fills_the_heap() {
    let mut pi = scute_tests::Setup::new().board(scute_tests::Board::Pi3APlus).boot();
    pi.value("(de hoard (l) (hoard (list l l l l l l l l)))");
    for form in ["(let ((l nil)) (while t (setq l (list l 1 2 3 4 5 6 7))))", "(hoard nil)"] {
        assert!(pi.error(form).contains("the heap is full"), "{form}");
    }
}
