//! `step` and `inspect`.

use crate::check;

#[test]
fn a_step_can_change_a_variable() {
    check(
        "(common!-lisp) (defun scale (x) (+ 1 (* x 2)))",
        "
> (step (scale 1))
Enter takes a step, (stepover) finishes a form, and (continue) finishes all.
(SCALE 1)
1>
  (+ 1 (* X 2))
1> (setq x 10)
Value: 10
1> (step)
    (* X 2)
1>
    = 20
  = 21
= 21
Value: 21
> (scale 1)
Value: 3
",
    );
}

#[test]
fn inspect_names_the_parts() {
    check(
        "(common!-lisp) (defstruct point x y) (defun adder (n) (lambda (x) (+ x n)))",
        "
> (progn (inspect (list 0 (make-point :x 1 :y 2)) 1) nil)
#S(POINT :X 1 :Y 2) is an object of type POINT
   0: X = 1
   1: Y = 2
Value: NIL
> (inspect (adder 5) 0)
5 is an integer
Value: 5
> (inspect '(a) 3)
+++ Error: inspect: expected the number of a part, but got 3
Calling: inspect
",
    );
}
