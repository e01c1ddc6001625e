//! What the debugger says when the compiler has had a free hand.

use scute_tests::Pi;

use crate::ADVICE;

#[test]
fn a_lost_argument_names_the_command_that_keeps_it() {
    let mut pi = Pi::boot();
    pi.value("(de depth (n) (if (zerop n) (car n) (add1 (depth (sub1 n)))))");
    pi.error("(depth 3)");
    let backtrace = pi.reply("(backtrace)");
    assert!(backtrace.contains("(depth ?)"), "{backtrace}");
    let command = backtrace.split_once("Hint: ").unwrap().1.split_inclusive(')').next().unwrap();
    pi.value(command);
    pi.error("(depth 3)");
    let backtrace = pi.reply("(backtrace)");
    assert!(backtrace.contains("(depth 3)") && !backtrace.contains('?'), "{backtrace}");
}

/// Once there is a second task, a loop binds its variables, while its caller may still hide its own.
#[test]
fn a_handler_sees_the_innermost_variable_of_a_name() {
    let mut pi = Pi::boot();
    pi.value(
        "(spawn 'sleep 100000) (de same (y) y)
         (de inner (x) (prog () again (if (zerop (same x)) (go again)) (return (car x))))
         (de outer (x) (list (inner (add1 x)) x))
         (common!-lisp) (defun peek (condition) (throw 'seen (symbol-value '|x|)))",
    );
    assert_eq!(pi.value("(catch 'seen (handler-bind ((error #'peek)) (funcall '|outer| 1)))"), "2");
}

#[test]
fn a_variable_that_cannot_be_set_says_so() {
    let session = "
> (caller 1)
Break
*0: (pause)
ADVICE
1> (frame 1)
*1: (caller 1)
Value: 1
1> (setq n 5)
n is unchanged, since compiled code relies on it
Hint: (keepvariables 'caller) makes caller keep its variables, from its next call
Value: 5
1> (continue)
Value: 2
> (progn (keepvariables 'caller) (caller 1))
Break
*0: (pause)
ADVICE
1> (progn (frame 1) nil)
*1: (caller 1)
Value: nil
1> (setq n 5)
Value: 5
1> (continue)
Value: 6
";
    let mut pi = Pi::boot();
    pi.value("(setq !*localscope t) (de pause () (break) nil) (de caller (n) (pause) (add1 n))");
    pi.converse(&session.replace("ADVICE", ADVICE));
}
