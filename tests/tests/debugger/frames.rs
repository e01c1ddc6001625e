//! Opening the debugger, using its frames, and each way of leaving it.

use crate::{card, check, in_both_ways};

#[test]
fn each_frame_has_its_own_variables() {
    check(
        r#"(load "marks.lsp") (setq !*break t)"#,
        "
> (mean '(1 2 x))
+++ Error: plus: expected a number, but got x
In marks.lsp, line 4
*0: (total (x)) in marks.lsp, line 4
ADVICE
1> (frame 1)
*1: (total (2 x)) in marks.lsp, line 5
Value: 1
1> marks
Value: (2 x)
1> (frame 3)
*3: (mean (1 2 x)) in marks.lsp, line 8
Value: 3
1> (setq marks '(a b))
Value: (a b)
1> (frame 1)
*1: (total (2 x)) in marks.lsp, line 5
Value: 1
1> (giveback 99)
Value: 50
> (mean nil)
+++ Error: quotient: division by zero
In marks.lsp, line 10
*0: (mean nil) in marks.lsp, line 10
ADVICE
1> (locals)
marks = nil
sum = 0
count = 0
Value: nil
1> (abort)
",
    );
}

#[test]
fn a_closure_shares_what_is_set() {
    check(
        "(de counter (n) (lambda () (setq n (add1 n)) (break) n)) (setq next (counter 0))",
        "
> (funcall next)
Break
*0: (lambda)
ADVICE
1> (setq n (times n 10))
Value: 10
1> (continue)
Value: 10
> (funcall next)
Break
*0: (lambda)
ADVICE
1> (continue)
Value: 11
",
    );
}

#[test]
fn what_is_missing_or_wrong_can_be_mended_in_place() {
    check(
        "(de outer (x) (print 'once) (list x (inner x))) (setq !*break t)",
        "
> (outer 3)
once
+++ Error: undefined function: inner
*0: (outer 3)
ADVICE
1> (de inner (y) (list (car y) qqqq))
Value: inner
1> (continue)
+++ Error: car: expected a pair, but got 3
*0: (inner 3)
ADVICE
1> (de inner (y) (list y qqqq))
Value: inner
1> (retry)
+++ Error: unset variable: qqqq
*0: (inner 3)
ADVICE
1> (setq qqqq 7)
Value: 7
1> (continue)
Value: (3 (3 7))
",
    );
}

#[test]
fn levels_nest_and_cleanups_wait_until_one_is_left() {
    check(
        "(de guarded (x) (unwind!-protect (add1 (car x)) (print 'cleanup))) (setq !*break t)",
        "
> (guarded 1)
+++ Error: car: expected a pair, but got 1
*0: (guarded 1)
ADVICE
1> (guarded 2)
+++ Error: car: expected a pair, but got 2
*0: (guarded 2)
2> (giveback 'two)
cleanup
Value: two
1> x
Value: 1
1> (abort)
cleanup
> (errorset '(guarded 3) nil nil)
cleanup
Value: nil
",
    );
}

#[test]
fn commands_out_of_place_are_refused() {
    check(
        "(de pause () (break) 'done)",
        "
> (continue)
+++ Error: continue: the debugger is not open
Calling: continue
> (pause)
Break
*0: (pause)
ADVICE
1> (frame 9)
+++ Error: frame: there is no frame 9
Calling: frame
1> (continue)
Value: done
",
    );
}

#[test]
fn control_c_stops_a_loop_that_calls_nothing() {
    in_both_ways(&card(), |pi| {
        pi.value("(de spin (on) (print 'spinning) (while on nil) 'released) (setq !*break t)");
        pi.send("(spin t)\n");
        pi.wait_for("spinning\n");
        pi.send("\x03");
        assert!(pi.wait_for("\n1> ").contains("*0: (spin t)"));
        pi.converse("1> (setq on nil)\nValue: nil\n1> (continue)\nValue: released");
    });
}

#[test]
fn a_stack_overflow_unwinds_and_a_deep_error_does_not() {
    in_both_ways(&card(), |pi| {
        pi.value("(de down (n) (if (zerop n) (car n) (add1 (down (sub1 n))))) (setq !*break t)");
        assert!(pi.error("(down -1)").contains("stack overflow"));
        pi.send("(down 20000)\n");
        pi.wait_for("\n1> ");
        pi.converse(
            "1> (frame 15000)\n*15000: (down 15000)\nValue: 15000\n1> (giveback 0)\nValue: 5000",
        );
    });
}
